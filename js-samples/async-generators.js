// `for await` over an async generator.
async function* ticks() {
  yield await "one";
  yield Promise.resolve("two");
}
(async () => {
  for await (const tick of ticks()) print(tick);
})();
