// Random generators and counters that a factory makes, called in a loop.
(function () {
  "use strict";
  function makeRandom(seed) {
    let state = seed;
    return () => {
      state ^= state << 13;
      state ^= state >>> 17;
      state ^= state << 5;
      return (state >>> 0) / 4294967296;
    };
  }
  function makeCounter(step) {
    let count = 0;
    return () => (count += step);
  }
  const nextX = makeRandom(42), nextY = makeRandom(7);
  const hit = makeCounter(4), tried = makeCounter(1);
  let hits = 0, tries = 0;
  for (let i = 0; i < 200000; i++) {
    const x = nextX(), y = nextY();
    if (x * x + y * y < 1) hits = hit();
    tries = tried();
  }
  print(hits / tries);
})();
