const { WeakMap } = this;
const { has, get, set } = WeakMap?.prototype ?? {};

/**
 * Stands in for a private symbol.
 * @type {(description: string) => {
 *   has(object: object): boolean, add(object: object, value: unknown): void,
 *   get(object: object): unknown, set(object: object, value: unknown): void }}
 */
(description) => {
  const values = new WeakMap();
  const missing = "This object has no private member " + description;
  return {
    has(object) {
      $vm.EnsureObject(object, "The right side of 'in' is not an object");
      return $vm.call(has, values, object);
    },
    add(object, value) {
      $vm.call(set, values, object, value);
    },
    get(object) {
      const value = $vm.call(get, values, object);
      if (value === undefined && !$vm.call(has, values, object)) $vm.ThrowTypeError(missing);
      return value;
    },
    set(object, value) {
      if (!$vm.call(has, values, object)) $vm.ThrowTypeError(missing);
      $vm.call(set, values, object, value);
    },
  };
};
