// Loops whose variables are captured, in a few passes or from outside.
(function () {
  "use strict";
  const pending = [];
  let total = 0, round = 0;
  globalThis.progress = () => [round, total];
  for (; round < 10000; round++) {
    pending.length = 0;
    for (let i = 0; i < 30; i++) {
      const twice = i * 2;
      if (i % 10 === 0) pending.push(() => i + twice);
      total += twice;
    }
    for (const task of pending) total += task();
  }
  print(total);
})();
