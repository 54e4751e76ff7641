// Spread in arrays, objects, calls and `new`, and a rest parameter.
function spread(...items) {
  print([0, ...items].join(), JSON.stringify({ a: 0, ...items }));
  print(Math.max(...items), new Array(...items).length);
}
spread(4, 9);
