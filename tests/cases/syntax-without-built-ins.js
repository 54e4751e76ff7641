// Syntax works after the program has removed every global and built-in method that it can.
var log = print, lines = "", root = globalThis, symbol = Symbol("key");
function note(text) { lines += text + "\n"; }
(function () {
  var generator = Object.getPrototypeOf(function* () {});
  var names = Object.getOwnPropertyNames, isNode = typeof HermesInternal === "undefined";
  var neededByPromises = { __proto__: null, apply: true, setImmediate: true };
  // Node's own code needs its built-ins, and prints the same with them.
  var victims = isNode ? [] : [Object, Reflect, Symbol.prototype, WeakMap.prototype, Array.prototype,
    Object.prototype, Function.prototype, String.prototype, generator, root];
  for (var i = 0; i < victims.length; i++) {
    var keys = names(victims[i]);
    for (var j = 0; j < keys.length; j++) if (!(keys[j] in neededByPromises)) delete victims[i][keys[j]];
  }
})();
(async function () {
  class Shape {
    #sides;
    static unit = "cm";
    constructor(sides) { this.#sides = sides; this.kind = new.target.name; }
    get sides() { return this.#sides; }
    set sides(count) { this.#sides = count; }
    static isShape(it) { return #sides in it; }
  }
  class Square extends Shape {
    constructor() { super(3); super.sides = super.sides + 1; }
    [{ toString: () => "area" }]() {}
    [{ toString: () => symbol }]() {}
  }
  var square = new Square();
  note(`${square.kind} ${square.sides} ${Shape.isShape(square)} ${square.area.name} ${square[symbol].name}`);

  function* letters() { yield "a"; return "b"; }
  function* both() { yield yield* letters(); }
  for (var letter of both()) note(letter);

  async function* slowly() { yield* both(); yield await "c"; }
  for await (var letter of slowly()) note(letter);

  with ({ inside: "with" }) note(inside);
  try { ({ m() { delete super.x; } }).m(); } catch (error) { note(error.name); }
  try { Shape.isShape(1); } catch (error) { note(error.name); }
  log(lines);
})().then(undefined, (error) => log(error.stack));
