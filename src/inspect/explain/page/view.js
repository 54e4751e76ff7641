// The stages of one compilation, with a string, a line or an instruction lit up in all of them.
// `explain --html` and the playground both show this view.

import { element, hit, isTaken, number, patchChildren, searchBox } from "../../web/dom.js";
import { KEY_STEPS, List } from "./list.js";
import { idsIn, mentions } from "./model.js";
import { drawFile, tellStory } from "./prose.js";
import { cutStrips, drawStorage, mark } from "./storage.js";

/**
 * @import { Entry, Line, Model, Part, Selection } from "./model.js"
 * @import { Strip } from "./storage.js"
 * @typedef {object} ViewOptions
 * @property {string} [prefix] For the IDs of its elements, where a page has two views.
 * @property {boolean} [hasSource] Whether it lists the source itself.
 * @property {(selection: Selection) => void} [onPick] Called when the user selects something in it.
 */

const STAGES = /** @type {const} */ (["source", "ir", "code"]);

export class StagesView {
  /** Its `data-pane` may name one pane, which then fills it. */
  root = element("div", "stages");
  /** @type {Selection} */
  selection = { string: null, line: 0, step: 0 };
  /** @type {Model | undefined} */
  #model;
  #options;
  #listings;
  #accumulator;
  #table;
  #find = searchBox("Find", "Find a string");
  #storage = element("div", "pane");
  /** @type {Strip[]} */
  #strips = [];
  #whyTitle = element("h2", "", "Why");
  #why = element("dl", "pane");
  #file = Object.assign(element("div", "pane"), { tabIndex: 0 });
  /** @type {Record<string, HTMLElement>} By pane, the words after its title. */
  #notes = {};
  /** @type {Set<number>} The IDs of the strings in the selected line. */
  #inLine = new Set();

