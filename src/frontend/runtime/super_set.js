/**
 * `super[key] = value`.
 * @type {(parent: object, key: PropertyKey, value: unknown, receiver: unknown, strict: boolean) => void}
 */
(parent, key, value, receiver, strict) => {
  if (!Reflect.set(parent, key, value, receiver) && strict) {
    throw new TypeError("Cannot assign to this super property");
  }
};
