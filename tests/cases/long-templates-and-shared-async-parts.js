// A long template converts each value before it evaluates the next.
var trace = [], n = 0;
function part(name) { trace.push(name); return { toString: () => (trace.push("<" + name), n++), valueOf: () => "no" }; }
const fixed = part("fixed");
print(`a${part("b")}c${n}d${part("e")}f${fixed}g${fixed}`, trace.join());
try { `a${Symbol()}b${print("too late")}c`; } catch (error) { print(error.name); }

// Async functions that come from one place in the source keep their own variables.
(function () {
  var all = [], shared = "s";
  for (let i = 0; i < 2; i++) all.push(async () => i);
  while (all.length < 4) all.push(async function () { return shared + all.indexOf(arguments.callee); });
  class Holder { read = async () => this.name + shared; constructor(name) { this.name = name; } }
  all.push(new Holder("x").read, new Holder("y").read, declared);
  async function declared() { return shared; }
  Promise.all(all.map((f) => f())).then((values) => print(values.join()));
})();
