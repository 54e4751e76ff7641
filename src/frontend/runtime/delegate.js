/**
 * The inner side of `yield*`: a function that forwards `next` (0), `throw` (1) or `return` (2).
 * An async `source` is an iterator already, and the function's results are awaited.
 * @type {(source: any, isAsync: boolean) => (action: number, value: unknown) => unknown}
 */
(source, isAsync) => {
  const iterator = isAsync ? source : source[Symbol.iterator]();
  if (Object(iterator) !== iterator) throw new TypeError("iterator is not an object");
  const next = iterator.next;
  const refuseThrow = () => {
    throw new TypeError("The iterator has no 'throw' method");
  };
  return (action, value) => {
    const method = action === 0 ? next : action === 1 ? iterator.throw : iterator.return;
    if (action === 0 || method != null) return Reflect.apply(method, iterator, [value]);
    if (action === 2) {
      const finish = (value) => ({ value, done: true });
      return isAsync ? Promise.resolve(value).then(finish) : finish(value);
    }
    const close = iterator.return;
    const closed = close == null ? undefined : Reflect.apply(close, iterator, []);
    return isAsync ? Promise.resolve(closed).then(refuseThrow) : refuseThrow();
  };
};
