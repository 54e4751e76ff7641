// The JSON that page.rs wrote in; the strings and the storage, ready to be drawn, out.

/**
 * @typedef {string | [text: string, id: number]} Part Plain text, or the spelling of a string.
 * @typedef {[place: string, parts: Part[], note: Part[], line: number, step: number]} Line
 *   It comes from this line of the source and this IR instruction. For each, 0 is none.
 * @typedef {{is_complete: boolean, lines: Line[]}} Listing Every line, or a few for each string.
 * @typedef {[line: number, column: number, endLine: number, endColumn: number, id: number]} Span
 *   Lines and UTF-16 columns count from 0.
 * @typedef {[label: string, kind: number, uses: number, bids: [short: number, regular: number],
 *   hash: number | null, offset: number, length: number, isUtf16: boolean, why: number[]]} Row
 * @typedef {object} Data
 * @property {string} title
 * @property {number} target
 * @property {number} selected
 * @property {Row[]} strings By ID. `why` indexes `sentences`: kind, tier, ID, entry, then opcodes.
 * @property {number[]} arrivals The IDs, in the order that the accumulator first saw their strings.
 * @property {string[]} sentences
 * @property {Listing | null} source For a page with no editor.
 * @property {Span[]} spans For a page with one.
 * @property {Listing} ir
 * @property {Listing} code
 * @property {string} storage In hexadecimal.
 * @property {{name: string, bytes: number, contents: string, is_of_strings: boolean}[]} sections
 * @property {[name: string, figure: string, parts: string][]} figures
 */

/**
 * @typedef {ReturnType<typeof readEntry>} Entry
 * @typedef {{string: Entry | null, line: number, step: number}} Selection
 */

export const KINDS = ["string", "identifier", "predefined"];

/** @param {Row} row @param {number} id */
function readEntry([label, kind, uses, bids, hash, start, length, isUtf16, why], id) {
  const unitSize = isUtf16 ? 2 : 1;
  const tier = id < 2 ** 8 ? "short" : id < 2 ** 16 ? "regular" : "long";
  const end = start + length * unitSize;
  return { id, label, kind: KINDS[kind], tier, uses, bids, hash, start, end, length, unitSize, why };
}

/** The IDs of the strings in a line. @param {Line} line */
export const idsIn = ([, parts]) => parts.filter((part) => typeof part !== "string").map(([, id]) => id);

/** @param {Line} line @param {Entry} entry */
export const mentions = (line, entry) => line[1].some((part) => part[1] === entry.id);

export class Model {
  /** @type {string[] | undefined} By ID. They are read from the storage for the first search. */
  #texts;

  /** @param {Data} data */
  constructor(data) {
    this.data = data;
    this.strings = data.strings.map(readEntry);
    this.storageBytes = data.storage.length / 2;
    this.rawBytes = this.strings.reduce((sum, { start, end }) => sum + end - start, 0);
    this.fileBytes = data.sections.reduce((sum, { bytes }) => sum + bytes, 0);
  }

  /** @param {number} at @param {number} unitSize */
  unitAt(at, unitSize) {
    /** @param {number} index */
    const byte = (index) => parseInt(this.data.storage.slice(2 * index, 2 * index + 2), 16);
    return String.fromCharCode(unitSize === 2 ? byte(at) | (byte(at + 1) << 8) : byte(at));
  }

  /** Reads a string as the VM does, from its offset and its length. @param {Entry} entry */
  textOf({ start, end, unitSize }) {
    let text = "";
    for (let at = start; at < end; at += unitSize) text += this.unitAt(at, unitSize);
    return text;
  }

  /** @param {string} text */
  withText(text) {
    return this.strings.find((entry) => entry.length === text.length && this.textOf(entry) === text);
  }

  /** @param {string} text */
  containing(text) {
    if (!text) return this.strings;
    const texts = (this.#texts ??= this.strings.map((entry) => this.textOf(entry)));
    return this.strings.filter(({ id }) => texts[id].includes(text));
  }

  /** What a line of the source became. @param {"ir" | "code"} stage @param {number} line */
  linesFrom(stage, line) {
    return line ? this.data[stage].lines.filter((it) => it[3] === line) : [];
  }
}
