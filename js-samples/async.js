// An async function runs until its first `await`, and a rejection arrives as an exception.
const fail = async (reason) => { throw reason; };
async function main() {
  print("start");
  try { await fail("rejected"); } catch (reason) { print(reason, await 1); }
}
main();
print("script ends");
