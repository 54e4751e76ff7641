// Number crunching through small helpers: hashing, a sieve, matrices and a fractal.
(function () {
  "use strict";
  const SIZE = 48, LIMIT = 40;
  let seed = 12345;
  function random() {
    seed = (seed * 1103515245 + 12345) % 2147483648;
    return seed / 2147483648;
  }
  const rotate = (x, n) => (x << n) | (x >>> (32 - n));
  const mix = (a, b) => (rotate(a ^ b, 13) + 0x6b43a9b5) | 0;
  const square = (x) => x * x;
  const cell = (row, column) => row * SIZE + column;
  function hash(count) {
    let state = 1;
    for (let i = 0; i < count; i++) state = mix(state, i);
    return state >>> 0;
  }
  function primes(limit) {
    const crossed = new Uint8Array(limit);
    let found = 0;
    for (let n = 2; n < limit; n++) {
      if (crossed[n]) continue;
      found++;
      for (let multiple = n * n; multiple < limit; multiple += n) crossed[multiple] = 1;
    }
    return found;
  }
  function multiply(a, b) {
    const product = new Float64Array(SIZE * SIZE);
    for (let i = 0; i < SIZE; i++) {
      for (let j = 0; j < SIZE; j++) {
        let sum = 0;
        for (let k = 0; k < SIZE; k++) sum += a[cell(i, k)] * b[cell(k, j)];
        product[cell(i, j)] = sum;
      }
    }
    return product;
  }
  function escapeTime(re, im) {
    let x = 0, y = 0, steps = 0;
    while (steps < LIMIT && square(x) + square(y) < 4) {
      const next = square(x) - square(y) + re;
      y = 2 * x * y + im;
      x = next;
      steps++;
    }
    return steps;
  }
  const fibonacci = (n) => (n < 2 ? n : fibonacci(n - 1) + fibonacci(n - 2));
  let matrix = Float64Array.from({ length: SIZE * SIZE }, () => random() / 24), steps = 0;
  for (let i = 0; i < 8; i++) matrix = multiply(matrix, matrix.map((x) => x % 0.04));
  for (let re = -2; re < 1; re += 0.01) for (let im = -1; im < 1; im += 0.01) steps += escapeTime(re, im);
  print(hash(1500000), primes(800000), matrix[5].toPrecision(5), steps, fibonacci(28));
})();
