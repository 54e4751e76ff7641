// The page's handle on a worker. Only the latest job matters, and none can hold the page up.

import { failed } from "./protocol.js";

/** @import { Job, Piece, Reply, Request } from "./protocol.js" */

const TIME_LIMIT_SECONDS = 60;
/** How long a job that nobody wants any more may run. Waiting is often quicker than a new worker. */
const GRACE_MILLISECONDS = 500;

const NEEDS_SERVER = "a browser does not run the compiler from a file: serve this folder over HTTP";
const CRASHED = "the compiler's worker failed: edit the script or reload the page to try again";
const TOO_SLOW = `the compiler was stopped after ${TIME_LIMIT_SECONDS} seconds: try a smaller input, or the minihbc command`;

/** @type {Promise<WebAssembly.Module> | null} */
let loading = null;

/** Every worker shares one module. After a failure, the next call tries again. */
function loadModule() {
  const load = async () => {
    const response = await fetch("minihbc.wasm");
    if (!response.ok) throw new Error(`the server answered ${response.status}`);
    // Streaming needs a content type that some file servers do not know.
    return WebAssembly.compile(await response.arrayBuffer());
  };
  return (loading ??= load().catch((error) => {
    loading = null;
    throw error;
  }));
}

export class Compiler {
  /** @type {Worker | null} */
  #worker = null;
  /** @type {{reply: Promise<Reply>, started: number, stop: (reason: string) => void} | null} */
  #running = null;
  #latest = 0;

  /**
   * Gives `null` if a later call, or `cancel`, has taken its place.
   * @param {Request} request
   * @param {Job["inputs"]} inputs
   * @returns {Promise<Reply | null>}
   */
  async run(request, inputs) {
    const ticket = ++this.#latest;
    const reply = await Promise.all([loadModule(), this.#endRunningJob()]).then(
      ([module]) => (ticket === this.#latest ? this.#start({ module, request, inputs }) : null),
      (error) => failed(location.protocol === "file:" ? NEEDS_SERVER : `cannot load the compiler: ${error.message}`),
    );
    return ticket === this.#latest ? reply : null;
  }

  cancel() {
    this.#latest++;
    this.#endRunningJob();
  }

  async #endRunningJob() {
    const running = this.#running;
    if (!running) return;
    const timer = setTimeout(running.stop, running.started + GRACE_MILLISECONDS - performance.now(), "cancelled");
    await running.reply;
    clearTimeout(timer);
  }

  /** @param {Job} job */
  async #start(job) {
    const worker = (this.#worker ??= new Worker("worker.js"));
    const { promise, resolve } = /** @type {PromiseWithResolvers<Reply>} */ (Promise.withResolvers());
    /** @param {string} reason */
    const stop = (reason) => {
      worker.terminate();
      this.#worker = null;
      resolve(failed(reason));
    };
    /** @type {Piece[]} */
    const pieces = [];
    worker.onmessage = (/** @type {MessageEvent<Piece | Reply>} */ { data: message }) => {
      if ("items" in message) pieces.push(message);
      else resolve(withPieces(message, pieces));
    };
    worker.onerror = worker.onmessageerror = () => stop(CRASHED);
    const timer = setTimeout(stop, 1000 * TIME_LIMIT_SECONDS, TOO_SLOW);
    this.#running = { reply: promise.finally(() => (this.#running = null)), started: performance.now(), stop };
    worker.postMessage(job);
    const reply = await this.#running.reply;
    clearTimeout(timer);
    return reply;
  }
}

/** @param {Reply} reply @param {Piece[]} pieces */
function withPieces(reply, pieces) {
  for (const { path, items } of pieces) {
    const array = path.reduce((parent, key) => Reflect.get(Object(parent), key), reply.data);
    /** @type {unknown[]} */ (array).push(...items);
  }
  return reply;
}
