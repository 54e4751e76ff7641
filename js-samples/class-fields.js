// Fields, private members and a static block.
class Counter {
  #count = 0;
  step = 2;
  static { this.label = "counter"; }
  #advance() { return (this.#count += this.step); }
  next() { return this.#advance(); }
  static owns(object) { return #count in object; }
}
print(Counter.label, new Counter().next(), Counter.owns({}));
