// `yield*` calls the inner iterator itself, for `next`, `throw` and `return` alike.
function* nest(level) {
  if (level > 0) return yield* nest(level - 1);
  try { yield "deepest"; } catch (error) { yield "caught " + error; } finally { yield "closing"; }
}
var deep = nest(110);
print(deep.next().value, deep.throw("it").value, deep.return("bye").value, deep.next().value);

function between(stack) {
  var names = stack.split("\n").slice(1).map((line) => line.trim().split(" ")[1].split(".").pop());
  return names.slice(names.indexOf("inner") + 1, names.indexOf("outer")).join();
}
function* inner() { try { yield between(new Error().stack); } finally { yield between(new Error().stack); } }
function* outer() { yield* inner(); }
var shallow = outer();
print(shallow.next().value, shallow.return().value);

var bare = { [Symbol.iterator]: () => ({ next: () => ({}), return() { print("closed"); return {}; } }) };
var lacking = (function* () { yield* bare; })();
lacking.next();
try { lacking.throw(1); } catch (error) { print(error.name); }
var array = (function* () { yield* [1, 2]; })();
print(array.next().value, array.return(7).value);
