// One compilation of the script: its settings, its stages, and its file to download.

import { Model } from "../../src/inspect/explain/page/model.js";
import { StagesView } from "../../src/inspect/explain/page/view.js";
import { button, counted, element } from "../../src/inspect/web/dom.js";
import { TARGETS } from "./address.js";
import { Compiler } from "./compiler.js";

/**
 * @import { Data, Selection } from "../../src/inspect/explain/page/model.js"
 * @import { Reply, Settings } from "./protocol.js"
 */

/** A quicker compile is over before a word about it could be read. */
const BUSY_AFTER_MILLISECONDS = 200;

/** @param {string} label @param {HTMLElement[]} options */
const menu = (label, options) => Object.assign(element("select", "", ...options), { ariaLabel: label, title: label });

/** @param {[number, string]} target With the apps that need it. */
const targetOption = ([target, label]) =>
  Object.assign(element("optgroup", "", new Option(`HBC ${target}`, String(target))), { label });

/** As a shell needs it. @param {string} name */
function quoted(name) {
  const path = name.replace(/^-/, "./-");
  return /^[\w./-]+$/.test(path) ? path : `'${path.replaceAll("'", "'\\''")}'`;
}

export class Side {
  /** Its `data-state` is `busy`, `ready` or `failed`. */
  root = element("section", "side");
  /** @type {Model | null} The last good result. */
  model = null;
  view;
  #compiler = new Compiler();
  #target = menu("Target", [...TARGETS].map(targetOption));
  #level = menu("Optimisation", [new Option("Optimised", "1"), new Option("Unoptimised", "0")]);
  #debugInfo = Object.assign(element("input", ""), { type: "checkbox" });
  #status = element("span", "status", "Loading the compiler…");
  #download = button("primary", "Download", () => this.#save());
  #command = element("code", "");
  /** @type {File | null} */
  #file = null;
  #busyTimer = 0;

  /** @param {string} prefix @param {{onChange: () => void, onPick: (selection: Selection) => void}} listeners */
  constructor(prefix, { onChange, onPick }) {
    this.view = new StagesView({ prefix, onPick });
    this.#download.append(element("span", "", " .hbc"));
    this.#target.className = "target";
    const debugInfo = element("label", "", this.#debugInfo, "Debug info");
    debugInfo.title = "Keep lines and columns in the file. A release build puts them in a source map.";
    const toolbar = element("div", "toolbar", this.#target, this.#level, this.#status, this.#download);
    const command = element("div", "command", debugInfo, element("span", "", "Same bytes as ", this.#command));
    this.root.append(toolbar, this.view.root, command);
    for (const control of [this.#target, this.#level, this.#debugInfo]) control.addEventListener("change", onChange);
    this.root.addEventListener("keydown", (event) => this.view.onShortcut(event));
    this.markBusy();
  }

  /** @type {Settings} */
  get settings() {
    return {
      target: Number(this.#target.value),
      optimize: this.#level.value === "1",
      debugInfo: this.#debugInfo.checked,
    };
  }

  set settings({ target, optimize, debugInfo }) {
    this.#target.value = String(target);
    this.#level.value = optimize ? "1" : "0";
    this.#debugInfo.checked = debugInfo;
  }

  /** What is shown is no longer of the present script and settings. */
  markBusy() {
    this.#compiler.cancel();
    this.root.dataset.state = "busy";
    this.#download.disabled = true;
    clearTimeout(this.#busyTimer);
    if (this.model) this.#busyTimer = setTimeout(() => this.#say("Compiling…"), BUSY_AFTER_MILLISECONDS);
  }

  /** @param {string} name @param {Blob | string} source */
  compile(name, source) {
    return this.#compiler.run({ kind: "explain", name, ...this.settings }, [source]);
  }

  /** Returns the new model, if the script compiled. The caller shows it. @param {string} name @param {Reply} reply */
  take(name, { report, files, data }) {
    clearTimeout(this.#busyTimer);
    this.root.dataset.state = report.failure ? "failed" : "ready";
    if (report.failure) {
      this.#say(this.model ? "Last good result" : "No result yet");
      return null;
    }
    const { target, optimize, debugInfo } = this.settings;
    const flags = `--target ${target}${optimize ? "" : " -O0"}${debugInfo ? "" : " --source-map"}`;
    this.#command.textContent = `minihbc compile ${quoted(name)} ${flags}`;
    this.#file = new File(files, `${name.replace(/\.[^.]*$/, "")}.hbc`);
    this.#download.disabled = false;
    this.#say(counted(this.#file.size, "byte"), "quiet");
    return (this.model = new Model(/** @type {Data} */ (data)));
  }

  /** @param {string} text @param {"" | "quiet"} tone A phone has no room for the quiet ones. */
  #say(text, tone = "") {
    Object.assign(this.#status, { textContent: text, className: `status ${tone}` });
  }

  #save() {
    if (!this.#file) return;
    const href = URL.createObjectURL(this.#file);
    Object.assign(element("a", ""), { href, download: this.#file.name }).click();
    // The browser reads it at some later time.
    setTimeout(URL.revokeObjectURL, 60_000, href);
  }
}
