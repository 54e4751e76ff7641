// Where the VM lacks `Symbol.asyncIterator`, this defines it as most polyfills do. One that runs
// later may still put its own symbol there, and then both count.
const Symbol = $vm.Symbol ?? this.Symbol;
const key = Symbol?.asyncIterator ?? Symbol?.for?.("Symbol.asyncIterator") ?? "@@asyncIterator";
if (Symbol?.asyncIterator === undefined && $vm.ObjectIsExtensible(Symbol)) {
  $vm.ObjectDefineProperty(Symbol, "asyncIterator", {
    __proto__: null,
    value: key,
    writable: true,
    configurable: true,
  });
}

({
  key,
  /** The symbol that has taken the place of `key`, if one has. */
  replacement: () => {
    const current = $vm.Symbol ? key : this.Symbol?.asyncIterator;
    return typeof current === "symbol" && current !== key ? current : undefined;
  },
});
