// Classes with fields, private members, accessors and inheritance.
(function () {
  "use strict";
  class Vector {
    x = 0;
    y = 0;
    constructor(x, y) { this.x = x; this.y = y; }
    plus(other) { return new Vector(this.x + other.x, this.y + other.y); }
    scaled(factor) { return new Vector(this.x * factor, this.y * factor); }
    get length() { return Math.sqrt(this.x * this.x + this.y * this.y); }
  }
  class Body {
    #bounces = 0;
    alive = true;
    tags = [];
    constructor(position, speed) { this.position = position; this.speed = speed; }
    step(time) {
      this.position = this.position.plus(this.speed.scaled(time));
      if (this.position.length > 100) this.bounce();
    }
    bounce() { this.#bounces++; this.speed = this.speed.scaled(-1); }
    get bounces() { return this.#bounces; }
  }
  class Ball extends Body {
    radius = 2;
    constructor(position, speed, colour) { super(position, speed); this.colour = colour; }
    step(time) { super.step(time * 0.5); }
  }
  class Spark extends Ball {}
  let total = 0;
  for (let round = 0; round < 300; round++) {
    const bodies = [];
    for (let i = 0; i < 300; i++) {
      const Kind = [Body, Ball, Spark][i % 3];
      bodies.push(new Kind(new Vector(i % 90, round % 40), new Vector(i % 7, 3), "red"));
    }
    for (let tick = 0; tick < 6; tick++) for (const body of bodies) body.step(4);
    for (const body of bodies) total += body.bounces;
  }
  print(total);
})();
