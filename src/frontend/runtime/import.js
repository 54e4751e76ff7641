/** `import(specifier)`. @type {(specifier: unknown) => Promise<never>} */
(specifier) =>
  $helper.Promises.create(() => {
    $vm.ThrowTypeError(`Cannot import "${specifier}": Hermes has no module loader`);
  });
