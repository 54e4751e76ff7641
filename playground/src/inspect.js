// The Inspect mode: one or two bundles and their source maps in; a treemap out.

import { TreemapView } from "../../src/inspect/report/page/view.js";
import { button, byId, element, size } from "../../src/inspect/web/dom.js";
import { DEFAULT_TARGET } from "./address.js";
import { Compiler } from "./compiler.js";
import { notify } from "./notice.js";
import { failed } from "./protocol.js";

/**
 * @import { TreemapData } from "../../src/inspect/report/page/tree.js"
 * @import { Report } from "./protocol.js"
 */

const MAX_TOTAL_BYTES = 1e9;

export class Inspect {
  #compiler = new Compiler();
  /** @type {File[]} The older one first. */
  #bundles = [];
  /** @type {File[]} */
  #maps = [];
  /** @type {TreemapView | null} */
  #view = null;

  constructor() {
    byId("choose").addEventListener("click", () => byId("bundle-picker").click());
    byId("example").addEventListener("click", () => this.#showExample([true]));
    byId("example-pair").addEventListener("click", () => this.#showExample([true, false]));
  }

  /** @param {KeyboardEvent} event */
  onShortcut(event) {
    this.#view?.onShortcut(event);
  }

  /** A third bundle pushes the oldest out. @param {File[]} bundles @param {File[]} maps */
  add(bundles, maps) {
    if (bundles.length > 2) return notify(`Those are ${bundles.length} bundles: drop one, or two to compare.`);
    const byAge = bundles.toSorted((a, b) => a.lastModified - b.lastModified);
    return this.#show([...this.#bundles, ...byAge].slice(-2), [...this.#maps, ...maps]);
  }

  /** If that fails, what was shown stays. @param {File[]} bundles @param {File[]} maps */
  async #show(bundles, maps) {
    const files = [...bundles, ...maps];
    if (files.reduce((sum, file) => sum + file.size, 0) > MAX_TOTAL_BYTES) {
      return notify("These files are too large, at over 1 GB together: unzip the bundle, and drop that.");
    }
    const request = /** @type {const} */ ({ kind: "inspect", bundles: bundles.map((file) => file.name) });
    this.#compiler.cancel();
    setProgress(bundles.length ? "Reading…" : "");
    const reply = bundles.length ? await this.#compiler.run(request, files) : { report: {}, data: null };
    if (!reply) return;
    setProgress("");
    /** @type {Report} */
    const report = reply.report;
    if (report.failure) return notify(`${report.failure.message}.`);

    const data = /** @type {TreemapData | null} */ (reply.data);
    const refusals = maps.flatMap((map, index) => {
      const { is_used, refusal } = report.verdicts?.[index] ?? {};
      const isNews = !this.#maps.includes(map) || !this.#bundles.length;
      return isNews && refusal && !is_used ? [`Cannot use ${map.name}: ${refusal}.`] : [];
    });
    [this.#bundles, this.#maps] = [bundles, maps];
    this.#view = data && new TreemapView(data);
    byId("treemap").replaceChildren(...(this.#view ? [this.#view.root] : []));
    byId("welcome").hidden = data !== null;
    this.#drawFiles(report, data);
    notify(refusals.join(" "));
  }

  /** @param {Report} report @param {TreemapData | null} data */
  #drawFiles({ paths = [], verdicts = [] }, data) {
    const [bundles, maps, bar] = [this.#bundles, this.#maps, byId("files")];
    const hadFocus = bar.contains(document.activeElement) || byId("welcome").contains(document.activeElement);
    /** @param {File} file @param {string} role @param {string} detail */
    const chip = (file, role, detail) => {
      /** @param {File[]} files */
      const others = (files) => files.filter((it) => it !== file);
      const remove = button("close", "×", () => this.#show(others(bundles), others(maps)));
      remove.ariaLabel = `Remove ${file.name}`;
      return element(
        "span",
        "chip",
        element("small", "", role),
        element("bdi", "", file.name),
        element("small", "", detail),
        remove,
      );
    };
    const bundleChips = bundles.map((file, index) => {
      const isNew = index === bundles.length - 1;
      const role = bundles.length === 1 ? "Bundle" : isNew ? "After" : "Before";
      const drawn = chip(file, role, `HBC ${isNew ? data?.version : data?.old_version}`);
      return Object.assign(drawn, { title: `${paths[index] ?? file.name}, in a file of ${size(file.size)}` });
    });
    const mapChips = maps.map((file, index) => chip(file, "Map", verdicts[index]?.is_used ? "" : "not used"));
    const swap = bundles.length === 2 ? [button("", "Swap", () => this.#show(bundles.toReversed(), maps))] : [];
    const add = button("", "Add files…", () => byId("bundle-picker").click());
    bar.replaceChildren(
      ...bundleChips,
      ...mapChips,
      ...swap,
      add,
      button("", "Clear", () => this.#show([], [])),
      element("small", "", nextStep(data)),
    );
    bar.hidden = !bundles.length && !maps.length;
    if (hadFocus) (bar.hidden ? byId("choose") : add).focus();
  }

  /** Compiles the playground's own script. @param {boolean[]} levels Whether each build is optimised. */
  async #showExample(levels) {
    setProgress("Compiling this page’s script…");
    const inputs = await Promise.all(["main.js", "main.js.map"].map(async (path) => (await fetch(path)).blob())).catch(
      () => null,
    );
    const [bundles, maps] = /** @type {File[][]} */ ([[], []]);
    for (const optimize of levels) {
      const request = /** @type {const} */ ({
        kind: "compile",
        name: "main.js",
        target: DEFAULT_TARGET,
        optimize,
        debugInfo: false,
      });
      const reply = inputs ? await this.#compiler.run(request, inputs) : failed("cannot download it");
      if (!reply) return;
      if (reply.report.failure) {
        setProgress("");
        return notify(`There is no example: ${reply.report.failure.message}.`);
      }
      const name = optimize ? "playground.hbc" : "playground-O0.hbc";
      bundles.push(new File([reply.files[0]], name));
      maps.push(new File([reply.files[1]], `${name}.map`));
    }
    await this.#show(bundles, maps);
  }
}

/** @param {TreemapData | null} data */
function nextStep(data) {
  if (!data) return "Now add its bundle.";
  if (!data.has_sources) return "Add its source map to see packages and files.";
  return data.old_version === null ? "Add a later build to see what grew." : "";
}

/** @param {string} text */
function setProgress(text) {
  byId("progress").textContent = text;
}
