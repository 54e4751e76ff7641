// Keys that a program adds to Object.prototype and Array.prototype mean nothing to syntax.
var extra = ["get", "set", "value", "writable", "first", "later", "outer", "object", "0", "1"];
function pollute() {
  for (var key of extra) {
    Object.defineProperty(Object.prototype, key, { __proto__: null, value: "extra", configurable: true, writable: key < "a" });
  }
}
function clean() { for (var key of extra) delete Object.prototype[key]; }
pollute();
class Base { constructor(a, b) { this.sum = `${a}${b}`; } name() { return "base"; } }
class Derived extends Base { ["na" + "me"]() { super.own = 1; return super.name() + this.own; } }
var made = new Derived("x"), summary = `${made.sum} ${made.name()}`;
var counter = (async function* () { yield 1; yield 2; })();
var first = counter.next(), second = counter.next();
function missing(a, b) { [].slice.call(arguments); return b; }
function deleted(a) { delete arguments[0]; return a; }
summary += ` ${missing(1)} ${deleted("kept")}`;
clean();
print(summary);
Promise.all([first, second]).then((results) => print(results[0].value, results[1].value));
