// `super()` and `super.x` work for every sort of parent. One test runs this without `Reflect` too.
function Plain(a, b) { this.made = new.target.name; this.sum = a + b; this.hook(); }
class First extends Plain { hook() { this.hooked = "first"; } }
class Second extends First { constructor() { super(1, 2); } hook() { this.hooked = "second"; } }
var second = new Second();
print(second.made, second.sum, second.hooked, second instanceof Second);

class Abstract { constructor() { this.isExact = new.target === Concrete; this.arrow = () => new.target; } }
class Concrete extends Abstract {}
print(new Concrete().isExact, new Concrete().arrow() === Concrete, new (Abstract.bind())().arrow() === Abstract);

class List extends Array { last() { return this[this.length - 1]; } }
class Failure extends Error {}
class Table extends Map {}
class Pattern extends RegExp {}
print(new List(4, 5).last(), new Failure("m").message, new Table([[1, 2]]).get(1), new Pattern("a") instanceof Pattern);

var parent = { get twice() { return 2 * this.n; }, set half(n) { this.n = n / 2; }, plain: 1 };
Object.defineProperty(parent, "fixed", { value: 1 });
var child = { __proto__: parent, run() { "use strict"; super.half = 8; super.plain = 5; return [super.twice, super.plain, this.plain, super.none]; },
  fix() { "use strict"; super.fixed = 2; } };
print(child.run().join());
for (var fails of [() => child.fix(), () => class extends 1 {}, () => new (class extends null {})()]) {
  try { fails(); } catch (error) { print(error.name); }
}
