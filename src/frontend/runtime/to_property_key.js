/** Calls an object's `toString` now. A primitive can wait. @type {(key: any) => unknown} */
(key) =>
  typeof key === "object" || typeof key === "function" ? Reflect.ownKeys({ [key]: 0 })[0] : key;
