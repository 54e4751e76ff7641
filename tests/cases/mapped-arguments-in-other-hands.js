// A parameter follows its element of `arguments` until that is removed, whoever holds the object.
var editor = { apply(self, list) { list[0] = "edited"; } }, pop = [].pop;
print((function (a) { editor.apply(null, arguments); return a; })("a"));
print((function (a) { var read = () => a; editor.apply(null, arguments); return read(); })("a"));
print((function (a) { var seen = ""; for (var i = 0; i < 2; i++) { seen += a; editor.apply(null, arguments); } return seen; })("a"));
print((function (a) { switch (0) { default: return a; case editor.apply(null, arguments): } })("a"));
print((function (a) { Math.max.apply(null, arguments); return a; })(1));

print((function (a, b) { pop.call(arguments); [].push.call(arguments, "new"); return [b, arguments[1]]; })("a", "b").join());
print((function (a, b) { var list = arguments; list[1] = "set"; [].pop.call(list); list[1] = "new"; return b; })("a", "b"));
print((function (a, b) { [].shift.call(arguments); [].unshift.call(arguments, "new"); return a + b; })("a", "b"));
print((function (a) { arguments[0] = "set"; delete arguments[0]; arguments[0] = "new"; return a; })("a"));
print((function (a, b, c, d, e, f, g, h) {
  arguments[6] = "G";
  arguments[7] = "H";
  delete arguments[7];
  arguments[7] = "new";
  a = "A";
  return a + b + c + d + e + f + g + h + arguments[0];
})(..."abcdefgh"));
