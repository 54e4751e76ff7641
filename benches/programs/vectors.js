// Short-lived objects and pairs that small functions return.
(function () {
  "use strict";
  const vector = (x, y, z) => ({ x, y, z });
  const plus = (a, b) => vector(a.x + b.x, a.y + b.y, a.z + b.z);
  const scale = (a, k) => vector(a.x * k, a.y * k, a.z * k);
  const dot = (a, b) => a.x * b.x + a.y * b.y + a.z * b.z;
  const divide = (a, b) => [Math.floor(a / b), a % b];
  let position = vector(0, 0, 0), speed = vector(1, 2, 3), energy = 0;
  for (let i = 0; i < 50000; i++) {
    speed = plus(scale(speed, 0.999), vector(0, -0.01, 0));
    position = plus(position, scale(speed, 0.016));
    const [whole, rest] = divide(i, 7);
    energy += dot(speed, speed) + whole - rest;
  }
  print(Math.round(energy), Math.round(position.y));
})();
