// A model in; its storage out, as rows of characters with a bar under them for each string.

import { element } from "../../web/dom.js";

/**
 * @import { Entry, Model } from "./model.js"
 * @typedef {{start: number, end: number, unitSize: number, cells: number}} Strip
 */

/** Storage of more strips than this is drawn only around one string. */
const MAX_STRIPS = 16;
/** How many strings are stacked under one character, apart from that one. */
const MAX_LANES = 6;

/** Something to click that stands for a string. @param {string} text @param {Entry} entry */
export function mark(text, entry) {
  const made = element("span", `mark ${entry.kind}`, text);
  made.dataset.id = String(entry.id);
  return made;
}

/** @param {{start: number, end: number}} a @param {{start: number, end: number}} b */
const overlap = (a, b) => Math.max(a.start, b.start) < Math.min(a.end, b.end);

/** The bytes of each encoding, UTF-16 first, cut into strips. @param {Model} model @returns {Strip[]} */
export function cutStrips({ strings, storageBytes }) {
  return [2, 1].flatMap((unitSize) => {
    const entries = strings.filter((entry) => entry.unitSize === unitSize && entry.length > 0);
    const start = entries.reduce((least, entry) => Math.min(least, entry.start), storageBytes);
    const end = entries.reduce((most, entry) => Math.max(most, entry.end), start);
    const cells = unitSize === 2 ? 12 : 24;
    const bytes = cells * unitSize;
    return Array.from({ length: Math.ceil((end - start) / bytes) }, (_, index) => {
      const from = start + index * bytes;
      return { start: from, end: Math.min(from + bytes, end), unitSize, cells };
    });
  });
}

/**
 * @param {Model} model
 * @param {Strip[]} strips
 * @param {Entry | null} selected
 * @param {Entry | undefined} around
 */
export function drawStorage(model, strips, selected, around) {
  const home = strips.findIndex((strip) => strip.end > (around?.start ?? 0));
  const first = strips.length > MAX_STRIPS ? Math.max(0, home - 1) : 0;
  const shown = strips.slice(first, first + MAX_STRIPS);
  const range = { start: shown[0]?.start ?? 0, end: shown.at(-1)?.end ?? 0 };
  const near = model.strings.filter((entry) => overlap(entry, range));
  const drawn = shown.map((strip) => drawStrip(model, strip, near, selected));
  if (shown.length === strips.length) return drawn;
  return [...drawn, element("p", "empty", "Only the storage around the chosen string is drawn.")];
}

/** @param {Model} model @param {Strip} strip @param {Entry[]} near @param {Entry | null} selected */
function drawStrip(model, strip, near, selected) {
  const entries = near.filter((entry) => overlap(entry, strip));
  const drawn = element("div", "strip", element("span", "offset", String(strip.start)));
  drawn.style.setProperty("--cells", String(strip.cells));
  for (let at = strip.start; at < strip.end; at += strip.unitSize) {
    const owners = entries.filter(({ start, end }) => start <= at && at < end);
    const cell = drawCell(model.unitAt(at, strip.unitSize), strip.unitSize);
    cell.classList.toggle("shared", owners.length > 1);
    cell.classList.toggle("lit", selected !== null && owners.includes(selected));
    drawn.append(cell);
  }
  /** @type {Entry[][]} */
  const lanes = [];
  for (const entry of entries.sort((a, b) => b.length - a.length)) {
    let lane = lanes.findIndex((taken) => !taken.some((other) => overlap(other, entry)));
    if (lane < 0 && (lanes.length < MAX_LANES || entry === selected)) lane = lanes.push([]) - 1;
    if (lane < 0) continue;
    lanes[lane].push(entry);
    drawn.append(drawBar(entry, strip, lane));
  }
  drawn.style.setProperty("--lanes", String(lanes.length));
  return drawn;
}

/** @param {string} unit @param {number} unitSize */
function drawCell(unit, unitSize) {
  const isHidden = unit !== " " && /[\p{C}\p{Z}\p{M}]/u.test(unit);
  const code = unit
    .charCodeAt(0)
    .toString(16)
    .padStart(2 * unitSize, "0");
  return element("span", isHidden ? "cell escaped" : "cell", isHidden ? code : unit);
}

/** @param {Entry} entry @param {Strip} strip @param {number} lane */
function drawBar(entry, strip, lane) {
  /** Grid lines count from 1, and the offset has the first column. @param {number} byte */
  const column = (byte) => 2 + (Math.min(Math.max(byte, strip.start), strip.end) - strip.start) / strip.unitSize;
  const made = mark(entry.label.slice(1).replace(/"(…?)$/, "$1"), entry);
  made.style.gridArea = `${lane + 2} / ${column(entry.start)} / auto / ${column(entry.end)}`;
  made.title = `ID ${entry.id}: ${entry.label}`;
  made.classList.toggle("from-earlier", entry.start < strip.start);
  made.classList.toggle("goes-on", entry.end > strip.end);
  return made;
}
