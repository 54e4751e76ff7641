const { valueOf: toObject } = {};

/**
 * `with (value)`: puts its object in front of those of the `with` statements around it.
 * @typedef {{ object: any, outer?: WithChain }} WithChain
 * @type {(value: unknown, outer?: WithChain) => WithChain}
 */
(value, outer) => {
  if (value == null) $vm.ThrowTypeError("Cannot convert undefined or null to object");
  const isObject = typeof value === "object" || typeof value === "function";
  return { object: isObject ? value : $vm.call(toObject, value), outer };
};
