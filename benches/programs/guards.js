// Small functions with `try`, as in validation and clean-up.
(function () {
  "use strict";
  let depth = 0;
  function attempt(task, value, fallback) {
    try {
      return task(value);
    } catch {
      return fallback;
    }
  }
  function tracked(task, value) {
    depth++;
    try {
      return task(value);
    } finally {
      depth--;
    }
  }
  function widthOf(box) {
    try {
      return box.size.width;
    } catch {
      return 0;
    }
  }
  const half = (n) => {
    if (n % 1000 === 999) throw new RangeError("too odd");
    return n >> 1;
  };
  const twice = (n) => n * 2;
  const boxes = [{ size: { width: 3 } }, { size: { width: 5 } }];
  let total = 0;
  for (let i = 0; i < 100000; i++) {
    total += attempt(half, i, -1) + attempt(twice, i, 0) + tracked(twice, i) - tracked(twice, 3);
    total += widthOf(boxes[i & 1]) + widthOf(boxes[0]);
  }
  print(total, depth);
})();
