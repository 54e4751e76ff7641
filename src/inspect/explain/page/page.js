// The JSON that page.rs wrote in; the page's panes out, with one string lit up in all of them.
// The user's text only ever becomes text nodes: nothing here parses HTML.
// @ts-check
"use strict";

/**
 * @typedef {string | [text: string, id: number]} Part Plain text, or the spelling of a string.
 * @typedef {[place: string, parts: Part[], note: Part[]]} Line
 * @typedef {{is_complete: boolean, lines: Line[]}} Listing Every line, or a few for each string.
 * @typedef {[label: string, kind: number, uses: number, bid: number, hash: number | null,
 *   offset: number, length: number, isUtf16: boolean, why: number[]]} Row
 * @typedef {object} Data
 * @property {string} title
 * @property {number} target
 * @property {number} selected
 * @property {Row[]} strings By ID. `why` indexes `sentences`: kind, tier, ID, entry, then opcodes.
 * @property {string[]} sentences
 * @property {Listing} source
 * @property {Listing} ir
 * @property {Listing} code
 * @property {string} storage In hexadecimal.
 * @property {{name: string, bytes: number, contents: string, is_of_strings: boolean}[]} sections
 * @property {[name: string, figure: string, parts: string][]} figures
 */

const KINDS = ["string", "identifier", "predefined"];
const STAGES = /** @type {const} */ (["source", "ir", "code"]);
/** The first page is then exactly the short tier. */
const ROWS_PER_PAGE = 256;
/** Storage of more strips than this is drawn only around the selected string. */
const MAX_STRIPS = 24;
/** How many strings are stacked under one character, apart from the selected one. */
const MAX_LANES = 6;

/** @param {string} id */
const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));
/** @param {number} value */
const number = (value) => value.toLocaleString("en-US");

/** @type {Data} */
const data = JSON.parse(byId("data").textContent ?? "");
const storage = Uint8Array.from({ length: data.storage.length / 2 }, (_, at) =>
  parseInt(data.storage.slice(2 * at, 2 * at + 2), 16),
);
const strings = data.strings.map(([label, kind, uses, bid, hash, start, length, isUtf16, why], id) => {
  const unitSize = isUtf16 ? 2 : 1;
  const tier = id < 2 ** 8 ? "short" : id < 2 ** 16 ? "regular" : "long";
  const end = start + length * unitSize;
  return { id, label, kind: KINDS[kind], tier, uses, bid, hash, start, end, length, unitSize, why };
});
/** @typedef {(typeof strings)[number]} Entry */

const find = /** @type {HTMLInputElement} */ (byId("find"));
let selected = strings[data.selected];
/** The rows that the search lets through. */
let found = strings;
let page = 0;
/** @type {string[] | undefined} By ID. They are read from the storage for the first search. */
let texts;

/**
 * @param {string} tag
 * @param {string} className
 * @param {...(Node | string)} children
 */
function element(tag, className, ...children) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

/** Something to click that stands for a string. @param {string} text @param {number} id */
function mark(text, id) {
  const made = element("span", `mark ${strings[id].kind}`, text);
  made.dataset.id = String(id);
  return made;
}

/** @param {number} at @param {number} unitSize */
function unitAt(at, unitSize) {
  return String.fromCharCode(unitSize === 2 ? storage[at] | (storage[at + 1] << 8) : storage[at]);
}

/** Reads a string as the VM does, from its offset and its length. @param {Entry} entry */
function textOf({ start, end, unitSize }) {
  let text = "";
  for (let at = start; at < end; at += unitSize) text += unitAt(at, unitSize);
  return text;
}

// The source, the IR and the instructions

/** @param {(typeof STAGES)[number]} stage */
function drawLines(stage) {
  const { is_complete, lines } = data[stage];
  /** @param {Part} part */
  const isSelected = (part) => typeof part !== "string" && part[1] === selected.id;
  /** @param {Part} part */
  const node = (part) => (typeof part === "string" ? part : mark(...part));
  const shown = is_complete ? lines : lines.filter(([, parts]) => parts.some(isSelected));
  const rows = shown.map(([place, parts, note]) => {
    const cells = [element("span", "place", place), element("span", "", ...parts.map(node))];
    return element("div", "line", ...cells, element("span", "note", ...note.map(node)));
  });
  const width = shown.reduce((most, [place]) => Math.max(most, place.length), 0);
  byId(stage).style.setProperty("--place-width", `${width}ch`);
  byId(stage).replaceChildren(...rows);
  if (!is_complete) {
    byId(`${stage}-note`).textContent = `first ${shown.length} for this string`;
    if (!rows.length) byId(stage).append(element("p", "empty", "The compiler made this string."));
  }
}

// The table

function drawTable() {
  const first = page * ROWS_PER_PAGE;
  const rows = found.slice(first, first + ROWS_PER_PAGE).map(tableRow);
  byId("table").replaceChildren(...(rows.length ? rows : [element("p", "empty", "No string matches.")]));
  byId("pager").hidden = found.length <= ROWS_PER_PAGE;
  byId("page").textContent = `${number(first + 1)} to ${number(first + rows.length)} of ${number(found.length)}`;
  byId("earlier").toggleAttribute("disabled", page === 0);
  byId("later").toggleAttribute("disabled", first + rows.length === found.length);
}

