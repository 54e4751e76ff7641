// Functions that take an object of options, with defaults.
(function () {
  "use strict";
  function area({ width, height, margin = 0 }) {
    return (width + 2 * margin) * (height + 2 * margin);
  }
  function bounds(values) {
    let low = Infinity, high = -Infinity;
    for (const value of values) {
      if (value < low) low = value;
      if (value > high) high = value;
    }
    return { low, high };
  }
  let total = 0;
  for (let i = 0; i < 50000; i++) {
    const { low, high } = bounds([i & 15, 7, i % 11]);
    total += area({ width: low, height: high }) + area({ width: 2, height: i & 3, margin: 1 });
  }
  print(total);
})();
