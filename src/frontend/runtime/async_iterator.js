/**
 * The iterator for `for await` or an async `yield*`. A synchronous one is wrapped, so that its
 * values are awaited.
 * @type {(iterable: any) => AsyncIterator<unknown>}
 */
(iterable) => {
  const checked = (object) => {
    if (Object(object) !== object) throw new TypeError("iterator or its result is not an object");
    return object;
  };
  const asyncMethod = iterable[Symbol.asyncIterator];
  if (asyncMethod != null) return checked(Reflect.apply(asyncMethod, iterable, []));

  const iterator = checked(iterable[Symbol.iterator]());
  const next = iterator.next;
  const close = () => {
    const method = iterator.return;
    if (method != null) checked(Reflect.apply(method, iterator, []));
  };
  const forward = (name, list) =>
    new Promise((resolve, reject) => {
      const method = name === "next" ? next : iterator[name];
      if (method == null && name === "return") return resolve({ value: list[0], done: true });
      if (method == null && name === "throw") {
        close();
        throw new TypeError("The iterator has no 'throw' method");
      }
      const result = checked(Reflect.apply(method, iterator, list));
      const done = !!result.done;
      const fail = (error) => {
        try {
          if (!done && name !== "return") close();
        } catch {}
        reject(error);
      };
      Promise.resolve(result.value).then((value) => resolve({ value, done }), fail);
    });
  return {
    next: (...list) => forward("next", list),
    throw: (...list) => forward("throw", list),
    return: (...list) => forward("return", list),
  };
};
