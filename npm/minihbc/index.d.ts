/// <reference types="node" />

/** A version of Hermes bytecode. It must be that of the VM. */
export type Target = 89 | 96 | 98 | 99;

export interface Options {
  /** By default `MINIHBC_TARGET`, else that of the app around `filename` or the working folder, else 99. */
  target?: Target | `${Target}`;
  /** The script's path. Errors use it, and stack traces its last part. The file is not read. */
  filename?: string;
  /** Give a source map, and leave debug info out of the bytecode. */
  sourceMap?: boolean;
  /** A source map of the script, as JSON. Locations are reported through it. */
  inputSourceMap?: string;
  /** Earlier bytecode, or an app that holds it, to keep a patch small. A string is a path. By default `MINIHBC_BASE`. */
  base?: Uint8Array | string;
  /** On by default. */
  optimize?: boolean;
  /** On by default. Without, every call has its own frame in a stack trace. */
  inline?: boolean;
  /** Compile as if the script began with `"use strict"`. */
  strict?: boolean;
  /** On by default. Without, a `let`, `const` or `class` is `undefined` before its declaration. */
  deadZoneChecks?: boolean;
  /** Call built-ins directly, on the promise that nothing replaces them. */
  staticBuiltins?: boolean;
  /** Leave the names of functions out. */
  stripFunctionNames?: boolean;
  /** Let a time limit interrupt every function and loop. */
  asyncBreakChecks?: boolean;
  /** Worker threads; by default one for each core. The bytes do not depend on it. */
  jobs?: number;
}

/** Something to say about a place in the script. */
export interface Diagnostic {
  message: string;
  /** Counted from 1. */
  line: number;
  /** Counted from 1, in characters. */
  column: number;
  /** The line, clipped if it is long, and under it a line with a caret. */
  excerpt: string;
}

export interface Warning extends Diagnostic {
  /** As the `-W` flags name it, such as `direct-eval`. */
  name: string;
}

export interface Result {
  bytecode: Buffer;
  /** JSON, if `sourceMap` was set. */
  sourceMap: string | undefined;
  /** In source order. */
  warnings: Warning[];
  target: Target;
}

/** The script cannot be compiled. */
export class CompileError extends Error implements Diagnostic {
  constructor(diagnostic: Diagnostic, filename?: string);
  line: number;
  column: number;
  excerpt: string;
  filename: string | undefined;
}

/**
 * Compiles one script in a child process. The promise is rejected with a `CompileError` for a
 * fault in the script, a `TypeError` for a wrong argument, and an `Error` for anything else.
 */
export function compile(source: string | Uint8Array, options?: Options): Promise<Result>;
