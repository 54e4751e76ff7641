// A store with listeners, a reducer and memoised selectors.
(function () {
  "use strict";
  function createStore(reducer, state) {
    const listeners = [];
    return {
      getState: () => state,
      subscribe: (listener) => listeners.push(listener),
      dispatch(action) {
        state = reducer(state, action);
        for (const listener of listeners) listener();
      },
    };
  }
  function createSelector(pick, compute) {
    let lastInput, lastResult;
    return (state) => {
      const input = pick(state);
      if (input !== lastInput) {
        lastInput = input;
        lastResult = compute(input);
      }
      return lastResult;
    };
  }
  const store = createStore((state, action) => {
    switch (action.type) {
      case "add": return { ...state, items: [...state.items.slice(-5), action.item] };
      case "tick": return { ...state, ticks: state.ticks + 1 };
      default: return state;
    }
  }, { items: [], ticks: 0 });
  const selectTotal = createSelector((state) => state.items, (items) => items.reduce((a, b) => a + b, 0));
  const selectPhase = createSelector((state) => state.ticks >> 4, (ticks) => ticks % 3);
  let seen = 0;
  store.subscribe(() => { seen += selectTotal(store.getState()) + selectPhase(store.getState()); });
  for (let i = 0; i < 25000; i++) store.dispatch(i % 5 ? { type: "tick" } : { type: "add", item: i });
  print(seen);
})();
