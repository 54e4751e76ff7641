// Runs the compiler, one job at a time, away from the page.

import { failed } from "./protocol.js";

/**
 * @import { Job, Piece, Reply } from "./protocol.js"
 * @typedef {object} Library What `wasm/src/lib.rs` exports.
 * @property {WebAssembly.Memory} memory
 * @property {() => void} minihbc_clear
 * @property {(length: number) => number} minihbc_add
 * @property {() => void} minihbc_run
 * @property {() => number} minihbc_count
 * @property {(index: number) => number} minihbc_address
 * @property {(index: number) => number} minihbc_length
 */

/** An instance never gives memory back, so one that has taken more than this is dropped. */
const MAX_KEPT_BYTES = 128 << 20;
const PIECE_ITEMS = 2000;

const TOO_DEEP =
  "this is nested too deeply, or chained too long, for the browser's stack: split it, or use the minihbc command, which goes deeper";
const TOO_LARGE = "this needs more memory than the browser gives a page: use the minihbc command";

/** @type {Library | null} */
let kept = null;

self.addEventListener("message", async (/** @type {MessageEvent<Job>} */ { data: job }) => {
  const reply = await answer(job).catch((error) => failed(`the compiler could not run: ${error}`));
  sendLongArrays(reply.data, []);
  self.postMessage(reply);
});

/** @param {Job} job @returns {Promise<Reply>} */
async function answer({ module, request, inputs }) {
  const library = kept ?? /** @type {Library} */ ((await WebAssembly.instantiate(module)).exports);
  // A trap leaves the instance in any state.
  kept = null;
  library.minihbc_clear();
  for (const input of [JSON.stringify(request), ...inputs]) {
    const bytes =
      typeof input === "string" ? new TextEncoder().encode(input) : new Uint8Array(await input.arrayBuffer());
    const address = library.minihbc_add(bytes.length) >>> 0;
    if (!address) return failed(TOO_LARGE);
    new Uint8Array(library.memory.buffer, address, bytes.length).set(bytes);
  }
  try {
    library.minihbc_run();
  } catch (error) {
    return failed(explainTrap(library, error));
  }
  const [report, ...rest] = outputs(library);
  const data = request.kind === "compile" ? undefined : rest.pop();
  if (library.memory.buffer.byteLength <= MAX_KEPT_BYTES) kept = library;
  return {
    report: JSON.parse(text(report)),
    files: rest.map((it) => new Blob([it])),
    data: data && JSON.parse(text(data)),
  };
}

/** @param {Uint8Array} bytes */
const text = (bytes) => new TextDecoder().decode(bytes);

/** @param {Library} library */
function outputs(library) {
  return Array.from({ length: library.minihbc_count() }, (_, index) => {
    const [address, length] = [library.minihbc_address(index) >>> 0, library.minihbc_length(index) >>> 0];
    return new Uint8Array(library.memory.buffer, address, length);
  });
}

/** @param {Library} library @param {unknown} error */
function explainTrap(library, error) {
  // Browsers differ in what they throw when their stack is full, but it is never a trap.
  if (!(error instanceof WebAssembly.RuntimeError)) return TOO_DEEP;
  const [panic] = outputs(library);
  if (panic) return `the compiler crashed, which is a bug in minihbc: ${text(panic)}`;
  // Rust aborts with no message when an allocation fails.
  return `the compiler stopped (${error.message}). Most likely ${TOO_LARGE}`;
}

/** Sends them in pieces, and leaves them empty. @param {unknown} value @param {string[]} path */
function sendLongArrays(value, path) {
  if (Array.isArray(value)) {
    if (value.length <= PIECE_ITEMS) return;
    for (let first = 0; first < value.length; first += PIECE_ITEMS) {
      self.postMessage(/** @satisfies {Piece} */ ({ path, items: value.slice(first, first + PIECE_ITEMS) }));
    }
    value.length = 0;
  } else if (value && typeof value === "object") {
    for (const [key, inner] of Object.entries(value)) sendLongArrays(inner, [...path, key]);
  }
}
