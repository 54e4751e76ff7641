// `arguments.callee` is the function that was called, not a part of it.
async function plain() { await 0; return arguments.callee; }
async function* both(a) { yield (() => arguments["callee"])(); }
function* generator() { yield arguments.callee; }
var holder = { async method() { return arguments.callee; } };
(async () => {
  print((await plain()) === plain, (await both().next()).value === both);
  print(generator().next().value === generator, (await holder.method()) === holder.method);
})();
