/**
 * `super(...list)` in the constructor `own`.
 * @type {(parent: Function, list: unknown[], newTarget: Function, own: Function) => object}
 */
(parent, list, newTarget, own) => {
  // After `new (own.bind())`, the VM leaves the bound function in `new.target`.
  if (newTarget.prototype === undefined) newTarget = own;
  // `Object` and `RegExp` ignore `new.target` on these VMs.
  if (parent === Object) return Object.create(newTarget.prototype);
  const object = Reflect.construct(parent, list, newTarget);
  if (parent === RegExp) Reflect.setPrototypeOf(object, newTarget.prototype);
  return object;
};
