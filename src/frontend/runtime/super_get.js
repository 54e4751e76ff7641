/** `super[key]`. @type {(parent: object, key: unknown, receiver: unknown) => unknown} */
this.Reflect?.get ??
  ((parent, key, receiver) => {
    const found = $helper.FindProperty(parent, $helper.ToPropertyKey(key));
    return found?.get ? $vm.call(found.get, receiver) : found?.value;
  });
