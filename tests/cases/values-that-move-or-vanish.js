// Literals that go nowhere, closures that are made late, and tiny functions that are alike.
(function () {
  const point = (x, y) => ({ x, y, z: 0 });
  let sum = 0;
  for (let i = 0; i < 3; i++) {
    const p = point(i, 2 * i);
    if (i === 1) p.z = 10;
    try { p.y += i.a.b; } catch { sum += p.x + p.y + p.z; }
  }
  const outer = { inner: { a: 1 }, b: 2 }, leaked = { a: 1, b: 2, c: 3 };
  (() => { leaked.a = 5; }).call();
  print(sum, outer.inner.a + outer.b, leaked.a, typeof { a: 1 }.valueOf, { a: 1, get b() { return this.a; } }.b);
})();

(function (first, second) {
  const seen = [];
  function once() { return first; }
  for (let i = 0; i < 2; i++) seen.push(once);
  function late() { return second; }
  first = 3;
  print(seen[0] === seen[1], seen[0](), [late][0]());
})(1, 2);

const twins = [function () {}, function () {}, function (a) {}, () => {}, function named() {}, (a, b) => a, (a, b) => b];
twins[0].mark = 1;
print(twins[0] === twins[1], twins[1].mark, twins.map((it) => it.length + it.name).join(), twins[5](1, 2), twins[6](1, 2));

(function () {
  function ignoresThis(n) { return n ? ignoresThis(n - 1) + arguments.length : 0; }
  function sloppyThis(n) { return n ? sloppyThis(n - 1) : this === globalThis; }
  function arrowThis(n) { "use strict"; return n ? arrowThis(n - 1) : [() => this][0](); }
  function asyncThis() { "use strict"; return (async () => this)(); }
  async function direct() { "use strict"; return this; }
  function* generator() { "use strict"; yield this; }
  print(ignoresThis(2), sloppyThis(2), arrowThis(2), generator().next().value, generator().next().value);
  Promise.all([asyncThis(), asyncThis(), direct(), direct()]).then((all) => print(all.map(String).join()));
  const { a, b, c, ...rest } = { a: 1, b: 2, c: 3, toString: 4, ...{ d: 5 }, ...null, e: 6 };
  print(Object.keys(rest).join(), typeof missing === "undefined", typeof a != "undefined", void 0 === rest.f ? 1 : 2);
})();
