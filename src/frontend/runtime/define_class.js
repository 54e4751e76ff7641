const construct = $helper.ReflectConstruct;

/**
 * Makes a function a class, and returns its prototype.
 * @type {(constructor: Function, isDerived: boolean, parent: any) => object}
 */
(constructor, isDerived, parent) => {
  const prototype = constructor.prototype;
  if (isDerived && parent === null) {
    $vm.SilentSetPrototypeOf(prototype, null);
  } else if (isDerived) {
    if (typeof parent !== "function") $vm.ThrowTypeError("The parent class is not a constructor");
    // Throws unless the parent is a constructor, and never runs it.
    construct?.(function () {}, [], parent);
    const inherited = parent.prototype;
    if (inherited !== null) $vm.EnsureObject(inherited, "The parent class's prototype is not an object");
    $vm.SilentSetPrototypeOf(constructor, parent);
    $vm.SilentSetPrototypeOf(prototype, inherited);
  }
  $vm.ObjectDefineProperty(constructor, "prototype", { __proto__: null, writable: false });
  return prototype;
};
