// The promises that async functions use. Where a VM was started without any, the program's polyfill
// is taken when it is first needed.
let Promise, resolve, then;
const adopt = (found) => {
  Promise = found;
  resolve = found.resolve;
  then = found.prototype.then;
};
if (!$vm.hasOptionalPromises) adopt((async () => {})().constructor);
else if (this.Promise?.prototype) adopt(this.Promise);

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
