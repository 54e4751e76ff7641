// A store as apps write it: a long switch on strings, spread, destructuring and templates.
(function () {
  "use strict";
  function weigh(type) {
    switch (type) {
      case "todos/add": return 1;
      case "todos/remove": return 2;
      case "todos/toggle": return 3;
      case "todos/rename": return 4;
      case "todos/clearCompleted": return 5;
      case "filter/set": return 6;
      case "filter/reset": return 7;
      case "user/signIn": return 8;
      case "user/signOut": return 9;
      case "user/updateProfile": return 10;
      case "feed/request": return 11;
      case "feed/receive": return 12;
      case "feed/fail": return 13;
      case "theme/switch": return 14;
      case "navigation/push": return 15;
      case "navigation/pop": return 16;
      case "network/online": return 17;
      case "network/offline": return 18;
      default: return 0;
    }
  }
  function reduce(state, { type, payload = {} }) {
    switch (type) {
      case "todos/add": return { ...state, todos: [...state.todos.slice(-8), { id: payload.id, done: false }] };
      case "todos/toggle":
        return { ...state, todos: state.todos.map((it) => (it.id % 3 ? it : { ...it, done: !it.done })) };
      case "filter/set": return { ...state, filter: `${payload.id % 4}:${state.user?.name ?? "nobody"}` };
      case "user/signIn": return { ...state, user: { name: "user" + payload.id } };
      default: return state;
    }
  }
  const types = ["todos/add", "network/offline", "todos/toggle", "navigation/pop", "filter/set", "other", "user/signIn"];
  let state = { todos: [], filter: "", user: null }, weight = 0;
  for (let id = 0; id < 120000; id++) state = reduce(state, { type: types[id % 7], payload: { id } });
  for (let i = 0; i < 1500000; i++) weight += weigh(types[i % 7]);
  print(state.filter, state.todos.length, weight);
})();
