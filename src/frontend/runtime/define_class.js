/**
 * Makes a function a class, and returns its prototype.
 * @type {(constructor: Function, ...heritage: [any?]) => object}
 */
(constructor, ...heritage) => {
  const prototype = constructor.prototype;
  if (heritage.length > 0) {
    const parent = heritage[0];
    if (parent !== null) {
      // Throws unless the parent is a constructor, and never runs it.
      Reflect.construct(function () {}, [], parent);
      Reflect.setPrototypeOf(constructor, parent);
    }
    Reflect.setPrototypeOf(prototype, parent && parent.prototype);
  }
  Reflect.defineProperty(constructor, "prototype", { __proto__: null, writable: false });
  return prototype;
};
