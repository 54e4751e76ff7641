// Annex B lets `for (var a = b in c)` give its variable a value first. That `in` is no operator.
var keys = { x: 1, y: 2 };
for (var top = "kept" in {});
print(top);

function loops(object) {
  var seen = [];
  for (var a = seen.push("first") in (seen.push(a), object)) seen.push(a);
  for (var b = "x" in seen.push(b), object) seen.push(b);
  for (var c = "unused" in "x" in object ? object : {}) seen.push(c);
  for (var arrow = key => key in {});
  seen.push(arrow(7));
  outer: for (var d = function () { for (var e = 1 in object) return e; }() in { z: seen.push(d) }) {
    for (var f = 0
      in object) continue outer;
  }
  print(seen, d, f);
}
loops(keys);

function operators(object) {
  var seen = [];
  for (var a = ("x" in object), b = object ? "z" in object : 0; seen.length < 2; ) seen.push(a, b);
  for (var c = { in: 3 }.in, d = object?.in, e = `${"y" in object}`; "x" in object; ) {
    seen.push(c, d, e);
    break;
  }
  for (var f of b = "x" in object ? [4] : []) seen.push(f);
  for (var g in b = "x" in object ? object : {}) seen.push(g);
  print(seen.join());
}
operators(keys);
