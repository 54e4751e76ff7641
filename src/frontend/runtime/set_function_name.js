/** Names a function after a computed key. @type {(target: Function, key: any, prefix: string) => void} */
(target, key, prefix) => {
  let name = key;
  if (typeof key === "symbol") {
    const description = String(key).slice("Symbol(".length, -1);
    name = description && "[" + description + "]";
  }
  Object.defineProperty(target, "name", { __proto__: null, value: prefix + name, configurable: true });
};
