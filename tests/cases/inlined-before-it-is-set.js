// A call that comes before its callee is set throws, although the callee is known.
function attempt(name, run) {
  try { print(name, run()); } catch (error) { print(name, error.name); }
}
attempt("var", () => { var early = () => f(print("argument")); early(); var f = () => 1; });
attempt("const", () => { var early = () => f(print("never")); early(); const f = () => 1; });
attempt("let", () => { let f; var early = () => f(); early(); f = () => 1; });
attempt("bare var", () => { var f; var early = () => f(); early(); f = () => 1; });
attempt("new", () => { var early = () => new F(); early(); var F = function () { print("never"); }; });
attempt("class", () => { var early = () => new C(); early(); class C {} });
attempt("skipped", () => { if (!attempt) var f = () => 1; return (() => f())(); });
attempt("block", function () { if (!attempt) { function f() { return 1; } } return (() => f())(); });
attempt("case", () => { switch (1) { case 0: const f = () => 1; case 1: return (() => f())(); } });
attempt("optional", () => { var get = () => f?.(), before = get(); var f = () => 1; return [before, get()]; });
attempt("tested", () => { var get = () => (f ? f() : 0), before = get(); var f = () => 1; return [before, get()]; });
attempt("constant", () => { let n; var get = () => n, before = get(); n = 5; return [before, get()]; });
attempt("next pass", () => {
  var seen = [];
  for (var i = 0; i < 2; i++) {
    try { seen.push((() => f())()); } catch (error) { seen.push(error.name); }
    const f = () => 1;
  }
  return seen;
});
attempt("while suspended", () => {
  function* poll() { for (;;) { try { yield f(); } catch (error) { yield error.name; } } }
  const steps = poll(), before = steps.next().value;
  const size = Number("7"), f = () => size;
  attempt.keep = () => size;
  return [before, steps.next().value];
});
