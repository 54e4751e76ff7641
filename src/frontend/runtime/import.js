/** `import(specifier)`. @type {(specifier: unknown) => Promise<never>} */
(specifier) =>
  new Promise(() => {
    throw new TypeError(`Cannot import "${specifier}": Hermes has no module loader`);
  });
