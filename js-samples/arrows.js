// An arrow takes `this`, `arguments` and `new.target` from the function around it.
function Outer() {
  this.name = "outer";
  const report = () => print(this.name, arguments[0], new.target === Outer);
  report("ignored");
  try { new report(); } catch (error) { print(report.name, error.name); }
}
new Outer("first");
