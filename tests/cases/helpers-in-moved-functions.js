// A function that moves into its only caller brings a closure that needs a runtime helper.
var callers = [];
{
  const make = () => () => async function* () { yield 1; };
  for (let calls of [0]) callers.push(function () { calls++; return make(); });
}
callers[0]()()().next().then((step) => print(step.value));
