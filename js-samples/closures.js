// Hoisting, a captured variable and a function expression that calls itself.
var next = counter(10);
function counter(count) {
  return function () { return ++count; };
}
var factorial = function self(n) { return n < 2 ? 1 : n * self(n - 1); };
print(next(), next(), factorial(5), factorial.name, counter.length);
