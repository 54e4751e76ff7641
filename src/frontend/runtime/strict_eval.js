/**
 * The `eval` of strict code, whose text is strict too.
 * @type {(evaluate: (text: unknown) => unknown) => (text: unknown) => unknown}
 */
(evaluate) => (text) => evaluate(typeof text === "string" ? '"use strict"; void 0; ' + text : text);
