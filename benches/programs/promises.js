// Async functions that await each other.
(function () {
  "use strict";
  async function load(id) {
    return { id, size: id % 13 };
  }
  async function one() {
    return 1;
  }
  async function measure(id) {
    const { size } = await load(id);
    try {
      return size + (await one());
    } finally {
      finished++;
    }
  }
  let finished = 0;
  (async () => {
    let total = 0;
    for (let i = 0; i < 3000; i++) total += await measure(i);
    print(total, finished);
  })();
})();
