// The bar under the header, for a message that has no place in the source.

import { byId } from "../../src/inspect/web/dom.js";

const bar = byId("notice");
bar.querySelector("button")?.addEventListener("click", () => notify(""));

/** An empty message hides the bar. @param {string} message */
export function notify(message) {
  bar.hidden = !message;
  bar.querySelector("span")?.replaceChildren(message);
}
