const symbolsOf = {}.constructor?.getOwnPropertySymbols;

/** Calls an object's `toString` now. A primitive can wait. @type {(key: any) => unknown} */
(key) => {
  if (typeof key !== "object" && typeof key !== "function") return key;
  const holder = { [key]: 0 };
  const names = $vm.ObjectKeys(holder);
  return names.length > 0 ? names[0] : symbolsOf(holder)[0];
};
