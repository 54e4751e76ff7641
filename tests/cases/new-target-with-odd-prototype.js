// `new.target` reaches the base class whatever its `prototype` is, and the instance has a prototype.
class Base { constructor() { this.made = new.target.name; } }
class Derived extends Base {}
for (var prototype of [undefined, null, 1]) {
  function Odd() {}
  Odd.prototype = prototype;
  var instance = Reflect.construct(Derived, [], Odd);
  print(instance.made, instance instanceof Object);
}
