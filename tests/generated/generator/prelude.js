// What generated programs may call. It is plain ES5, and prints nothing that differs by engine.
var programs = [], closures = [], fuel = 0;
var frozen = Object.freeze({ x: 1, y: 2, 0: 3 });

Function.prototype.toString = function () { return "function"; };
Error.prototype.toString = function () { return this.name; };
// Joining nested arrays could take exponential time.
Array.prototype.toString = function () { return "" + this.length; };

// Describes a value without running any of its getters.
function show(value, depth) {
  if (typeof value === "string") return JSON.stringify(value);
  if (typeof value === "bigint") return value + "n";
  if (typeof value === "function") return "function";
  if (value === 0 && 1 / value < 0) return "-0";
  if (typeof value !== "object" || value === null) return String(value);
  if (value instanceof Error) return value.name;
  if (depth === 0) return "object";
  var text = Object.keys(value).map(function (key) {
    var property = Object.getOwnPropertyDescriptor(value, key);
    return key + ":" + ("value" in property ? show(property.value, depth - 1) : "accessor");
  }).join();
  return Array.isArray(value) ? "[" + text + "/" + value.length + "]" : "{" + text + "}";
}

function log(first) {
  print([].map.call(arguments, function (value) { return show(value, 2); }).join(" "));
  return first;
}

// Functions pay on entry, which bounds both recursion and total work.
function burn(cost) {
  if ((fuel -= cost) < 0) throw "out of fuel";
}

// Keeps `a = a + a` in a loop from growing without bound.
function cap(value) {
  if (typeof value === "string") return value.slice(0, 16);
  if (typeof value === "bigint") return value % BigInt("18446744073709551629");
  if (Array.isArray(value) && value.length > 5) value.length = 5;
  return value;
}

// A primitive that is safe as a shift count.
function small(value) {
  if (typeof value === "bigint") return value % BigInt(8);
  return Object(value) === value ? 3 : cap(value);
}

// Hermes's own `Promise.resolve`, which `await` calls, turns -0 into 0.
function awaitable(value) {
  return value === 0 ? 0 : value;
}

// Engines differ on how often they convert an object that is used as a key.
function key(value) {
  return ["x", "y", "z", 0, 1][show(value, 0).length % 5];
}

function box(value) {
  return Object(value) === value && typeof value !== "function" ? value : { x: value, y: 2 };
}

// An operand that reports when it is converted.
function noisy(value) {
  value = small(value);
  return {
    valueOf: function () { return log(value, "valueOf"); },
    toString: function () { return log(value, "toString"); },
  };
}

// An iterable that reports each step of the protocol.
function steps() {
  var items = [].slice.call(arguments), iterator = {
    next: function () { return { done: !log(items.length, "next"), value: items.shift() }; },
    return: function () { log("return"); return {}; },
    throw: function (value) { return { done: true, value: log(value, "throw") }; },
  };
  iterator[Symbol.iterator] = function () { return iterator; };
  return iterator;
}

function tag(strings) {
  return log([].slice.call(arguments, 1), strings.join(), strings.raw.join()).length;
}

function attempt(closure) {
  try { log(closure()); } catch (error) { log(error); }
}

// Keeps a closure, to be called when the program has ended.
function later(closure) {
  if (closures.length < 20) closures.push(closure);
}

function callClosures() {
  fuel = 200;
  closures.splice(0).forEach(attempt);
}

function begin(seed) {
  print("# " + seed);
  closures = [];
  fuel = 200;
}

// One program at a time, so that the number of ticks in an `await` does not matter.
function runPrograms() {
  var program = programs.shift();
  if (!program) return;
  begin(program.seed);
  new Promise(function (resolve) { resolve((0, program.body)(1, "2")); })
    .then(function (value) { log("returned", value); }, function (error) { log("threw", error); })
    .then(callClosures)
    .then(runPrograms);
}
