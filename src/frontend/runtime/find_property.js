/**
 * The descriptor, with no prototype, of a property that an object has or inherits.
 * @type {(object: object, key: PropertyKey) => PropertyDescriptor | undefined}
 */
(object, key) => {
  do {
    const found = $vm.ObjectGetOwnPropertyDescriptor(object, key);
    if (found) return { __proto__: null, ...found };
    object = $vm.ObjectGetPrototypeOf(object);
  } while (object !== null);
};
