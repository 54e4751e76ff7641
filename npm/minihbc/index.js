// The Node API, which `index.d.ts` describes. `src/cli/node_api.rs` is the other end of the pipe.
"use strict";

const { spawn } = require("node:child_process");
const { once } = require("node:events");
const { buffer, text } = require("node:stream/consumers");
const { isUint8Array } = require("node:util").types;
const { findBinary, cannotStart } = require("./lib/binary");
const { checkOptions } = require("./lib/options");

/** @import { Diagnostic, Options, Result } from "./index" */

class CompileError extends Error {
  /**
   * @param {Diagnostic} diagnostic
   * @param {string} [filename]
   */
  constructor({ message, line, column, excerpt }, filename) {
    super(message);
    this.name = "CompileError";
    this.line = line;
    this.column = column;
    this.excerpt = excerpt;
    this.filename = filename;
  }
}

/**
 * @param {string | Uint8Array} source
 * @param {Options} [options]
 * @returns {Promise<Result>}
 */
async function compile(source, options = {}) {
  const script = bytesOf(source);
  checkOptions(options);
  const { base, target, ...rest } = options;
  const baseBytes = isUint8Array(base) ? base : undefined;
  const request = {
    ...rest,
    target: target?.toString(),
    basePath: baseBytes ? undefined : base,
    baseLength: baseBytes?.length,
  };
  const line = Buffer.from(`${JSON.stringify(request)}\n`);
  const output = await callBinary(Buffer.concat([line, baseBytes ?? Buffer.alloc(0), script]));

  const lineEnd = output.indexOf("\n");
  /** @type {{error: Diagnostic} | Omit<Result, "bytecode">} */
  const reply = JSON.parse(output.toString("utf8", 0, lineEnd));
  if ("error" in reply) {
    throw new CompileError(reply.error, options.filename);
  }
  return {
    // A copy, so that `bytecode.buffer` holds the bytecode at its start.
    bytecode: Buffer.from(new Uint8Array(output.subarray(lineEnd + 1)).buffer),
    sourceMap: reply.sourceMap ?? undefined,
    warnings: reply.warnings,
    target: reply.target,
  };
}

/**
 * @param {unknown} source
 * @returns {Uint8Array}
 */
function bytesOf(source) {
  if (isUint8Array(source)) {
    return source;
  }
  if (typeof source !== "string") {
    throw new TypeError("the source must be a string or a Uint8Array");
  }
  // UTF-8 would silently replace a lone surrogate. In UTF-16 the compiler gives its place.
  const isWellFormed = !/\p{Surrogate}/u.test(source);
  return isWellFormed ? Buffer.from(source) : Buffer.from(`\uFEFF${source}`, "utf16le");
}

/**
 * @param {Buffer} input
 * @returns {Promise<Buffer>}
 */
async function callBinary(input) {
  const binary = findBinary();
  const child = spawn(binary, ["node-api"], { windowsHide: true });
  await once(child, "spawn").catch((error) => {
    throw cannotStart(binary, error);
  });
  // A binary that stops reading has failed, and says why on standard error.
  child.stdin.on("error", () => {}).end(input);
  const [output, messages, [code, signal]] = await Promise.all([
    buffer(child.stdout),
    text(child.stderr),
    once(child, "close"),
  ]);
  if (code !== 0) {
    const message = messages.replace(/^error: /, "").trim();
    throw new Error(message || `minihbc ended with ${signal ?? `exit code ${code}`}`);
  }
  return output;
}

module.exports = { compile, CompileError };