  /** @param {ViewOptions} options */
  constructor(options) {
    this.#options = options;
    const { prefix = "", hasSource = false } = options;
    this.#listings = {
      source: this.#lineList(`${prefix}source`, "Source"),
      ir: this.#lineList(`${prefix}ir`, "IR"),
      code: this.#lineList(`${prefix}code`, "Instructions"),
    };
    this.#accumulator = this.#entryList(`${prefix}accumulator`, "Accumulator", (it) => [
      it.uses,
      ...it.bids,
      it.kind === "string" ? "no" : "yes",
    ]);
    this.#table = this.#entryList(`${prefix}table`, "Frozen table", (it) => [it.id, it.kind, it.tier]);
    Object.assign(this.#storage, { id: `${prefix}storage`, tabIndex: 0, role: "group", ariaLabel: "Packed storage" });
    Object.assign(this.#why, { id: `${prefix}why`, tabIndex: 0 });
    Object.assign(this.#whyTitle, { id: `${prefix}chosen`, ariaLive: "polite" });

    const tallies = drawHeadings({
      uses: "How often the IR mentions it",
      short: "Its bid: the bytes that an ID below 256 would save",
      regular: "Its bid: the bytes that an ID below 65,536 would save",
      "name?": "Whether any use names a property, which makes it an Identifier",
    });
    const rows = drawHeadings({ ID: "", kind: "", tier: "The ID takes 1, 2 or 4 bytes" });
    /** @param {string} text */
    const column = (text) => element("small", "column", text);
    if (hasSource) this.#addPane("source", ["1", "Source"], this.#listings.source.pane);
    this.#addPane("ir", ["2", "IR", column("is_id_operand")], this.#listings.ir.pane);
    this.#addPane("accumulator", ["3", "Accumulator"], tallies, this.#accumulator.pane);
    this.#addPane("table", ["4", "Frozen table", this.#find], rows, this.#table.pane);
    this.#addPane("code", ["5", "Instructions", column("bytes, with the [ID]")], this.#listings.code.pane);
    this.#addPane("storage", ["6", "Storage"], this.#storage);
    this.root.append(element("section", "card why", this.#whyTitle, this.#why));
    this.#addPane("file", ["7", "File"], this.#file);

    this.#find.addEventListener("input", () => this.#search());
    this.#find.addEventListener("keydown", (event) => this.#onSearchKey(event));
    for (const pane of [this.#storage, this.#why]) {
      pane.addEventListener("click", (event) => {
        const string = this.#markAt(event);
        if (string) this.#pick({ string, line: 0, step: 0 });
      });
    }
  }

  get model() {
    if (!this.#model) throw new Error("nothing is shown yet");
    return this.#model;
  }

  /** @param {Model} model @param {Selection} selection */
  show(model, selection) {
    this.#model = model;
    const { data, strings } = model;
    for (const stage of STAGES) {
      this.#notes[stage]?.replaceChildren();
      if (data[stage]?.is_complete) this.#list(stage, data[stage].lines, "The script is empty.");
    }
    this.#accumulator.replace(
      data.arrivals.map((id) => strings[id]),
      "",
    );
    this.#table.replace(model.containing(this.#find.value), "No string matches.");
    this.#strips = cutStrips(model);
    const file = drawFile(model);
    patchChildren(this.#file, file.parts);
    this.#notes.file.textContent = file.note;
    this.#notes.accumulator.textContent = "bids, in order of first use";
    this.#notes.table.textContent = `${number(strings.length)} in all`;
    this.#notes.storage.textContent = `${number(model.rawBytes)} bytes in ${number(model.storageBytes)}; grey is shared`;
    this.select(selection);
  }

  /** @param {Selection} selection */
  select(selection) {
    const { string, line, step } = (this.selection = selection);
    const model = this.model;
    this.#inLine = new Set(model.linesFrom("code", line).flatMap(idsIn));

    /** @type {((it: Line) => boolean)[]} */
    const [isStep, isLine, hasString] = [
      (it) => step > 0 && it[4] === step,
      (it) => line > 0 && it[3] === line,
      (it) => string !== null && mentions(it, string),
    ];
    for (const stage of STAGES) {
      const listing = model.data[stage];
      if (listing && !listing.is_complete) this.#listSample(stage, listing.lines.filter(string ? hasString : isLine));
      this.#listings[stage].follow(isStep, (it) => isLine(it) && hasString(it), isLine, hasString);
    }
    if (string && !this.#table.items.includes(string)) {
      this.#find.value = "";
      this.#table.replace(model.strings, "");
    }
    for (const list of [this.#accumulator, this.#table]) {
      list.follow(
        (it) => it === string,
        (it) => this.#inLine.has(it.id),
      );
    }

    const { title, items } = tellStory(model, selection);
    this.#whyTitle.replaceChildren(...title);
    this.#whyTitle.className = string ? "lit" : "in-line";
    patchChildren(this.#why, items);
    const [firstInLine] = this.#inLine;
    const strips = drawStorage(model, this.#strips, string, string ?? model.strings[firstInLine]);
    for (const strip of strips) this.#paintMarks(strip, this.#inLine);
    patchChildren(this.#storage, strips);
    this.revealStorage();
  }

  /** Scrolls the storage, and not the page, to what is lit. */
  revealStorage() {
    const pane = this.#storage;
    const bar = pane.querySelector(".mark.lit") ?? pane.querySelector(".mark.in-line");
    if (!bar?.parentElement) return;
    const { offsetTop, offsetHeight } = bar.parentElement;
    const lowest = offsetTop + offsetHeight + 4 - pane.clientHeight;
    pane.scrollTop = Math.min(Math.max(pane.scrollTop, lowest), offsetTop - 4);
  }

  /** `j` and `k` step through the strings, and `/` searches them. @param {KeyboardEvent} event */
  onShortcut(event) {
    if (isTaken(event) || !this.#model) return;
    if (event.key === "j" || event.key === "k") this.#stepString(event.key === "j" ? 1 : -1);
    else if (event.key === "/") this.#find.focus();
    else return;
    event.preventDefault();
  }

  /** @param {string} name @param {[string, string, ...Node[]]} heading @param {...Node} contents */
  #addPane(name, [ordinal, title, ...extras], ...contents) {
    this.#notes[name] = element("small", "");
    const heading = element("h2", "", element("b", "", ordinal), title, this.#notes[name], ...extras);
    this.root.append(element("section", `card ${name}`, heading, ...contents));
  }

  /** @param {Selection} selection */
  #pick(selection) {
    this.select(selection);
    this.#options.onPick?.(selection);
  }

  /** @param {Event} event */
  #markAt(event) {
    const id = hit(event, ".mark")?.dataset.id;
    return id ? this.model.strings[Number(id)] : null;
  }

  /** @param {HTMLElement} parent @param {Set<number>} [inLine] */
  #paintMarks(parent, inLine) {
    for (const node of parent.getElementsByClassName("mark")) {
      const id = Number(node.getAttribute("data-id"));
      node.classList.toggle("lit", id === this.selection.string?.id);
      if (inLine?.has(id)) node.classList.add("in-line");
    }
  }

  // The source, the IR and the instructions

  /** @param {string} id @param {string} label @returns {List<Line>} */
  #lineList(id, label) {
    /** @param {Part} part */
    const node = (part) => (typeof part === "string" ? part : mark(part[0], this.model.strings[part[1]]));
    return new List(id, label, {
      draw: ([place, parts, note]) => {
        const [text, aside] = [element("span", "", ...parts.map(node)), element("span", "note", ...note.map(node))];
        const isHeader = note.length > 0 && parts[0] === "function ";
        return element("div", isHeader ? "line head" : "line", element("span", "place", place), text, aside);
      },
      paint: (row, [, , , line, step]) => {
        row.classList.toggle("in-line", line > 0 && line === this.selection.line);
        row.ariaSelected = String(step > 0 && step === this.selection.step);
        this.#paintMarks(row);
      },
      pick: (item, event) => {
        const [, , , line, step] = item;
        this.#pick({ string: this.#markAt(event) ?? this.#stringOf(item), line, step });
      },
    });
  }

  /** The string that is picked along with a line. @param {Line} item */
  #stringOf(item) {
    const isWholeSourceLine = item[4] === 0 && this.model.data.source?.is_complete;
    if (isWholeSourceLine) return null;
    const { string } = this.selection;
    return string && mentions(item, string) ? string : (this.model.strings[idsIn(item)[0]] ?? null);
  }

  /** @param {(typeof STAGES)[number]} stage @param {Line[]} lines @param {string} whenEmpty */
  #list(stage, lines, whenEmpty) {
    const list = this.#listings[stage];
    const width = lines.reduce((most, [place]) => Math.max(most, place.length), 0);
    list.pane.style.setProperty("--place-width", `${width}ch`);
    list.replace(lines, whenEmpty);
  }

  /** A large script keeps only a few lines for each string. @param {(typeof STAGES)[number]} stage @param {Line[]} lines */
  #listSample(stage, lines) {
    const { items } = this.#listings[stage];
    const isSame = lines.length > 0 && lines.length === items.length && lines.every((it, at) => it === items[at]);
    const { string } = this.selection;
    const whenEmpty = string
      ? "The compiler made this string."
      : "The script is large, so only the first uses of each string are kept. Choose a string.";
    if (!isSame) this.#list(stage, lines, whenEmpty);
    this.#notes[stage].textContent = string ? "only the first uses of this string" : "a sample for this line";
  }

  // The accumulator and the table

  /**
   * @param {string} id
   * @param {string} label
   * @param {(entry: Entry) => (string | number)[]} cells Those before the text.
   * @returns {List<Entry>}
   */
  #entryList(id, label, cells) {
    return new List(id, label, {
      draw: (entry) => {
        const spans = [...cells(entry), entry.label].map((cell) => element("span", "", String(cell)));
        return element("div", `row ${entry.kind}`, ...spans);
      },
      paint: (row, entry) => {
        row.ariaSelected = String(entry === this.selection.string);
        row.classList.toggle("in-line", this.#inLine.has(entry.id));
      },
      pick: (string) => this.#pick({ string, line: 0, step: 0 }),
    });
  }

  #search() {
    if (!this.#model) return;
    const text = this.#find.value;
    const found = this.model.containing(text);
    this.#table.replace(found, "No string matches.");
    const kept = found.find((entry) => entry === this.selection.string);
    const string = (text ? this.model.withText(text) : undefined) ?? kept ?? found.at(0);
    if (string) this.#pick({ string, line: 0, step: 0 });
    else this.#table.follow();
  }

  /** @param {KeyboardEvent} event */
  #onSearchKey(event) {
    if (event.key === "Enter") this.#table.pane.focus();
    else if (Number.isFinite(KEY_STEPS[event.key])) this.#stepString(KEY_STEPS[event.key]);
    else return;
    event.preventDefault();
  }

  /** @param {number} step */
  #stepString(step) {
    const { items } = this.#table;
    const index = items.findIndex((entry) => entry === this.selection.string) + step;
    const string = items.at(Math.min(Math.max(index, 0), items.length - 1));
    if (string) this.#pick({ string, line: 0, step: 0 });
  }
}

/** @param {Record<string, string>} columns Each name, with its tooltip. */
function drawHeadings(columns) {
  const cells = Object.entries({ ...columns, text: "" }).map(([name, title]) =>
    Object.assign(element("span", "", name), { title }),
  );
  return Object.assign(element("div", "row headings", ...cells), { ariaHidden: "true" });
}