/** @param {Entry} entry */
function tableRow({ id, kind, tier, uses, bid, label }) {
  const cells = [id, kind, tier, uses, bid, label].map((cell) => element("span", "", String(cell)));
  const row = element("div", `row ${kind}`, ...cells);
  Object.assign(row, { id: `row-${id}`, role: "option" }).dataset.id = String(id);
  return row;
}

function search() {
  const known = (texts ??= strings.map(textOf));
  found = strings.filter(({ id }) => known[id].includes(find.value));
  page = 0;
  drawTable();
  const best = found.find(({ id }) => known[id] === find.value && find.value);
  const kept = found.includes(selected) ? selected : found[0];
  if (kept) select(best ?? kept);
}

// The storage

/** The bytes of each encoding, UTF-16 first, cut into strips that fit the pane. */
function strips() {
  return [2, 1].flatMap((unitSize) => {
    const entries = strings.filter((entry) => entry.unitSize === unitSize && entry.length > 0);
    const start = entries.reduce((least, entry) => Math.min(least, entry.start), storage.length);
    const end = entries.reduce((most, entry) => Math.max(most, entry.end), start);
    const cells = unitSize === 2 ? 16 : 24;
    const size = cells * unitSize;
    return Array.from({ length: Math.ceil((end - start) / size) }, (_, index) => {
      const from = start + index * size;
      return { start: from, end: Math.min(from + size, end), unitSize, cells };
    });
  });
}
const allStrips = strips();
/** @typedef {(typeof allStrips)[number]} Strip */

/** @param {{start: number, end: number}} a @param {{start: number, end: number}} b */
const overlap = (a, b) => Math.max(a.start, b.start) < Math.min(a.end, b.end);

function drawStorage() {
  const home = allStrips.findIndex((strip) => strip.end > selected.start);
  const first = allStrips.length > MAX_STRIPS ? Math.max(0, home - 1) : 0;
  const shown = allStrips.slice(first, first + MAX_STRIPS);
  const range = { start: shown[0]?.start ?? 0, end: shown.at(-1)?.end ?? 0 };
  const near = strings.filter((entry) => overlap(entry, range));
  byId("storage").replaceChildren(...shown.map((strip) => drawStrip(strip, near)));
}

/** @param {Strip} strip @param {Entry[]} near */
function drawStrip(strip, near) {
  const entries = near.filter((entry) => overlap(entry, strip));
  const drawn = element("div", "strip", element("span", "offset", String(strip.start)));
  drawn.style.setProperty("--cells", String(strip.cells));
  for (let at = strip.start; at < strip.end; at += strip.unitSize) {
    drawn.append(cell(at, strip.unitSize, entries));
  }
  /** @type {Entry[][]} */
  const lanes = [];
  for (const entry of entries.sort((a, b) => b.length - a.length)) {
    let lane = lanes.findIndex((taken) => !taken.some((other) => overlap(other, entry)));
    if (lane < 0 && (lanes.length < MAX_LANES || entry === selected)) lane = lanes.push([]) - 1;
    if (lane < 0) continue;
    lanes[lane].push(entry);
    drawn.append(bar(entry, strip, lane));
  }
  return drawn;
}

/** @param {number} at @param {number} unitSize @param {Entry[]} entries */
function cell(at, unitSize, entries) {
  const unit = unitAt(at, unitSize);
  const isHidden = unit !== " " && /[\p{C}\p{Z}\p{M}]/u.test(unit);
  const code = unit.charCodeAt(0).toString(16).padStart(2 * unitSize, "0");
  const owners = entries.filter(({ start, end }) => start <= at && at < end);
  const made = element("span", isHidden ? "cell escaped" : "cell", isHidden ? code : unit);
  made.classList.toggle("shared", owners.length > 1);
  made.classList.toggle("lit", owners.includes(selected));
  return made;
}

