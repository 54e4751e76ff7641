// What the page and the worker say to each other. `wasm/src` has the other end.

/**
 * @typedef {{target: number, optimize: boolean, debugInfo: boolean}} Settings
 * @typedef {({kind: "explain" | "compile", name: string} & Settings) | {kind: "inspect", bundles: string[]}} Request
 * @typedef {{module: WebAssembly.Module, request: Request, inputs: (Blob | string)[]}} Job
 * @typedef {{message: string, place: [line: number, column: number] | null}} Problem
 *   Both count from 1, and the column counts characters.
 */

/**
 * @typedef {object} Report
 * @property {Problem} [failure] If there is one, there is nothing else.
 * @property {Problem[]} [warnings]
 * @property {(string | null)[]} [paths] Of each bundle in its archive.
 * @property {{is_used: boolean, refusal: string | null}[]} [verdicts] On each source map.
 */

/**
 * @typedef {object} Reply
 * @property {Report} report
 * @property {Blob[]} files The bytecode, and then perhaps its map.
 * @property {unknown} data What a view is drawn from.
 * @typedef {{path: string[], items: unknown[]}} Piece
 *   Part of a long array in `data`. They come first, since one large message would stall the page.
 */

/** @param {string} message @returns {Reply} */
export const failed = (message) => ({ report: { failure: { message, place: null } }, files: [], data: null });
