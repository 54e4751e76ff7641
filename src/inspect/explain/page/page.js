// The page of `explain --html`: a header, and the view.

import { byId, element } from "../../web/dom.js";
import { Model } from "./model.js";
import { StagesView } from "./view.js";

/** @type {import("./model.js").Data} */
const data = JSON.parse(byId("data").textContent);

document.title = `The strings of ${data.title}`;
byId("title").textContent = data.title;
byId("summary").textContent = `HBC ${data.target}.`;
for (const [name, figure, parts] of data.figures) {
  const item = element("div", "", element("dt", "", name), element("dd", "", figure));
  byId("figures").append(Object.assign(item, { title: parts }));
}

const view = new StagesView({ hasSource: true });
const model = new Model(data);
byId("view").append(view.root);
view.show(model, { string: model.strings[data.selected], line: 0, step: 0 });
document.addEventListener("keydown", (event) => view.onShortcut(event));
