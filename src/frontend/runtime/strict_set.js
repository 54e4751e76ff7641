/** A store in strict code whose function the VM takes for sloppy. @type {(object: any, key: any, value: unknown) => void} */
(object, key, value) => {
  object[key] = value;
};
