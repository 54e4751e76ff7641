// Requests that wait on an async generator are answered in order, without recursion.
async function* two() { yield "a"; yield "b"; }
var generator = two(), answers = [];
for (var i = 0; i < 4000; i++) answers.push(i === 3000 ? generator.return("end") : generator.next());
Promise.all(answers).then((all) => print(all.length, all.map((it) => it.value ?? "").join("")));

// Each `await` of this fails at once.
var broken = Object.defineProperty(Promise.resolve(), "constructor", { get() { throw 1; } });
async function* stubborn() {
  for (var failures = 0; failures < 4000; ) try { await broken; } catch (one) { failures += one; }
  yield failures;
}
Promise.all(answers).then(() => stubborn().next()).then((result) => print(result.value));
