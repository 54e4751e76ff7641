// The Write mode: keeps the editor and one or two sides showing the same script and selection.

import { button, byId, element, size } from "../../src/inspect/web/dom.js";
import { Editor } from "./editor.js";
import { drawLesson } from "./lesson-card.js";
import { LESSONS, LESSON_TARGET, WELCOME } from "./lessons.js";
import { notify } from "./notice.js";
import { failed } from "./protocol.js";
import { Side } from "./side.js";

/**
 * @import { Model, Selection } from "../../src/inspect/explain/page/model.js"
 * @import { State } from "./address.js"
 * @import { Lesson } from "./lessons.js"
 * @import { Reply } from "./protocol.js"
 * @typedef {{text: string | null, line: number}} Choice A selection that any compilation can show.
 */

/** What the command calls a script that has no name. */
const DEFAULT_NAME = "bundle.js";
const MAX_SOURCE_BYTES = 32e6;
const TOO_LARGE = `the playground takes scripts of up to ${size(MAX_SOURCE_BYTES)}: use the minihbc command`;
/** A larger script waits for a real pause in the typing. */
const MAX_EAGER_LENGTH = 20_000;
const PAUSE_MILLISECONDS = 300;

const PANES = {
  all: "All",
  ir: "IR",
  accumulator: "Accumulator",
  table: "Table",
  code: "Instructions",
  storage: "Storage",
  file: "File",
};
/** As in style.css. */
const NARROW = matchMedia("(max-width: 1099px)");

export class Write {
  #editor = new Editor(byId("editor"), { onEdit: () => this.#onEdit(), onMove: () => this.#onMove() });
  #allSides = ["", "second-"].map((prefix, index) => {
    /** @type {Side} */
    const side = new Side(prefix, { onChange: () => this.#compile(), onPick: (it) => this.#onPick(side, it) });
    side.root.ariaLabel = index ? "Second result" : "Result";
    return side;
  });
  #sides = this.#allSides.slice(0, 1);
  #tabs = Object.entries(PANES).map(([pane, label]) => ({ pane, tab: button("", label, () => this.#showPane(pane)) }));
  #lessonMenu = /** @type {HTMLSelectElement} */ (byId("lessons"));
  #onStateChange;
  #onReplace;

  #name = DEFAULT_NAME;
  /** @type {{text: string, bytes: Blob | string} | null} Until the first edit, with its own line ends and encoding. */
  #opened = null;
  /** Whether the address can do without the source. */
  #isBuiltIn = true;
  /** @type {Lesson | null} */
  #lesson = null;
  /** @type {string | null} */
  #pane = null;
  /** @type {Choice} */
  #choice = { text: null, line: 0 };
  /** Whether the selection goes where the cursor goes, and not the other way round. */
  #followsCursor = false;
  #pauseTimer = 0;

