// Fields behave as a function of their own would, wherever their code is put.
var name = "outer", keys = (it) => Object.keys(it).join("");
class Base {
  a = 1; b; c = name; #p = "private"; handle = () => this.a + this.#p; target = new.target;
  seen = keys(this); late = 2; a = 3; 0 = "index"; [name] = () => new.target;
  constructor(name = keys(this)) { var local = "x"; this.parameter = name; }
}
var base = new Base();
print(base.parameter, base.seen, base.a, base.c, base.handle(), base.target, base.outer(), base.handle.name);

class Guarded { set x(value) { print("setter"); } get y() { return "inherited"; } }
class Shadowing extends Guarded { x = 1; y = this.y + "!"; z = super.y; }
print(JSON.stringify(new Shadowing()));
class Early { y = this.y; get y() { return "inherited"; } }
print(new Early().y);

var count = 0;
class Once extends Base { n = ++count; read = () => name; constructor(name) { { let own = () => name; super(own()); } this.after = this.n; } }
class Either extends Base { n = ++count; constructor(left) { if (left) super("left"); else super("right"); } }
class Deferred extends Base { n = ++count; constructor() { var start = () => super("arrow"); start(); } }
print(new Once("given").after, new Once().read(), new Either(true).n, new Either(false).parameter, new Deferred().n);

class Failing extends Base { n = missing; constructor() { try { super(); } catch (error) { print(error.name, this.a); } } }
new Failing();
class Forwarding extends Array {}
class Other { constructor(...list) { return { list }; } }
class Stamped extends Other { stamp = true; }
print(new Forwarding(1, 2, 3).length, JSON.stringify(new Stamped(1, 2)));
class Skipping extends Base { constructor(skip) { if (skip) return; super(); } }
try { new Skipping(true); } catch (error) { print(error.name); }

var first = new (class { box = { n: 1, get() { return super.toString; } }; self = function me() { return me; }; })();
print(first.box.get() === {}.toString, first.self() === first.self);