/** @param {Entry} entry @param {Strip} strip @param {number} lane */
function bar(entry, strip, lane) {
  /** Grid lines count from 1, and the offset has the first column. @param {number} byte */
  const column = (byte) => 2 + (Math.min(Math.max(byte, strip.start), strip.end) - strip.start) / strip.unitSize;
  const made = mark(entry.label.slice(1).replace(/"(…?)$/, "$1"), entry.id);
  made.style.gridArea = `${lane + 2} / ${column(entry.start)} / auto / ${column(entry.end)}`;
  made.title = `ID ${entry.id}: ${entry.label}`;
  made.classList.toggle("from-earlier", entry.start < strip.start);
  made.classList.toggle("goes-on", entry.end > strip.end);
  return made;
}

// The selection

function drawWhy() {
  const { id, label, hash, start, length, why } = selected;
  const [kind, tier, group, entry, ...opcodes] = why.map((index) => data.sentences[index]);
  const hashed = hash === null ? "" : ` Its hash is ${hash.toString(16).padStart(8, "0")}.`;
  const topics = {
    Kind: [kind + hashed],
    Tier: [tier],
    ID: [group],
    Opcodes: opcodes,
    Storage: [`Offset ${number(start)}, length ${number(length)}. ${entry}`],
  };
  const items = Object.entries(topics).flatMap(([topic, sentences]) => [
    element("dt", "", topic),
    ...sentences.map((sentence) => element("dd", "", sentence)),
  ]);
  byId("chosen").replaceChildren("Why", element("code", "", label), `has ID ${id}`);
  byId("why").replaceChildren(...items);
}

function lightUp() {
  for (const node of document.querySelectorAll("[data-id]")) {
    const isLit = node.getAttribute("data-id") === String(selected.id);
    node.classList.toggle("lit", isLit);
    if (node.role === "option") node.ariaSelected = String(isLit);
  }
  byId("table").setAttribute("aria-activedescendant", `row-${selected.id}`);
}

/** Scrolls one pane, and not the page, unless something lit is in sight. @param {HTMLElement} pane */
function reveal(pane) {
  const frame = pane.getBoundingClientRect();
  const boxes = [...pane.querySelectorAll(".lit[data-id]")].map((it) => it.getBoundingClientRect());
  const inSight = boxes.find((box) => box.top >= frame.top && box.bottom <= frame.bottom);
  const box = inSight ?? boxes[0];
  if (!box) return;
  if (!inSight) pane.scrollTop += box.top - frame.top - frame.height / 3;
  if (box.left < frame.left || box.left > frame.right - 40) {
    pane.scrollLeft += box.left - frame.left - frame.width / 2;
  }
}

/** @param {Entry} entry */
function select(entry) {
  selected = entry;
  if (!found.includes(entry)) [find.value, found, page] = ["", strings, -1];
  turnTo(Math.floor(found.indexOf(entry) / ROWS_PER_PAGE));
  STAGES.filter((stage) => !data[stage].is_complete).forEach(drawLines);
  drawStorage();
  drawWhy();
  lightUp();
  [...STAGES, "table", "storage"].map(byId).forEach(reveal);
}

/** @param {number} wanted */
function turnTo(wanted) {
  if (wanted === page) return;
  page = wanted;
  drawTable();
  lightUp();
  byId("table").scrollTop = 0;
}

/** @param {KeyboardEvent} event */
function onKey(event) {
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  const isTyping = event.target === find;
  const arrows = { ArrowDown: 1, ArrowUp: -1, PageDown: 10, PageUp: -10 };
  /** @type {Record<string, number>} */
  const steps = isTyping ? arrows : { j: 1, k: -1 };
  if (event.target === byId("table")) Object.assign(steps, arrows, { Home: -Infinity, End: Infinity });

  if (event.key in steps && found.length) {
    const index = found.indexOf(selected) + steps[event.key];
    select(found[Math.min(Math.max(index, 0), found.length - 1)]);
  } else if (event.key === (isTyping ? "Enter" : "/")) {
    (isTyping ? byId("table") : find).focus();
  } else {
    return;
  }
  event.preventDefault();
}

// What never changes

function drawHeader() {
  document.title = `The strings of ${data.title}`;
  byId("title").textContent = data.title;
  byId("summary").textContent = `HBC ${data.target}.`;
  for (const [name, figure, parts] of data.figures) {
    const item = element("div", "", element("dt", "", name), element("dd", "", figure));
    byId("figures").append(Object.assign(item, { title: parts }));
  }
  byId("table-note").textContent = `${number(strings.length)} in all`;
  const raw = strings.reduce((sum, { start, end }) => sum + end - start, 0);
  const sizes = `${number(raw)} bytes in ${number(storage.length)}`;
  byId("storage-note").textContent = `${sizes}; grey is shared`;
}

function drawFile() {
  let [total, ofStrings] = [0, 0];
  for (const { name, bytes, contents, is_of_strings } of data.sections) {
    const className = is_of_strings ? "of-strings" : "";
    const share = element("span", className, name);
    const item = element("li", className, `${name} `, element("b", "", number(bytes)));
    share.style.flexGrow = String(bytes);
    share.title = item.title = `${name}: ${contents}`;
    byId("bar").append(share);
    byId("sections").append(item);
    total += bytes;
    ofStrings += is_of_strings ? bytes : 0;
  }
  byId("file-note").textContent = `${number(total)} bytes, of which the string table takes ${number(ofStrings)}`;
}

drawHeader();
drawFile();
drawTable();
STAGES.forEach(drawLines);
select(selected);

document.addEventListener("keydown", onKey);
document.addEventListener("click", ({ target }) => {
  const id = target instanceof Element && target.closest("[data-id]")?.getAttribute("data-id");
  if (id) select(strings[Number(id)]);
});
find.addEventListener("input", search);
byId("earlier").addEventListener("click", () => turnTo(page - 1));
byId("later").addEventListener("click", () => turnTo(page + 1));
