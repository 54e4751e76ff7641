/**
 * Stands in for a private symbol.
 * @type {(description: string) => {
 *   has(object: object): boolean, add(object: object, value: unknown): void,
 *   get(object: object): unknown, set(object: object, value: unknown): void }}
 */
(description) => {
  const values = new WeakMap();
  const missing = () => new TypeError("This object has no private member " + description);
  return {
    has(object) {
      if (Object(object) !== object) throw new TypeError("The right side of 'in' is not an object");
      return values.has(object);
    },
    add(object, value) {
      values.set(object, value);
    },
    get(object) {
      const value = values.get(object);
      if (value === undefined && !values.has(object)) throw missing();
      return value;
    },
    set(object, value) {
      if (!values.has(object)) throw missing();
      values.set(object, value);
    },
  };
};
