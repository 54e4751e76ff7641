// The promises that async functions use. A VM can be started without them, and then the program's
// polyfill is taken when it is first needed.
let Promise, resolve, then;
const adopt = (found) => {
  Promise = found;
  resolve = found.resolve;
  then = found.prototype.then;
};
if (HermesInternal.hasPromise?.() ?? true) adopt((async () => {})().constructor);

({
  create: (executor) => {
    if (Promise === undefined) adopt(this.Promise);
    return new Promise(executor);
  },
  /** Awaits a value. It runs only once `create` has. */
  wait: (value, fulfilled, rejected) => {
    $vm.call(then, $vm.call(resolve, Promise, value), fulfilled, rejected);
  },
});
