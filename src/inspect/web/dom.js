// What every page builds its elements with.
// The user's text only ever becomes text nodes and attribute values: no page parses HTML.

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string} className
 * @param {...(Node | string)} children
 */
export function element(tag, className, ...children) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

/** @param {string} className @param {string} label @param {() => void} onClick */
export function button(className, label, onClick) {
  const made = element("button", className, label);
  made.type = "button";
  made.addEventListener("click", onClick);
  return made;
}

/** @param {string} placeholder @param {string} label */
export function searchBox(placeholder, label) {
  const properties = { type: "search", placeholder, ariaLabel: label, spellcheck: false };
  return Object.assign(element("input", ""), properties);
}

/**
 * Like `replaceChildren`, but a child that would not change stays, so the browser need not lay it out again.
 * @param {Element} parent
 * @param {Element[]} children
 */
export function patchChildren(parent, children) {
  const old = [...parent.children];
  for (const [index, child] of children.entries()) {
    if (index >= old.length) parent.append(child);
    else if (!old[index].isEqualNode(child)) old[index].replaceWith(child);
  }
  for (const spare of old.slice(children.length)) spare.remove();
}

/** @param {string} id */
export const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** The element with this selector that an event happened in. @param {Event} event @param {string} selector */
export const hit = ({ target }, selector) =>
  /** @type {HTMLElement | null} */ (target instanceof Element ? target.closest(selector) : null);

/** Whether a key is meant for a text field, or for the browser. @param {KeyboardEvent} event */
export const isTaken = (event) =>
  event.ctrlKey || event.metaKey || event.altKey || hit(event, "input, select, [contenteditable]") !== null;

const NUMBERS = new Intl.NumberFormat("en-US");

/** @param {number} value */
export const number = (value) => NUMBERS.format(value);

/** `1 byte`, `2 bytes`. @param {number} count @param {string} noun */
export const counted = (count, noun) => `${number(count)} ${noun}${count === 1 ? "" : "s"}`;

/** `999 B`, `12.3 kB`, `4.56 MB`. @param {number} bytes */
export function size(bytes) {
  if (bytes < 1e3) return `${bytes} B`;
  return bytes < 999_950 ? `${(bytes / 1e3).toFixed(1)} kB` : `${(bytes / 1e6).toFixed(2)} MB`;
}
