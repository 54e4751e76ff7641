// An async generator drives a plain one, which yields `[promise]` to await and `[value, true]` to
// yield.
const { key, replacement } = $helper.AsyncIteratorSymbol;
const { create, wait } = $helper.Promises;
const plainFunctionPrototype = $vm.ObjectGetPrototypeOf(() => {});
const { toString } = plainFunctionPrototype;
const { next: NEXT, throw: THROW, return: RETURN } = (function* () {})();

const define = (object, key, value, writable) =>
  $vm.ObjectDefineProperty(object, key, { __proto__: null, value, writable, configurable: true });
const isObject = (value) => (typeof value === "object" ? value !== null : typeof value === "function");

/** Answers the oldest request. The callback can run the program's code, which may add more. */
const settle = (state, callback, outcome) => {
  callback(outcome);
  state.first = state.first.later;
  state.isBusy = false;
};

/** Resumes the body with `action` once `value` has settled. */
const resumeAfter = (state, value, action) => {
  const resume = (action) => (sent) => {
    run(state, action, sent);
    drain(state);
  };
  wait(value, resume(action), resume(THROW));
};

/** Runs the body until it waits, or until it answers the oldest request. */
const run = (state, action, sent) => {
  const { resolve, reject } = state.first;
  for (;;) {
    let result;
    try {
      result = $vm.call(action, state.generator, sent);
    } catch (error) {
      state.isInBody = false;
      return settle(state, reject, error);
    }
    const { value, done } = result;
    state.isInBody = !done;
    if (done) return settle(state, resolve, result);
    if (value.length > 1) return settle(state, resolve, { value: value[0], done });
    try {
      return resumeAfter(state, value[0], NEXT);
    } catch (error) {
      action = THROW;
      sent = error;
    }
  }
};

/** Takes up one request after another, until one has to wait. */
const drain = (state) => {
  while (state.first !== undefined && !state.isBusy) {
    state.isBusy = true;
    const { action, value } = state.first;
    // The body awaits the value of a `return` itself, but only if it is running.
    if (action !== RETURN || state.isInBody) {
      run(state, action, value);
      continue;
    }
    try {
      resumeAfter(state, value, RETURN);
    } catch (error) {
      run(state, THROW, error);
    }
  }
};

class Instance {
  #state;

  constructor(generator) {
    this.#state = { generator, first: undefined, last: undefined, isBusy: false, isInBody: false };
  }

  static enqueue(instance, action, value) {
    const request = { action, value, resolve: undefined, reject: undefined, later: undefined };
    const promise = create((resolve, reject) => {
      if (!isObject(instance) || !(#state in instance)) $vm.ThrowTypeError("This is not an async generator");
      request.resolve = resolve;
      request.reject = reject;
    });
    if (request.resolve === undefined) return promise;
    const state = instance.#state;
    if (state.first === undefined) state.first = request;
    else state.last.later = request;
    state.last = request;
    drain(state);
    return promise;
  }
}

const methods = {
  next(value) { return Instance.enqueue(this, NEXT, value); },
  return(value) { return Instance.enqueue(this, RETURN, value); },
  throw(value) { return Instance.enqueue(this, THROW, value); },
  "[Symbol.asyncIterator]"() { return this; },
};
const iterate = methods["[Symbol.asyncIterator]"];
const iteratorPrototype = define({}, key, iterate, true);
const generatorPrototype = { __proto__: iteratorPrototype };
const functionPrototype = { __proto__: plainFunctionPrototype };
const AsyncGeneratorFunction = function (source) {
  $vm.ThrowTypeError("Hermes cannot compile an async generator at run time");
};
const tag = ($vm.Symbol ?? this.Symbol)?.toStringTag ?? "@@toStringTag";
define(generatorPrototype, "next", methods.next, true);
define(generatorPrototype, "return", methods.return, true);
define(generatorPrototype, "throw", methods.throw, true);
define(generatorPrototype, "constructor", functionPrototype, false);
define(generatorPrototype, tag, "AsyncGenerator", false);
define(functionPrototype, "constructor", AsyncGeneratorFunction, false);
define(functionPrototype, "prototype", generatorPrototype, false);
define(functionPrototype, tag, "AsyncGeneratorFunction", false);
$vm.ObjectDefineProperty(AsyncGeneratorFunction, "prototype", {
  __proto__: null,
  value: functionPrototype,
  writable: false,
});

/** Code that knows only a polyfill's `Symbol.asyncIterator` must find the method too. */
const followPolyfill = () => {
  const otherKey = replacement();
  if (otherKey && !(otherKey in iteratorPrototype) && $vm.ObjectIsExtensible(iteratorPrototype)) {
    define(iteratorPrototype, otherKey, iterate, true);
  }
};

/** @type {(body: GeneratorFunction, hasSource: boolean) => AsyncGeneratorFunction} */
(body, hasSource) => {
  const { outer } = {
    outer(...list) {
      const instance = new Instance($vm.Apply(body, list, this));
      const prototype = outer.prototype;
      $vm.SilentSetPrototypeOf(instance, isObject(prototype) ? prototype : generatorPrototype);
      followPolyfill();
      return instance;
    },
  };
  define(body, "<callee>", outer, false);
  define(outer, "length", body.length, false);
  define(outer, "name", body.name, false);
  if (hasSource) define(outer, "toString", () => $vm.call(toString, body), true);
  const prototype = { __proto__: generatorPrototype };
  $vm.ObjectDefineProperty(outer, "prototype", { __proto__: null, value: prototype, writable: true });
  $vm.SilentSetPrototypeOf(outer, functionPrototype);
  return outer;
};
