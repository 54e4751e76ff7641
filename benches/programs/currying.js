// Functions that are composed and curried.
(function () {
  "use strict";
  const add = (a) => (b) => a + b;
  const times = (a) => (b) => a * b;
  const compose = (f, g) => (x) => f(g(x));
  const clamp = (low, high) => (x) => (x < low ? low : x > high ? high : x);
  let total = 0;
  for (let i = 0; i < 60000; i++) {
    const scale = compose(add(i), times(3));
    const limit = compose(clamp(0, 5000), add(-7));
    total += limit(scale(i & 255)) + add(1)(i) + times(2)(i);
  }
  print(total);
})();
