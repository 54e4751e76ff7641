// A model and a selection in; the words about the selection, and about the file, out.

import { counted, element, number } from "../../web/dom.js";
import { idsIn } from "./model.js";
import { mark } from "./storage.js";

/**
 * @import { Entry, Line, Model, Selection } from "./model.js"
 * @typedef {{title: (Node | string)[], topics: Record<string, (Node | string)[]>}} Story
 */

const MAX_LISTED_STRINGS = 40;

/** @param {Model} model @param {Selection} selection */
export function tellStory(model, { string, line }) {
  const { title, topics } = string ? aboutString(model, string) : aboutLine(model, line);
  const items = Object.entries(topics).flatMap(([topic, sentences]) =>
    sentences.length ? [element("dt", "", topic), ...sentences.map((it) => element("dd", "", it))] : [],
  );
  return { title, items };
}

/** @param {Model} model @param {Entry} entry @returns {Story} */
function aboutString(model, { id, label, hash, start, length, why }) {
  const [kind, tier, group, entry, ...opcodes] = why.map((index) => model.data.sentences[index]);
  const hashed = hash === null ? "" : ` Its hash is ${hash.toString(16).padStart(8, "0")}.`;
  return {
    title: ["Why", element("code", "", label), `has ID ${id}`],
    topics: {
      Kind: [kind + hashed],
      Tier: [tier],
      Opcodes: opcodes,
      Storage: [`Offset ${number(start)}, length ${number(length)}. ${entry}`],
      ID: [group],
    },
  };
}

/** @param {Model} model @param {number} line @returns {Story} */
function aboutLine(model, line) {
  const hint = ["Choose a string to see why it got its kind, its ID and its opcodes."];
  if (!line) return { title: ["Made by the compiler"], topics: { Next: hint } };
  const code = model.linesFrom("code", line);
  const entries = [...new Set(code.flatMap(idsIn))].map((id) => model.strings[id]);
  const marks = entries.slice(0, MAX_LISTED_STRINGS).flatMap((entry) => [mark(entry.label, entry), " "]);
  const more = entries.length > MAX_LISTED_STRINGS ? "…" : "";
  return {
    title: [`What line ${line} became`],
    topics: {
      Code: [
        model.data.code.is_complete
          ? weigh(code)
          : "The script is large, so only the first uses of each string are kept.",
      ],
      Strings: entries.length ? [element("code", "", ...marks, more)] : [],
      Next: hint,
    },
  };
}

/** @param {Line[]} code */
function weigh(code) {
  // An instruction's note is its bytes. The other lines are headers and the contents of literals.
  const notes = code.map(([, , note]) => note.map((part) => (typeof part === "string" ? part : part[0])).join(""));
  const sizes = notes.filter((note) => /^[\da-f [\]]+$/.test(note)).map((note) => note.split(" ").length);
  if (!sizes.length) return "No instruction comes from this line.";
  const bytes = sizes.reduce((sum, it) => sum + it, 0);
  return `${counted(sizes.length, "instruction")}, which ${sizes.length === 1 ? "takes" : "take"} ${counted(bytes, "byte")}.`;
}

/** The sections as a bar and as a list. @param {Model} model */
export function drawFile({ data, fileBytes }) {
  const [bar, list] = [element("div", "bar"), element("ul", "sections")];
  bar.ariaHidden = "true";
  let ofStrings = 0;
  for (const { name, bytes, contents, is_of_strings } of data.sections) {
    const className = is_of_strings ? "of-strings" : "";
    const share = element("span", className, name);
    const item = element("li", className, element("span", "", name), " ", element("b", "", number(bytes)));
    item.append(element("small", "", contents));
    share.style.flexGrow = String(bytes);
    share.title = item.title = `${name}, ${counted(bytes, "byte")}: ${contents}`;
    bar.append(share);
    list.append(item);
    ofStrings += is_of_strings ? bytes : 0;
  }
  return {
    parts: [bar, list],
    note: `${number(fileBytes)} bytes, of which the string table takes ${number(ofStrings)}`,
  };
}
