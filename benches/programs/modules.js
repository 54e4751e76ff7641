// Objects of closures, as the module pattern makes them.
(function () {
  "use strict";
  function createStack() {
    const items = [];
    const push = (item) => { items.push(item); };
    const pop = () => items.pop();
    const isEmpty = () => items.length === 0;
    return { push, pop, isEmpty };
  }
  function memoize(compute) {
    const cache = new Map();
    return (key) => {
      if (!cache.has(key)) cache.set(key, compute(key));
      return cache.get(key);
    };
  }
  const square = memoize((n) => n * n), cube = memoize((n) => n * n * n);
  const stack = createStack();
  const { push, pop, isEmpty } = createStack();
  let total = 0;
  for (let i = 0; i < 10000; i++) {
    for (let j = 0; j < 4; j++) {
      stack.push(square(j + (i & 31)));
      push(cube(j));
    }
    while (!isEmpty()) total += pop() + stack.pop();
  }
  print(total);
})();
