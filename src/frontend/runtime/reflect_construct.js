// The VM's `Reflect.construct`, or `undefined`. A VM without `Proxy` has no `Reflect`, and no
// polyfill can set `new.target`.
const construct = this.Reflect?.construct;
const expected = function () {};
let isExact = false;
try {
  construct(function () { isExact = new.target === expected; }, [], expected);
} catch {}

isExact ? construct : undefined;
