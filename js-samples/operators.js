// Arithmetic, bitwise, comparison and unary operators on values that are not constants.
function operate(a, b) {
  print(a + b, a - b, a * b, a / b, a % b, a ** b);
  print(a & b, a | b, a ^ b, a << b, a >> b, -a >>> b);
  print(a < b, a >= b, a == b, a !== b, !a, ~a, typeof a, void a);
  print(a++, --b, (a += b), a);
}
operate(7, 2);
operate("6", 1);
