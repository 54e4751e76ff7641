// Generators that feed each other, and closures from the passes of a loop.
(function () {
  "use strict";
  function* range(from, to) { for (let i = from; i < to; i++) yield i; }
  function* map(source, change) { for (const item of source) yield change(item); }
  function* filter(source, test) { for (const item of source) if (test(item)) yield item; }
  let total = 0;
  for (const item of map(filter(range(0, 30000), (n) => n % 3 === 0), (n) => n * n)) total += item;
  for (let round = 0; round < 2000; round++) {
    const tasks = [];
    for (let i = 0; i < 10; i++) {
      const weight = i * round;
      tasks.push(() => weight + i);
    }
    for (const task of tasks) total += task();
  }
  print(total);
})();
