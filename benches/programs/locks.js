// A short `finally` block with several ways into it.
(function () {
  "use strict";
  const lock = {
    depth: 0,
    hold(value) {
      this.depth++;
      try {
        if (value & 1) return value;
        if (value & 2) return -value;
      } finally {
        this.depth--;
      }
      return 0;
    },
  };
  let total = 0;
  for (let i = 0; i < 500000; i++) total += lock.hold(i);
  print(total);
})();
