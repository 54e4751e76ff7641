// A scrolling list to pick from, by mouse or by keyboard. Only the rows near the view are drawn.

import { element, hit, patchChildren } from "../../web/dom.js";

/** In pixels, as in view.css. */
const ROW_HEIGHT = 20;
/** A list no longer than this is drawn whole, so that the browser can search and copy it. */
const MAX_WHOLE_ROWS = 60;
/** On each side of the view. Typing needs a quick redraw, and scrolling needs rows in hand. */
const SPARE_ROWS = { still: 4, scrolling: 40 };

/** @type {Record<string, number>} */
export const KEY_STEPS = { ArrowDown: 1, ArrowUp: -1, PageDown: 10, PageUp: -10, Home: -Infinity, End: Infinity };

/**
 * @template Item
 * @typedef {object} Rows
 * @property {(item: Item) => HTMLElement} draw
 * @property {(row: HTMLElement, item: Item) => void} paint Shows the selection in a drawn row.
 * @property {(item: Item, event: Event) => void} pick
 */

/** @template Item */
export class List {
  /** @type {Item[]} */
  items = [];
  #rows;
  #body = element("div", "rows");
  #whenEmpty = "";
  #drawn = { first: 0, end: 0 };
  /** The item that the keys step from. */
  #active = -1;
  /** Kept here, since asking the browser for them makes it lay the page out. */
  #top = 0;
  #height = 0;

  /** @param {string} id @param {string} label @param {Rows<Item>} rows */
  constructor(id, label, rows) {
    this.#rows = rows;
    this.pane = element("div", "pane", this.#body);
    Object.assign(this.pane, { id, tabIndex: 0, role: "listbox", ariaLabel: label });
    this.pane.addEventListener("keydown", (event) => this.#onKey(event));
    this.pane.addEventListener("click", (event) => {
      const index = [...this.#body.children].findIndex((row) => row === hit(event, "[role=option]"));
      if (index >= 0) this.#pick(this.#drawn.first + index, event);
    });
    this.pane.addEventListener("scroll", () => {
      this.#top = this.pane.scrollTop;
      this.#drawView(SPARE_ROWS.scrolling);
    });
    new ResizeObserver(([{ contentRect }]) => {
      // A hidden pane does not scroll.
      this.#top = this.pane.scrollTop;
      this.#height = contentRect.height;
      this.#scrollToActive();
      this.#drawView();
    }).observe(this.pane);
  }

  /** `follow` then draws them. @param {Item[]} items @param {string} whenEmpty */
  replace(items, whenEmpty) {
    this.items = items;
    this.#whenEmpty = whenEmpty;
    this.#drawn = { first: -1, end: -1 };
    this.#active = -1;
    this.#top = Math.max(0, Math.min(this.#top, items.length * ROW_HEIGHT - this.#height));
  }

  /**
   * Paints the rows, and scrolls to a chosen one unless one is in sight.
   * @param {...(item: Item) => boolean} tests The first that an item passes says what is chosen.
   */
  follow(...tests) {
    const isChosen = tests.find((test) => this.items.some(test));
    if (isChosen && !(this.#active >= 0 && isChosen(this.items[this.#active]))) {
      const first = Math.ceil(this.#top / ROW_HEIGHT);
      const inSight = this.items.slice(first, first + this.#height / ROW_HEIGHT - 1).findIndex(isChosen);
      this.#active = inSight >= 0 ? first + inSight : this.items.findIndex(isChosen);
    }
    if (isChosen) this.#scrollToActive();
    this.#drawView();
    this.#paint(this.#body.children);
  }

  #scrollToActive() {
    const top = this.#active * ROW_HEIGHT;
    const lowest = top + ROW_HEIGHT - this.#height;
    if (this.#active < 0 || (lowest <= this.#top && this.#top <= top)) return;
    // A step moves the list by a row, and a leap leaves some context above.
    const nearest = Math.min(Math.max(this.#top, lowest), top);
    const isStep = Math.abs(nearest - this.#top) <= ROW_HEIGHT;
    this.#top = Math.max(0, isStep ? nearest : top - this.#height / 3);
    this.#drawView();
    if (!this.#height) return;
    this.pane.scrollTop = this.#top;
    this.#top = this.pane.scrollTop;
  }

  #drawView(spareRows = SPARE_ROWS.still) {
    const count = this.items.length;
    const first = Math.min(Math.floor(this.#top / ROW_HEIGHT), count);
    const end = Math.min(first + Math.ceil(this.#height / ROW_HEIGHT) + 1, count);
    if (this.#drawn.first <= first && end <= this.#drawn.end) return;
    const spare = count <= MAX_WHOLE_ROWS ? count : spareRows;
    const drawn = (this.#drawn = { first: Math.max(0, first - spare), end: Math.min(count, end + spare) });
    const rows = this.items.slice(drawn.first, drawn.end).map((item, index) => {
      const id = `${this.pane.id}-${drawn.first + index}`;
      return Object.assign(this.#rows.draw(item), { id, role: "option" });
    });
    this.#paint(rows);
    this.#body.style.padding = `${drawn.first * ROW_HEIGHT}px 0 ${(count - drawn.end) * ROW_HEIGHT}px`;
    patchChildren(this.#body, count ? rows : [element("p", "empty", this.#whenEmpty)]);
  }

  /** @param {ArrayLike<Element>} rows Those that are drawn. */
  #paint(rows) {
    for (let index = this.#drawn.first; index < this.#drawn.end; index++) {
      const row = /** @type {HTMLElement} */ (rows[index - this.#drawn.first]);
      row.classList.toggle("active", index === this.#active);
      this.#rows.paint(row, this.items[index]);
    }
    this.pane.setAttribute("aria-activedescendant", this.#active < 0 ? "" : `${this.pane.id}-${this.#active}`);
  }

  /** @param {KeyboardEvent} event */
  #onKey(event) {
    const step = event.key === "Enter" ? 0 : KEY_STEPS[event.key];
    if (step === undefined || event.altKey || !this.items.length) return;
    event.preventDefault();
    this.#pick(Math.min(Math.max(this.#active + step, 0), this.items.length - 1), event);
    this.#scrollToActive();
  }

  /** @param {number} index @param {Event} event */
  #pick(index, event) {
    this.#active = index;
    this.#rows.pick(this.items[index], event);
  }
}
