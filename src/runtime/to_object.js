/** The object of `with (value)`. @type {(value: unknown) => object} */
(value) => {
  if (value == null) throw new TypeError("Cannot convert undefined or null to object");
  return Object(value);
};
