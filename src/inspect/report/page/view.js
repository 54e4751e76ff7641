// Where the bytes of a file go, or what grew: nested tiles, and beside them the same as a list.
// `size --html` and the playground both show this view.

import { button, counted, element, hit, isTaken, number, searchBox, size } from "../../web/dom.js";
import { squarify } from "./squarify.js";
import { growTree, growth, lineage, matching } from "./tree.js";

/**
 * @import { Box } from "./squarify.js"
 * @import { TreeNode, TreemapData } from "./tree.js"
 */

/** In pixels, as in view.css. */
const LABEL_HEIGHT = 19;
const INSET = 3;
/** In square pixels. Smaller tiles are left to the list, and to zooming. */
const MIN_AREA = 90;
const COLOURED_PARTS = 30;
const ROWS_AT_A_TIME = 100;

/** @param {number} bytes */
const signed = (bytes) => (bytes ? `${bytes > 0 ? "+" : "−"}${size(Math.abs(bytes))}` : "same");

/** @param {TreeNode} node */
const trend = (node) => (growth(node) > 0 ? "grew" : growth(node) < 0 ? "shrank" : "same");

/** @param {string} className @param {Box} box */
function drawBox(className, { x, y, width, height }) {
  const drawn = element("div", className);
  Object.assign(drawn.style, { left: `${x}px`, top: `${y}px`, width: `${width}px`, height: `${height}px` });
  return drawn;
}

/** One tile for those that are too small. They lie in the last corner. @param {Box[]} boxes @param {Box} room */
function drawRest(boxes, room) {
  const x = boxes.reduce((least, box) => Math.min(least, box.x), Infinity);
  const y = boxes.reduce((least, box) => Math.min(least, box.y), Infinity);
  const [width, height] = [room.x + room.width - x, room.y + room.height - y];
  const rest = drawBox("tile rest", { x, y, width, height });
  if (width > 90 && height > 2 * LABEL_HEIGHT) rest.append(element("small", "", `${number(boxes.length)} smaller`));
  return rest;
}

export class TreemapView {
  root = element("div", "treemap");
  #tree;
  #zoomed;
  #isDiff;
  /** Whether a tile's area is its change, and not its size. */
  #weighsChange;
  /** @type {TreeNode[] | null} What the search has found. */
  #found = null;
  /** @type {Map<Element, TreeNode>} */
  #nodes = new Map();
  /** @type {Map<TreeNode, number>} Each part of the root keeps its colour at every zoom. */
  #hues = new Map();
  #path = element("nav", "path");
  #find = searchBox("Find a package, file or function", "Find a package, file or function");
  #tiles = element("div", "tiles");
  #tooltip = element("div", "tooltip");
  #total = element("h2", "");
  #list = element("ol", "ranking");

