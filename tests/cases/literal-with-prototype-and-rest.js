// A literal that starts with `__proto__`, and a rest element, come out as if built step by step.
var parent = { set a(value) { print("setter"); }, inherited: true };
for (var prototype of [parent, null, undefined, 1]) {
  var made = { __proto__: prototype, a: 1, b: [], a: 2 };
  print(JSON.stringify(made), made.inherited, "toString" in made);
}
var source = { a: 1, b: 2, 3: 3, toString: 4, c: 5 }, key = "c";
var { a, 3: three, ...others } = source, { a, a: again, [key]: c, ...fewer } = source, { ...all } = source;
print(JSON.stringify([others, fewer, all]));
