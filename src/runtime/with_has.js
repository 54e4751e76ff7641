/** Whether `with (object)` provides a name. @type {(object: any, name: string) => boolean} */
(object, name) => {
  if (!(name in object)) return false;
  // No Hermes has the symbol, but a polyfill may.
  const hidden = Symbol.unscopables && object[Symbol.unscopables];
  return Object(hidden) !== hidden || !hidden[name];
};
