// Inheritance, accessors, `super` and extending a built-in.
class Failure extends Error {
  constructor(code) {
    super("code " + code);
  }
  get summary() { return super.toString(); }
  static of(code) { return new this(code); }
}
print(Failure.of(4).summary, Failure.of(5) instanceof Failure);
