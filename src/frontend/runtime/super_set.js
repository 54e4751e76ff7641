/**
 * `super[key] = value`. Tells whether the value was taken.
 * @type {(parent: object, key: unknown, value: unknown, receiver: unknown) => boolean}
 */
this.Reflect?.set ??
  ((parent, key, value, receiver) => {
    key = $helper.ToPropertyKey(key);
    const found = $helper.FindProperty(parent, key);
    if (found?.set) {
      $vm.call(found.set, receiver, value);
      return true;
    }
    const isObject = typeof receiver === "object" ? receiver !== null : typeof receiver === "function";
    if ((found && !found.writable) || !isObject) return false;
    const own = $vm.ObjectGetOwnPropertyDescriptor(receiver, key);
    const descriptor = own
      ? { __proto__: null, ...own, value }
      : { __proto__: null, value, writable: true, enumerable: true, configurable: true };
    if (!descriptor.writable || (!own && !$vm.ObjectIsExtensible(receiver))) return false;
    $vm.ObjectDefineProperty(receiver, key, descriptor);
    return true;
  });
