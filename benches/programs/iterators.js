// Generators, `for…of` and async functions.
(function () {
  "use strict";
  function* range(from, to) { for (let i = from; i < to; i++) yield i; }
  function* filter(values, test) { for (const value of values) if (test(value)) yield value; }
  function* pairs(values) {
    let previous = 0;
    for (const value of values) { yield [previous, value]; previous = value; }
  }
  function* walk(depth) { if (depth > 0) { yield* walk(depth - 1); yield depth; yield* walk(depth - 1); } }
  let total = 0;
  for (const [a, b] of pairs(filter(range(0, 500000), (n) => n % 3 === 0))) total += b - a;
  for (const depth of walk(13)) total += depth;
  const fetchOne = async (id) => ({ id, size: id % 5 });
  async function fetchAll(count) {
    let size = 0;
    for (let id = 0; id < count; id++) {
      try { size += (await fetchOne(id)).size; } catch { size = 0; }
    }
    return size;
  }
  fetchAll(25000).then((size) => print(total, size));
})();