  /** @param {TreemapData} data */
  constructor(data) {
    this.#tree = this.#zoomed = growTree(data);
    this.#isDiff = this.#weighsChange = data.old_version !== null;
    const parts = this.#tree.children.toSorted((a, b) => b.bytes - a.bytes);
    // The golden angle keeps neighbours apart.
    parts.slice(0, COLOURED_PARTS).forEach((part, rank) => this.#hues.set(part, 255 + rank * 137.5));

    const toolbar = element("div", "toolbar", this.#path, ...(this.#isDiff ? [this.#areaTabs()] : []), this.#find);
    const ranking = element("section", "card", this.#total, this.#list);
    this.root.append(toolbar, element("div", "card map", this.#tiles), ranking, this.#tooltip);
    this.#path.ariaLabel = "Zoom";
    this.#total.ariaLive = "polite";
    this.#tiles.ariaHidden = "true";
    this.#tooltip.hidden = true;

    this.#find.addEventListener("input", () => this.#draw());
    this.#find.addEventListener("keydown", ({ key }) => {
      if (key === "Enter" || key === "ArrowDown") this.#list.querySelector("button")?.focus();
    });
    this.#list.addEventListener("keydown", (event) => this.#onListKey(event));
    this.#tiles.addEventListener("click", (event) => this.#onTileClick(event));
    this.#tiles.addEventListener("pointermove", (event) => this.#moveTooltip(event));
    this.#tiles.addEventListener("pointerleave", () => (this.#tooltip.hidden = true));
    new ResizeObserver(() => this.#drawTiles()).observe(this.#tiles);
    this.#draw();
  }

  get bytes() {
    return this.#tree.bytes;
  }

  /** `/` searches, and `Escape` zooms out. @param {KeyboardEvent} event */
  onShortcut(event) {
    if (isTaken(event)) return;
    if (event.key === "/") this.#find.focus();
    else if (event.key === "Escape") this.#zoom(this.#found ? this.#zoomed : (this.#zoomed.parent ?? this.#tree));
    else return;
    event.preventDefault();
  }

  #areaTabs() {
    const tabs = ["What changed", "Everything"].map((label, index) =>
      button("", label, () => {
        this.#weighsChange = index === 0;
        tabs.forEach((tab, other) => (tab.ariaPressed = String(other === index)));
        this.#draw();
      }),
    );
    tabs.forEach((tab, index) => (tab.ariaPressed = String(index === 0)));
    return element("div", "tabs", ...tabs);
  }

  /** Opens a group, or the one that a function is in. @param {TreeNode} node */
  #zoom(node) {
    const [hadFocus, cameFrom] = [this.root.contains(document.activeElement), this.#zoomed];
    this.#zoomed = node.children.length ? node : (node.parent ?? node);
    this.#find.value = "";
    const kept = node.children.length ? cameFrom : node;
    const row = this.#draw(kept) ?? this.#list.querySelector("button");
    if (hadFocus || !node.children.length) row?.focus();
  }

  /** @param {TreeNode} node */
  #weight(node) {
    return this.#weighsChange ? Math.abs(growth(node)) : node.bytes;
  }

  /** Those that weigh anything, heaviest first. @param {TreeNode[]} nodes */
  #ranked(nodes) {
    return nodes.filter((node) => this.#weight(node) > 0).sort((a, b) => this.#weight(b) - this.#weight(a));
  }

  /** Returns the row of `wanted`, if the list has it. @param {TreeNode} [wanted] */
  #draw(wanted) {
    const text = this.#find.value.trim().toLowerCase();
    this.#found = text ? matching(this.#zoomed, text) : null;
    const steps = lineage(this.#zoomed).map((node) => button("", node.name, () => this.#zoom(node)));
    steps[steps.length - 1].ariaCurrent = "true";
    this.#path.replaceChildren(...steps);
    this.#tooltip.hidden = true;
    this.#drawTiles();

    const nodes = this.#ranked(this.#found ?? this.#zoomed.children);
    if (this.#weighsChange) nodes.sort((a, b) => growth(b) - growth(a));
    this.#drawTotal(nodes);
    const index = wanted ? nodes.indexOf(wanted) : -1;
    this.#list.replaceChildren();
    this.#addRows(nodes, Math.max(ROWS_AT_A_TIME, index + 1));
    this.#list.scrollTop = 0;
    if (!nodes.length)
      this.#list.append(element("li", "empty", this.#found ? "Nothing matches." : "Nothing changed in size."));
    return this.#list.children[index]?.querySelector("button");
  }

  // The list

  /** @param {TreeNode[]} nodes */
  #drawTotal(nodes) {
    const sum = { ...this.#zoomed };
    if (this.#found) {
      sum.bytes = nodes.reduce((total, node) => total + node.bytes, 0);
      sum.oldBytes = nodes.reduce((total, node) => total + node.oldBytes, 0);
    }
    const figure = this.#isDiff ? element("span", trend(sum), signed(growth(sum))) : size(sum.bytes);
    const found = this.#found ? `${number(nodes.length)} found, ` : "";
    this.#total.replaceChildren(figure, element("small", "", found + this.#detail(sum)));
  }

  /** @param {TreeNode} node */
  #detail({ bytes, oldBytes }) {
    if (this.#isDiff) return `${number(oldBytes)} → ${counted(bytes, "byte")}`;
    return `${counted(bytes, "byte")}, ${((100 * bytes) / this.#tree.bytes).toFixed(1)}% of the file`;
  }

  /** @param {TreeNode[]} nodes @param {number} end */
  #addRows(nodes, end) {
    const first = this.#list.children.length;
    const heaviest = nodes.reduce((most, node) => Math.max(most, this.#weight(node)), 0);
    this.#list.append(...nodes.slice(first, end).map((node) => element("li", "", this.#row(node, heaviest))));
    if (end >= nodes.length) return;
    const more = button("more", `Show more of the other ${number(nodes.length - end)}`, () => {
      more.parentElement?.remove();
      this.#addRows(nodes, end + ROWS_AT_A_TIME);
      this.#list.children[end].querySelector("button")?.focus();
    });
    this.#list.append(element("li", "", more));
  }

  /** @param {TreeNode} node @param {number} heaviest */
  #row(node, heaviest) {
    const row = button(node.children.length ? "group" : "", "", () => this.#zoom(node));
    const name = element("span", "name", element("bdi", "", node.name));
    if (this.#found) name.append(element("small", "", this.#place(node)));
    if (this.#isDiff && !(node.bytes && node.oldBytes)) name.append(element("small", "", node.bytes ? "new" : "gone"));
    row.append(name, element("span", "figure", this.#figure(node)));
    row.title = `${node.name}\n${this.#detail(node)}`;
    row.style.setProperty("--share", `${(100 * this.#weight(node)) / heaviest}%`);
    this.#colour(row, node);
    return row;
  }

  /** @param {KeyboardEvent} event */
  #onListKey(event) {
    const item = hit(event, "li");
    if (event.key === "ArrowDown") item?.nextElementSibling?.querySelector("button")?.focus();
    else if (event.key === "ArrowUp") item?.previousElementSibling?.querySelector("button")?.focus();
    else if (event.key === "ArrowRight") item?.querySelector("button")?.click();
    else if (event.key === "ArrowLeft") this.#zoom(this.#zoomed.parent ?? this.#tree);
    else return;
    event.preventDefault();
  }

  /** @param {TreeNode} node */
  #figure(node) {
    return this.#weighsChange ? signed(growth(node)) : size(node.bytes);
  }

  /** @param {TreeNode} node */
  #place(node) {
    return lineage(node)
      .slice(1, -1)
      .map((it) => it.name)
      .join(" › ");
  }

  /** @param {HTMLElement} drawn @param {TreeNode} node */
  #colour(drawn, node) {
    const hue = this.#hues.get(lineage(node)[1]);
    if (this.#isDiff) drawn.classList.add(trend(node));
    else if (hue) drawn.style.setProperty("--hue", String(hue));
    else drawn.classList.add("minor");
  }

  // The tiles

  #drawTiles() {
    const box = { x: 0, y: 0, width: this.#tiles.clientWidth, height: this.#tiles.clientHeight };
    const found = new Set(this.#found);
    const onTheWay = new Set(this.#found?.flatMap(lineage));
    this.#nodes.clear();

    /** @param {TreeNode} parent @param {Box} room @param {number} depth @param {boolean} isInFound */
    const fill = (parent, room, depth, isInFound) => {
      const nodes = this.#ranked(parent.children);
      const boxes = squarify(
        nodes.map((it) => this.#weight(it)),
        room,
      );
      const count = boxes.findLastIndex(({ width, height }) => width * height >= MIN_AREA) + 1;
      if (count < boxes.length) this.#nodes.set(drawRest(boxes.slice(count), room), parent);
      for (const [index, { x, y, width, height }] of boxes.slice(0, count).entries()) {
        const node = nodes[index];
        const isOpen = node.children.length > 0 && width > 70 && height > 3 * LABEL_HEIGHT;
        const tile = this.#tile(node, boxes[index], isOpen);
        const isFound = isInFound || found.has(node) || (onTheWay.has(node) && !isOpen);
        tile.style.setProperty("--depth", String(depth));
        if (this.#found) tile.classList.add(isFound ? "found" : "dim");
        this.#nodes.set(tile, node);
        if (!isOpen) continue;
        const inside = {
          x: x + INSET,
          y: y + LABEL_HEIGHT,
          width: width - 2 * INSET,
          height: height - LABEL_HEIGHT - INSET,
        };
        fill(node, inside, depth + 1, isFound);
      }
    };
    if (box.width && box.height) fill(this.#zoomed, box, 0, false);
    const tiles = document.createDocumentFragment();
    for (const tile of this.#nodes.keys()) tiles.append(tile);
    this.#tiles.replaceChildren(tiles);
  }

  /** @param {TreeNode} node @param {Box} box @param {boolean} isOpen */
  #tile(node, box, isOpen) {
    const { width, height } = box;
    const tile = drawBox(isOpen ? "tile open" : "tile", box);
    if (width > 36 && height > LABEL_HEIGHT) {
      // The end of a path says the most.
      const isFile = node.parent !== this.#tree && width < 7 * node.name.length + 70;
      const name = isFile ? node.name.replace(/^.*\/(?!index\.)(?=.)/, "") : node.name;
      tile.append(element("span", "", name));
      if (isOpen ? width > 7 * name.length + 60 : width > 52 && height > 2 * LABEL_HEIGHT)
        tile.append(element("small", "", this.#figure(node)));
    }
    this.#colour(tile, node);
    return tile;
  }

  /** @param {Event} event */
  #nodeAt(event) {
    const tile = hit(event, ".tile");
    return tile ? this.#nodes.get(tile) : undefined;
  }

  /** Goes one level down, towards the tile. @param {Event} event */
  #onTileClick(event) {
    const node = this.#nodeAt(event);
    const next = node && lineage(node).at(lineage(this.#zoomed).length);
    if (next) this.#zoom(next);
  }

  /** @param {PointerEvent} event */
  #moveTooltip(event) {
    const [node, tooltip] = [this.#nodeAt(event), this.#tooltip];
    tooltip.hidden = !node;
    if (!node) return;
    const id = node.id === null ? "" : `, function ${node.id}`;
    const lines = [element("small", "", this.#place(node)), element("b", "", node.name), this.#detail(node) + id];
    tooltip.replaceChildren(...lines);
    const fitsBelow = event.clientY + 16 + tooltip.offsetHeight < innerHeight;
    tooltip.style.left = `${Math.max(4, Math.min(event.clientX + 12, innerWidth - tooltip.offsetWidth - 4))}px`;
    tooltip.style.top = `${event.clientY + (fitsBelow ? 16 : -8 - tooltip.offsetHeight)}px`;
  }
}
