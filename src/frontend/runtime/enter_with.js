/**
 * `with (value)`: puts its object in front of those of the `with` statements around it.
 * @typedef {{ object: any, outer?: WithChain }} WithChain
 * @type {(value: unknown, outer?: WithChain) => WithChain}
 */
(value, outer) => {
  if (value == null) throw new TypeError("Cannot convert undefined or null to object");
  return { object: Object(value), outer };
};
