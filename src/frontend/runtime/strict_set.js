/** A store in a class that stands in a sloppy function. @type {(object: any, key: any, value: unknown) => void} */
(object, key, value) => {
  object[key] = value;
};
