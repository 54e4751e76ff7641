// The playground's state ↔ the part of its address after `#`, which no server is sent.

import { LESSON_TARGET } from "./lessons.js";

/**
 * @import { Settings } from "./protocol.js"
 * @typedef {object} State Whatever is `null` has its default.
 * @property {boolean} isInspecting
 * @property {string | null} source
 * @property {string | null} name Of the script.
 * @property {string | null} lesson
 * @property {Settings[]} sides One, or two to compare.
 * @property {string | null} pane
 * @property {string | null} string The text of the chosen string.
 */

export const TARGETS = new Map([
  [99, "React Native 0.88 and 0.89"],
  [98, "React Native 0.84 to 0.87"],
  [96, "React Native 0.73 to 0.83"],
  [89, "React Native 0.70"],
]);
export const DEFAULT_TARGET = 99;

/** The lowest limit among the browsers is a little above this. */
const MAX_ADDRESS_LENGTH = 1_000_000;

/** What the address need not say. @param {boolean} isLesson */
const usualTarget = (isLesson) => (isLesson ? LESSON_TARGET : DEFAULT_TARGET);

/** @param {string} hash */
export function readAddress(hash) {
  const fields = new Map();
  let isDamaged = false;
  // `URLSearchParams` would turn `a+b` into `a b`.
  for (const field of hash.replace(/^#/, "").split("&")) {
    const [key, ...value] = field.split("=");
    try {
      fields.set(key, decodeURIComponent(value.join("=")));
    } catch {
      isDamaged = true;
      fields.set(key, new URLSearchParams(`text=${value.join("=").replaceAll("+", "%2B")}`).get("text"));
    }
  }
  /** @param {string} suffix @returns {Settings} */
  const side = (suffix) => {
    const target = Number(fields.get(`target${suffix}`) ?? usualTarget(fields.has("lesson")));
    isDamaged ||= !TARGETS.has(target);
    const [optimize, debugInfo] = [fields.get(`opt${suffix}`) !== "0", fields.get(`debug${suffix}`) === "1"];
    return { target: TARGETS.has(target) ? target : DEFAULT_TARGET, optimize, debugInfo };
  };
  /** @param {string} key @returns {string | null} */
  const field = (key) => fields.get(key) ?? null;
  /** @type {State} */
  const state = {
    isInspecting: fields.has("inspect"),
    source: field("source"),
    name: field("name"),
    lesson: field("lesson"),
    sides: fields.has("target2") || fields.has("opt2") ? [side(""), side("2")] : [side("")],
    pane: field("pane"),
    string: field("string"),
  };
  return { state, isDamaged };
}

/** A script that is too long for an address is left out, and `isWhole` says so. @param {State} state */
export function writeAddress({ isInspecting, source, name, lesson, sides, pane, string }) {
  const settings = sides.flatMap(({ target, optimize, debugInfo }, index) => {
    const suffix = index ? "2" : "";
    return [
      encode(`target${suffix}`, index || target !== usualTarget(lesson !== null) ? String(target) : null),
      encode(`opt${suffix}`, optimize ? null : "0"),
      encode(`debug${suffix}`, debugInfo ? "1" : null),
    ];
  });
  const rest = [encode("lesson", lesson), ...settings, encode("pane", pane), isInspecting ? "inspect" : ""];
  /** @param {string[]} fields */
  const join = (fields) => `#${fields.filter(Boolean).join("&")}`;
  if ((source?.length ?? 0) <= MAX_ADDRESS_LENGTH) {
    const hash = join([encode("source", source), encode("name", name), ...rest, encode("string", string)]);
    if (hash.length <= MAX_ADDRESS_LENGTH) return { hash, isWhole: true };
  }
  return { hash: join(rest), isWhole: false };
}

/** Half a surrogate pair has no encoding. @param {string} key @param {string | null} value */
const encode = (key, value) => (value === null ? "" : `${key}=${encodeURIComponent(value.toWellFormed())}`);
