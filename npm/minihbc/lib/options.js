// Refuses options that `compile` does not have, since a misspelt one would silently do nothing.
"use strict";

const { inspect, types } = require("node:util");

/** @typedef {{expected: string, allows: (value: unknown) => boolean}} Rule */

/** @type {Rule} */
const BOOLEAN = { expected: "true or false", allows: (value) => typeof value === "boolean" };
/** @type {Rule} */
const STRING = { expected: "a string", allows: (value) => typeof value === "string" };

/** @type {Record<keyof import("../index").Options, Rule>} */
const RULES = {
  // The binary knows which versions there are.
  target: { expected: "a number", allows: (it) => typeof it === "number" || STRING.allows(it) },
  filename: STRING,
  sourceMap: BOOLEAN,
  inputSourceMap: STRING,
  base: { expected: "bytes or a path", allows: (it) => types.isUint8Array(it) || STRING.allows(it) },
  optimize: BOOLEAN,
  inline: BOOLEAN,
  strict: BOOLEAN,
  deadZoneChecks: BOOLEAN,
  staticBuiltins: BOOLEAN,
  stripFunctionNames: BOOLEAN,
  asyncBreakChecks: BOOLEAN,
  jobs: { expected: "1 or more", allows: (it) => Number.isSafeInteger(it) && Number(it) > 0 },
};

/**
 * @param {unknown} options
 * @returns {void}
 */
function checkOptions(options) {
  if (typeof options !== "object" || options === null) {
    throw new TypeError("the options must be an object");
  }
  const rules = new Map(Object.entries(RULES));
  for (const [name, value] of Object.entries(options)) {
    const rule = rules.get(name);
    if (!rule) {
      throw new TypeError(`there is no option ${name}: they are ${[...rules.keys()].join(", ")}`);
    }
    if (value !== undefined && !rule.allows(value)) {
      throw new TypeError(`the option ${name} must be ${rule.expected}, not ${inspect(value)}`);
    }
  }
}

module.exports = { checkOptions };