  /** @param {() => void} onStateChange @param {() => void} onReplace Called before another script takes this one's place. */
  constructor(onStateChange, onReplace) {
    this.#onStateChange = onStateChange;
    this.#onReplace = onReplace;
    byId("sides").append(...this.#allSides.map((side) => side.root));
    byId("panes").append(...this.#tabs.map(({ tab }) => tab));
    const options = LESSONS.map(({ id, title }, index) => new Option(`Lesson ${index + 1} · ${title}`, id));
    this.#lessonMenu.append(new Option("Take a lesson…", ""), ...options);
    this.#lessonMenu.addEventListener("change", () =>
      this.#openLesson(LESSONS.find((it) => it.id === this.#lessonMenu.value)),
    );
    byId("compare").addEventListener("click", () => this.#toggleCompare());
    NARROW.addEventListener("change", () => this.#showPane(this.#pane));
  }

  /** @returns {Omit<State, "isInspecting">} */
  get state() {
    return {
      source: this.#isBuiltIn ? null : (this.#opened?.text ?? this.#editor.text),
      name: this.#name === DEFAULT_NAME ? null : this.#name,
      lesson: this.#lesson?.id ?? null,
      sides: this.#sides.map((side) => side.settings),
      pane: this.#pane,
      string: this.#followsCursor || this.#choice.text === this.#lesson?.string ? null : this.#choice.text,
    };
  }

  /** @param {Omit<State, "isInspecting">} state @param {Blob} [bytes] Those of `source`, if it is from a file. */
  open({ source, name, lesson: id, sides, pane, string }, bytes) {
    const lesson = LESSONS.find((it) => it.id === id) ?? null;
    const text = source ?? lesson?.source() ?? WELCOME;
    this.#opened = { text, bytes: bytes ?? text };
    this.#isBuiltIn = source === null;
    this.#name = byId("name").textContent = name || DEFAULT_NAME;
    this.#choice = { text: string ?? lesson?.string ?? null, line: 0 };
    this.#followsCursor = false;
    this.#editor.open(text);
    this.#showLesson(lesson);
    this.#sides = this.#allSides.slice(0, sides.length);
    this.#sides.forEach((side, index) => (side.settings = sides[index]));
    this.#pane = pane !== null && Object.hasOwn(PANES, pane) ? pane : null;
    this.#showSides();
  }

  /** @param {File} file */
  async openFile(file) {
    if (file.size > MAX_SOURCE_BYTES) return notify(`${file.name} is too large: ${TOO_LARGE}.`);
    const bytes = new Uint8Array(await file.arrayBuffer());
    const encoding = { "255,254": "utf-16le", "254,255": "utf-16be" }[bytes.subarray(0, 2).join()];
    const source = new TextDecoder(encoding).decode(bytes);
    this.#onReplace();
    this.open({ ...this.state, source, name: file.name, lesson: null, string: null }, new Blob([bytes]));
  }

  // The layout

  /** @param {Lesson | undefined} lesson */
  #openLesson(lesson) {
    if (!lesson) return this.#closeLesson();
    this.#onReplace();
    const sides = [{ target: LESSON_TARGET, optimize: true, debugInfo: false }];
    this.open({ source: null, name: null, lesson: lesson.id, sides, pane: null, string: null });
  }

  /** Its script stays. */
  #closeLesson() {
    this.#isBuiltIn = false;
    this.#showLesson(null);
  }

  /** @param {Lesson | null} lesson */
  #showLesson(lesson) {
    const card = byId("lesson");
    const hadFocus = card.contains(document.activeElement);
    this.#lesson = lesson;
    this.#lessonMenu.value = lesson?.id ?? "";
    card.hidden = !lesson;
    if (lesson) {
      const actions = {
        solve: () => this.#solve(lesson),
        open: this.#openLesson.bind(this),
        close: () => this.#closeLesson(),
      };
      card.replaceChildren(...drawLesson(lesson, actions));
    }
    if (hadFocus) this.#lessonMenu.focus();
    this.#onStateChange();
  }

