// Small methods that call each other.
(function () {
  "use strict";
  class Curve {
    static clamp(value, low, high) { return value < low ? low : value > high ? high : value; }
    static lerp(from, to, part) { return from + (to - from) * part; }
    static smooth(part) {
      const inside = Curve.clamp(part, 0, 1);
      return inside * inside * (3 - 2 * inside);
    }
  }
  let total = 0;
  for (let i = 0; i < 300000; i++) total += Curve.lerp(0, 10, Curve.smooth(i / 250000));
  print(total);
})();
