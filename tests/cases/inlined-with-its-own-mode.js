// Inlined code keeps its own `this`, `new.target` and strictness.
function attempt(run) {
  try { return run(); } catch (error) { return error.name; }
}
(function () {
  const frozen = Object.freeze({ x: 1 });
  function sloppyThis() { return this === globalThis; }
  function strictThis() { "use strict"; return this; }
  function sloppyStore(o) { o.x = 2; return delete o.x; }
  function strictStore(o) { "use strict"; o.x = 2; }
  function strictDelete(o, key) { "use strict"; return delete o[key]; }
  function strictGlobal() { "use strict"; undeclared = 1; }
  function throughSloppy(o) { return strictStore(o); }
  print(attempt(() => strictThis()), attempt(() => strictStore(frozen)), attempt(() => throughSloppy(frozen)));
  print(attempt(() => strictDelete(frozen, "x")), attempt(() => strictGlobal()));
  print(attempt(function () { "use strict"; return [sloppyThis(), sloppyStore(frozen)]; }));

  function Target() { return [new.target === Target]; }
  function target() { return typeof new.target; }
  function Outer() { this.seen = target(); }
  print(new Target(), Target(), new Outer().seen);

  const arrow = () => 1;
  class Point { constructor(x) { this.x = x; } }
  class Same { constructor(o) { return o; } }
  class Primitive extends Point { constructor() { super(1); return 1; } }
  class Unbound extends Point { constructor() {} }
  print(attempt(() => new arrow()), attempt(() => Point(1)), new Point(3).x, new Same(frozen) === frozen);
  print(attempt(() => new Primitive()), attempt(() => new Unbound()));

  function* steps() {}
  print(Object.getPrototypeOf(steps()) === steps.prototype);
  print(String((function* () {})()), (async function () {})() instanceof Promise);
})();
