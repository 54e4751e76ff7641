// Every mix of `&&`, `||` and `??` evaluates the same operands, and gives the same value.
var trace = "", values = [0, 1, null, ""], hash = 0;
function see(name, value) { trace += name; return value; }
var forms = [
  (a, b, c) => see("a", a) || see("b", b) || see("c", c),
  (a, b, c) => see("a", a) && see("b", b) || see("c", c),
  (a, b, c) => (see("a", a) || see("b", b)) && see("c", c),
  (a, b, c) => see("a", a) || see("b", b) && see("c", c),
  (a, b, c) => see("a", a) ?? see("b", b) ?? see("c", c),
  (a, b, c) => (see("a", a) ?? see("b", b)) || see("c", c),
  (a, b, c) => (see("a", a) && see("b", b)) ?? see("c", c),
  (a, b, c) => (a && (b || c) || !1) && (a = c) || a,
  (a, b, c) => (!0 && a || "" && b || void 0) ?? (NaN ? b : c),
];
for (var form of forms) {
  for (var a of values) for (var b of values) for (var c of values) trace += "=" + JSON.stringify(form(a, b, c));
  for (var letter of trace) hash = (hash * 31 + letter.charCodeAt(0)) | 0;
  print(trace.length, hash);
  trace = "";
}
