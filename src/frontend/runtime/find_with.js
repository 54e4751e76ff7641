/**
 * The first of the innermost `count` objects of `with` that provides a name.
 * @type {(chain: WithChain, count: number, name: string) => object | undefined}
 */
(chain, count, name) => {
  for (; count > 0; count--, chain = chain.outer) {
    const object = chain.object;
    if (!(name in object)) continue;
    // No Hermes has the symbol, but a polyfill may.
    const key = this.Symbol?.unscopables;
    const hidden = typeof key === "symbol" ? object[key] : undefined;
    const isObject = typeof hidden === "object" || typeof hidden === "function";
    if (!isObject || !hidden?.[name]) return object;
  }
};
