const { constructor: Object } = {};
const { RegExp } = this;
const { bind } = () => {};

/**
 * Under `new` on a bound function, these VMs leave that function in `new.target`. So one can carry
 * the true value to the parent, which looks for it there.
 */
const throughStandIn = (parent, list, newTarget) => {
  if (typeof parent !== "function") $vm.ThrowTypeError("The parent class is not a constructor");
  const bound = [undefined];
  $vm.SilentSetPrototypeOf(bound, null);
  for (let index = 0; index < list.length; index++) bound[index + 1] = list[index];
  const standIn = $vm.Apply(bind, bound, parent);
  $vm.ObjectDefineProperty(standIn, "<new.target>", { __proto__: null, value: newTarget });
  return $vm.construct(standIn, parent, newTarget.prototype);
};
const construct = $helper.ReflectConstruct ?? throughStandIn;

// `Object` and `RegExp` ignore `new.target` on these VMs.
const constructObject = (parent, list, newTarget) => ({ __proto__: newTarget.prototype ?? undefined });
const constructRegExp = (parent, list, newTarget) => {
  const object = construct(parent, list, newTarget);
  $vm.SilentSetPrototypeOf(object, newTarget.prototype ?? undefined);
  return object;
};

/**
 * Picks the function for `super(...list)`. The constructor calls that itself, so this one is in no
 * stack trace.
 * @type {(parent: Function) => (parent: Function, list: unknown[], newTarget: Function) => object}
 */
(parent) => (parent === Object ? constructObject : parent === RegExp ? constructRegExp : construct);
