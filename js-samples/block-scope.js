// A fresh binding on each pass, the temporal dead zone and assignment to `const`.
function scopes() {
  const readers = [];
  for (let i = 0; i < 2; i++) readers.push(() => i);
  print(readers[0](), readers[1]());
  try { late; } catch (error) { print(error.name); }
  let late;
  try { readers = null; } catch (error) { print(error.name); }
}
scopes();
