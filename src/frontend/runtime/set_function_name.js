const symbols = ($vm.Symbol ?? this.Symbol)?.prototype ?? {};
const describe = $vm.ObjectGetOwnPropertyDescriptor(symbols, "description")?.get;

/** Names a function after a computed key. @type {(target: Function, key: any, prefix: string) => void} */
(target, key, prefix) => {
  let name = key;
  if (typeof key === "symbol") {
    // These VMs keep no difference between `Symbol()` and `Symbol("")`.
    const description = describe && $vm.call(describe, key);
    name = description ? "[" + description + "]" : "";
  }
  $vm.ObjectDefineProperty(target, "name", { __proto__: null, value: prefix + name, configurable: true });
};
