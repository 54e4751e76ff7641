/**
 * Makes an async generator function from a generator function, whose generators yield `[promise]`
 * to await and `[value, true]` to yield.
 * @type {(body: GeneratorFunction, hasSource: boolean) => AsyncGeneratorFunction}
 */
(body, hasSource) => {
  const define = (object, key, value, writable) =>
    Object.defineProperty(object, key, { __proto__: null, value, writable, configurable: true });

  /** Runs the oldest request of a generator: `[action, value, resolve, reject]`. */
  const run = (state) => {
    const request = state.requests[0];
    const settle = (callback, outcome) => {
      callback(outcome);
      state.requests.shift();
      if (state.requests.length > 0) run(state);
    };
    const fail = (error) => settle(request[3], error);
    const step = (action, sent) => {
      let result;
      try {
        result = state.generator[action](sent);
      } catch (error) {
        state.isInBody = false;
        return fail(error);
      }
      state.isInBody = !result.done;
      if (result.done) return settle(request[2], result);
      if (result.value.length > 1) return settle(request[2], { value: result.value[0], done: false });
      wait(result.value[0], "next");
    };
    const wait = (value, action) => {
      let promise;
      try {
        promise = Promise.resolve(value);
      } catch (error) {
        return step("throw", error);
      }
      promise.then((sent) => step(action, sent), (error) => step("throw", error));
    };
    // The body awaits the value of a `return` itself, but only if it is running.
    if (request[0] === "return" && !state.isInBody) wait(request[1], "return");
    else step(request[0], request[1]);
  };

  const createIntrinsics = () => {
    const states = new WeakMap();
    const enqueue = (generator, action, value) =>
      new Promise((resolve, reject) => {
        const state = states.get(generator);
        if (!state) throw new TypeError("This is not an async generator");
        if (state.requests.push([action, value, resolve, reject]) === 1) run(state);
      });
    const methods = {
      next(value) { return enqueue(this, "next", value); },
      return(value) { return enqueue(this, "return", value); },
      throw(value) { return enqueue(this, "throw", value); },
      [Symbol.asyncIterator]() { return this; },
    };
    const iteratorPrototype = define({}, Symbol.asyncIterator, methods[Symbol.asyncIterator], true);
    const generatorPrototype = Object.create(iteratorPrototype);
    const functionPrototype = Object.create(Function.prototype);
    define(generatorPrototype, "next", methods.next, true);
    define(generatorPrototype, "return", methods.return, true);
    define(generatorPrototype, "throw", methods.throw, true);
    define(generatorPrototype, "constructor", functionPrototype, false);
    define(generatorPrototype, Symbol.toStringTag, "AsyncGenerator", false);
    function AsyncGeneratorFunction(source) {
      throw new TypeError("Hermes cannot compile an async generator at run time");
    }
    Object.defineProperty(AsyncGeneratorFunction, "prototype", { value: functionPrototype, writable: false });
    define(functionPrototype, "constructor", AsyncGeneratorFunction, false);
    define(functionPrototype, "prototype", generatorPrototype, false);
    define(functionPrototype, Symbol.toStringTag, "AsyncGeneratorFunction", false);
    return { states, generatorPrototype, functionPrototype };
  };

  // A helper has no variables that outlive its call, so these hang on %GeneratorFunction.prototype%.
  const holder = Object.getPrototypeOf(body);
  const key = Symbol.for("minihbc.asyncGenerators");
  if (!holder[key]) define(holder, key, createIntrinsics(), false);
  const { states, generatorPrototype, functionPrototype } = holder[key];

  const { outer } = {
    outer() {
      const state = { generator: Reflect.apply(body, this, arguments), requests: [], isInBody: false };
      const prototype = outer.prototype;
      const generator = Object.create(Object(prototype) === prototype ? prototype : generatorPrototype);
      states.set(generator, state);
      return generator;
    },
  };
  define(outer, "length", body.length, false);
  define(outer, "name", body.name, false);
  if (hasSource) define(outer, "toString", () => body.toString(), true);
  Object.defineProperty(outer, "prototype", { value: Object.create(generatorPrototype), writable: true });
  return Object.setPrototypeOf(outer, functionPrototype);
};
