const { key, replacement } = $helper.AsyncIteratorSymbol;
const { create, wait } = $helper.Promises;

const checked = (object) => {
  $vm.EnsureObject(object, "iterator or its result is not an object");
  return object;
};

/** Wraps a synchronous iterator, so that its values are awaited. */
const awaiting = (iterator) => {
  const next = iterator.next;
  const close = () => {
    const method = iterator.return;
    if (method != null) checked($vm.call(method, iterator));
  };
  const forward = (name, hasValue, sent) =>
    create((resolve, reject) => {
      const method = name === "next" ? next : iterator[name];
      if (method == null && name === "return") return resolve({ value: sent, done: true });
      if (method == null && name === "throw") {
        close();
        $vm.ThrowTypeError("The iterator has no 'throw' method");
      }
      const result = checked(hasValue ? $vm.call(method, iterator, sent) : $vm.call(method, iterator));
      const done = !!result.done;
      const value = result.value;
      const fail = (error) => {
        try {
          if (!done && name !== "return") close();
        } catch {}
        reject(error);
      };
      try {
        wait(value, (value) => resolve({ value, done }), fail);
      } catch (error) {
        fail(error);
      }
    });
  return {
    next(value) { return forward("next", arguments.length > 0, value); },
    throw(value) { return forward("throw", arguments.length > 0, value); },
    return(value) { return forward("return", arguments.length > 0, value); },
  };
};

/**
 * The iterator for `for await` or an async `yield*`.
 * @type {(iterable: any) => AsyncIterator<unknown>}
 */
(iterable) => {
  const otherKey = replacement();
  const method = (otherKey && iterable[otherKey]) ?? iterable[key];
  if (method != null) return checked($vm.call(method, iterable));
  return awaiting(checked(iterable[$helper.IteratorSymbol]()));
};
