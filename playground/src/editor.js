// The source, in CodeMirror: its strings marked, the selection lit up, and problems at their place.

import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { javascriptLanguage } from "@codemirror/lang-javascript";
import { HighlightStyle, bracketMatching, indentOnInput, syntaxHighlighting } from "@codemirror/language";
import { setDiagnostics } from "@codemirror/lint";
import { EditorState, RangeSetBuilder, StateEffect, StateField } from "@codemirror/state";
import { Decoration, EditorView, highlightSpecialChars, keymap, lineNumbers } from "@codemirror/view";
import { tags } from "@lezer/highlight";

/**
 * @import { DecorationSet } from "@codemirror/view"
 * @import { Model, Selection } from "../../src/inspect/explain/page/model.js"
 * @import { Problem } from "./protocol.js"
 */

/** Decorations that move with the text, until they are replaced. */
function layer() {
  /** @type {import("@codemirror/state").StateEffectType<DecorationSet>} */
  const replace = StateEffect.define();
  const field = StateField.define({
    create: () => Decoration.none,
    update: (old, { effects, changes }) => effects.find((it) => it.is(replace))?.value ?? old.map(changes),
    provide: (self) => EditorView.decorations.from(self),
  });
  return { replace, field };
}

const [SPELLINGS, LIT] = [layer(), layer()];
const LIT_STRING = Decoration.mark({ class: "lit" });
const LIT_LINE = Decoration.line({ class: "in-line" });

/** Colour is kept for the kinds of string, so the syntax gets little. */
const SYNTAX = HighlightStyle.define([
  { tag: tags.keyword, color: "light-dark(#a8430f, #f3a878)" },
  { tag: [tags.number, tags.bool, tags.null], color: "light-dark(#0b6e7a, #6fd0dc)" },
  { tag: tags.comment, color: "var(--faint)" },
]);

export class Editor {
  #view;
  #extensions;
  /** @type {{text: string, lineStarts: number[]} | null} Worked out when it is needed. */
  #layout = null;

  /** @param {HTMLElement} parent @param {{onEdit: () => void, onMove: () => void}} listeners */
  constructor(parent, { onEdit, onMove }) {
    this.#extensions = [
      lineNumbers(),
      highlightSpecialChars(),
      EditorView.lineWrapping,
      history(),
      indentOnInput(),
      bracketMatching(),
      javascriptLanguage,
      // The first makes the innermost element.
      LIT.field,
      SPELLINGS.field,
      syntaxHighlighting(SYNTAX),
      // Tab is left alone, so that it leaves the editor.
      keymap.of([...defaultKeymap, ...historyKeymap]),
      EditorView.contentAttributes.of({ "aria-label": "JavaScript source" }),
      EditorView.updateListener.of(({ docChanged, selectionSet }) => {
        if (docChanged) this.#layout = null;
        if (docChanged) onEdit();
        else if (selectionSet) queueMicrotask(onMove);
      }),
    ];
    this.#view = new EditorView({ parent });
  }

  get length() {
    return this.#view.state.doc.length;
  }

  /** Its line ends are all `\n`. */
  get text() {
    return this.#laidOut().text;
  }

  /** @param {string} text */
  open(text) {
    this.#layout = null;
    this.#view.setState(EditorState.create({ doc: text.replace(/^\ufeff/, ""), extensions: this.#extensions }));
    this.#view.scrollDOM.scrollTo(0, 0);
  }

  /** As an edit, which can be undone. @param {string} text */
  replaceAll(text) {
    this.#view.dispatch({ changes: { from: 0, to: this.length, insert: text } });
  }

  /** The line of the cursor, and the ID of the string that it touches. */
  cursor() {
    const { state } = this.#view;
    const { head } = state.selection.main;
    /** @type {number | undefined} */
    let id;
    state.field(SPELLINGS.field).between(head, head, (_from, _to, { spec }) => void (id = spec.id));
    return { line: this.#laidOut().lineStarts.findLastIndex((start) => start <= head) + 1, id };
  }

  /** @param {Model} model Of the present text. */
  markStrings({ data, strings }) {
    const { lineStarts } = this.#laidOut();
    /** @type {RangeSetBuilder<Decoration>} */
    const marks = new RangeSetBuilder();
    for (const [line, column, endLine, endColumn, id] of data.spans) {
      const mark = Decoration.mark({ class: `mark ${strings[id].kind}`, id });
      marks.add(lineStarts[line] + column, lineStarts[endLine] + endColumn, mark);
    }
    this.#view.dispatch({ effects: SPELLINGS.replace.of(marks.finish()) });
  }

  /** @param {Selection} selection @param {boolean} scrolls Whether to bring it into view. */
  lightUp({ string, line }, scrolls) {
    const { state, visibleRanges, scrollDOM } = this.#view;
    const lit = [];
    for (const it = state.field(SPELLINGS.field).iter(); string && it.value; it.next()) {
      if (it.value.spec.id === string.id) lit.push(LIT_STRING.range(it.from, it.to));
    }
    const lineStart = this.#laidOut().lineStarts[line - 1];
    const lines = lineStart === undefined ? [] : [LIT_LINE.range(state.doc.lineAt(lineStart).from)];
    this.#view.dispatch({ effects: LIT.replace.of(Decoration.set([...lines, ...lit], true)) });

    const near = lit.find(({ from }) => visibleRanges.some((range) => range.from <= from && from <= range.to));
    const wanted = lines.at(0) ?? near ?? lit.at(0);
    if (!scrolls || !wanted) return;
    // CodeMirror's own way would scroll the whole page on a phone.
    const { top, bottom } = this.#view.lineBlockAt(wanted.from);
    const isInSight = scrollDOM.scrollTop <= top && bottom <= scrollDOM.scrollTop + scrollDOM.clientHeight;
    if (!isInSight) scrollDOM.scrollTop = top - scrollDOM.clientHeight / 3;
  }

  /** @param {(Problem & {severity: "error" | "warning"})[]} problems */
  showProblems(problems) {
    const { state } = this.#view;
    const diagnostics = problems.flatMap(({ place, message, severity }) => {
      if (!place) return [];
      const from = this.#offsetOf(place);
      const to = state.wordAt(Math.min(from + 1, this.length))?.to ?? from + 1;
      return [{ from, to: Math.min(to, state.doc.lineAt(from).to), message, severity }];
    });
    this.#view.dispatch(setDiagnostics(state, diagnostics));
  }

  /** @param {[line: number, column: number]} place */
  goTo(place) {
    this.#view.dispatch({ selection: { anchor: this.#offsetOf(place) }, scrollIntoView: true });
    this.#view.focus();
  }

  /** @param {[line: number, column: number]} place */
  #offsetOf([line, column]) {
    const { text, lineStarts } = this.#laidOut();
    let offset = lineStarts[line - 1] ?? text.length;
    for (let passed = 1; passed < column; passed++) offset += (text.codePointAt(offset) ?? 0) > 0xffff ? 2 : 1;
    return Math.min(offset, text.length);
  }

  /** JavaScript has two line ends that CodeMirror does not count. */
  #laidOut() {
    if (this.#layout) return this.#layout;
    const [text, lineStarts] = [this.#view.state.doc.toString(), [0]];
    for (const ends = /[\n\u2028\u2029]/g; ends.test(text);) lineStarts.push(ends.lastIndex);
    return (this.#layout = { text, lineStarts });
  }
}