  /** @param {Lesson} lesson */
  #solve({ source, edit: [before, after], string }) {
    this.#editor.replaceAll(source().replace(before, after));
    this.#followsCursor = false;
    // The edit may be to the very string that is being watched.
    this.#choice = { text: JSON.stringify(string).replace(before, after).slice(1, -1), line: 0 };
  }

  #toggleCompare() {
    const [first, second] = this.#allSides;
    second.settings = { ...first.settings, optimize: !first.settings.optimize };
    second.markBusy();
    this.#sides = this.#sides.length === 1 ? [first, second] : [first];
    this.#pane = null;
    this.#showSides();
  }

  #showSides() {
    byId("compare").ariaPressed = String(this.#sides.length === 2);
    for (const side of this.#allSides) side.root.hidden = !this.#sides.includes(side);
    this.#showPane(this.#pane);
    this.#compile();
  }

  /** @param {string | null} wanted */
  #showPane(wanted) {
    this.#pane = wanted;
    const fitsAll = this.#sides.length === 1 && !NARROW.matches;
    const shown = wanted ?? (fitsAll ? "all" : (this.#lesson?.pane ?? "code"));
    for (const { pane, tab } of this.#tabs) tab.ariaPressed = String(pane === shown);
    for (const { view } of this.#sides) {
      view.root.dataset.pane = shown;
      view.root.classList.toggle("stacked", !fitsAll);
      view.revealStorage();
    }
    this.#onStateChange();
  }

  // Compiling

  #onEdit() {
    [this.#opened, this.#isBuiltIn, this.#followsCursor] = [null, false, true];
    for (const side of this.#sides) side.markBusy();
    clearTimeout(this.#pauseTimer);
    const pause = this.#editor.length > MAX_EAGER_LENGTH ? PAUSE_MILLISECONDS : 0;
    this.#pauseTimer = setTimeout(() => this.#compile(), pause);
  }

  async #compile() {
    clearTimeout(this.#pauseTimer);
    this.#onStateChange();
    const [sides, name] = [this.#sides, this.#name];
    const replies = await Promise.all(
      sides.map((side) => {
        side.markBusy();
        if (this.#editor.length > MAX_SOURCE_BYTES) return failed(`the script is too large: ${TOO_LARGE}`);
        return side.compile(name, this.#opened?.bytes ?? this.#editor.text);
      }),
    );
    if (!replies.every((reply) => reply !== null)) return;

    const models = sides.map((side, index) => side.take(name, replies[index]));
    this.#showProblems(replies);
    if (models[0]) this.#editor.markStrings(models[0]);
    if (models[0] && this.#followsCursor) this.#choice = this.#choiceAfterEdit(models[0]);
    sides.forEach((side, index) => {
      if (models[index]) side.view.show(models[index], this.#selectionIn(models[index]));
    });
    if (models[0]) this.#editor.lightUp(sides[0].view.selection, !this.#followsCursor);
  }

  /** @param {Reply[]} replies */
  #showProblems(replies) {
    const all = replies.flatMap(({ report: { failure, warnings = [] } }) => [
      ...(failure ? [{ ...failure, severity: /** @type {const} */ ("error") }] : []),
      ...warnings.map((warning) => ({ ...warning, severity: /** @type {const} */ ("warning") })),
    ]);
    const problems = [...new Map(all.map((problem) => [JSON.stringify(problem), problem])).values()];
    this.#editor.showProblems(problems);
    const items = problems.map(({ place, message, severity }) => {
      const item = button(severity, "", () => place && this.#editor.goTo(place));
      item.append(element("b", "", place ? `${place.join(":")} ${severity}` : severity), " ", message);
      return element("li", "", item);
    });
    byId("problems").replaceChildren(...items);
  }

  // The selection

  /** @param {Model} model @returns {Selection} */
  #selectionIn(model) {
    const { text, line } = this.#choice;
    const string = text === null ? undefined : model.withText(text);
    return { string: string ?? (line ? null : model.strings[model.data.selected]), line, step: 0 };
  }

  /** In a lesson, its string stays lit while the student edits. @param {Model} model @returns {Choice} */
  #choiceAfterEdit(model) {
    const text = this.#lesson?.string;
    return text !== undefined && model.withText(text) ? { text, line: 0 } : this.#choiceAtCursor(model);
  }

  /** @param {Model} model @returns {Choice} */
  #choiceAtCursor(model) {
    const { line, id } = this.#editor.cursor();
    return { text: id === undefined ? null : model.textOf(model.strings[id]), line };
  }

  #onMove() {
    const { model } = this.#sides[0];
    if (!model) return;
    this.#followsCursor = true;
    this.#choice = this.#choiceAtCursor(model);
    this.#spread(null);
  }

  /** @param {Side} side @param {Selection} selection */
  #onPick(side, { string, line }) {
    this.#followsCursor = false;
    this.#choice = { text: string && side.view.model.textOf(string), line };
    this.#spread(side);
  }

  /** Shows the choice everywhere but in the side that it was made in. @param {Side | null} origin */
  #spread(origin) {
    for (const side of this.#sides) {
      if (side !== origin && side.model) side.view.select(this.#selectionIn(side.model));
    }
    this.#editor.lightUp(this.#sides[0].view.selection, origin !== null);
    this.#onStateChange();
  }
}
