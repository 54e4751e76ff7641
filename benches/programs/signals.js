// Closures that are taken out of a returned object, and fields that nothing reads.
(function () {
  "use strict";
  function signal(value) {
    return { get: () => value, set: (next) => { value = next; } };
  }
  function summary(a, b) {
    return { sum: a + b, parts: [a, b], source: { a, b } };
  }
  const { get, set } = signal(0);
  for (let i = 0; i < 400000; i++) set(summary(get(), i % 7).sum);
  print(get());
})();
