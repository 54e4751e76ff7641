// The page of `size --html`: a header, and the view.

import { byId, size } from "../../web/dom.js";
import { TreemapView } from "./view.js";

/** @type {import("./tree.js").TreemapData} */
const data = JSON.parse(byId("data").textContent);
const view = new TreemapView(data);

document.title = `The bytes of ${data.title}`;
byId("title").textContent = data.title;
byId("summary").textContent = `HBC ${data.version}, ${size(view.bytes)}.`;
byId("no-map").hidden = data.has_sources;
byId("view").append(view.root);
document.addEventListener("keydown", (event) => view.onShortcut(event));
