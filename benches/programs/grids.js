// Loops over typed arrays: a blur, and a product of matrices.
(function () {
  "use strict";
  const SIZE = 48;
  const at = (x, y) => y * SIZE + x;
  function blur(from, to) {
    for (let y = 1; y < SIZE - 1; y++) {
      for (let x = 1; x < SIZE - 1; x++) {
        let sum = 0;
        for (let dy = -1; dy <= 1; dy++) for (let dx = -1; dx <= 1; dx++) sum += from[at(x + dx, y + dy)];
        to[at(x, y)] = sum / 9;
      }
    }
  }
  function multiply(a, b, product) {
    for (let y = 0; y < SIZE; y++) {
      for (let x = 0; x < SIZE; x++) {
        let sum = 0;
        for (let k = 0; k < SIZE; k++) sum += a[at(k, y)] * b[at(x, k)];
        product[at(x, y)] = sum % 251;
      }
    }
  }
  const a = Float64Array.from({ length: SIZE * SIZE }, (_, i) => i % 17);
  const b = new Float64Array(SIZE * SIZE), c = new Float64Array(SIZE * SIZE);
  for (let round = 0; round < 3; round++) {
    blur(a, b);
    multiply(a, b, c);
    blur(c, a);
  }
  print(Math.round(a[at(20, 20)]));
})();
