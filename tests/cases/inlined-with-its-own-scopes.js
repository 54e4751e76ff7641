// Inlined code sees the variables of the closure that was called, not those around the call.
(function () {
  var first, seen = [];
  for (const n of [1, 2]) {
    if (n === 1) first = () => n;
    seen.push((() => first())());
  }
  print(seen);
})();
(function () {
  var last;
  function remember(n) { if (n === 1) last = () => n; return last(); }
  print(remember(1), remember(2));
})();
(function () {
  var seen = [];
  for (let i = 0, get = () => i; i < 3; i++) seen.push(get(), (() => get())());
  print(seen);
})();
(function () {
  var kept = [];
  function once(n) { var unset, own = n; kept.push(() => [unset, own++]); if (n === 0) unset = "set"; }
  for (var i = 0; i < 2; i++) once(i);
  print(kept.map((get) => get().join(":")));
})();
(function () {
  function once(n) { var unset; const get = () => unset; if (n === 0) unset = "set"; return get(); }
  for (var i = 0; i < 2; i++) print(once(i));
})();
(function () {
  var count = 0;
  const bump = () => ++count, pair = (a, b) => [a, b, count], swap = (a, b) => { a = b; return a; };
  var kept = 1;
  print(count + bump(), pair(count, bump()), swap(kept, 2), kept);
})();
(function () {
  function guarded(run) { try { return run(); } finally { print("finally"); } }
  function fail() { throw "thrown"; }
  try { guarded(() => print("first")); fail(); } catch (error) { print(error); }
  try { (function () { try { null.x; } catch { print("inner"); } null.y; })(); } catch (error) { print(error.name); }
})();
(function () {
  const site = () => ((strings) => strings)`text`, pattern = () => /a/g;
  print(site() === site(), pattern() === pattern());
  print(typeof { [1 + 1]: () => {} }[2].name, typeof { [null]: class {} }.null.name);
})();
