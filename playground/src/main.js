// Starts the page, and connects its two modes to the address and to the files that arrive.

import { byId } from "../../src/inspect/web/dom.js";
import { readAddress, writeAddress } from "./address.js";
import { kindOf } from "./files.js";
import { Inspect } from "./inspect.js";
import { notify } from "./notice.js";
import { makeSplitter } from "./splitter.js";
import { makeThemeToggle } from "./theme.js";
import { Write } from "./write.js";

/** Safari allows about three changes of the address in a second. */
const SAVE_MILLISECONDS = 350;
const HINTS = {
  write: "Click a string, a line or an instruction to light it up in every stage.",
  inspect: "Click a tile or a row to zoom in. Esc zooms out, and / searches.",
};

let isInspecting = false;
let saveTimer = 0;
/** The last address that was read or written here. */
let known = { hash: location.hash, time: -Infinity };
const write = new Write(saveSoon, keepInHistory);
const inspect = new Inspect();

// The address

function saveSoon() {
  saveTimer ||= setTimeout(save, Math.max(0, known.time + SAVE_MILLISECONDS - performance.now()));
}

/** Returns whether the address could hold the script. */
function save() {
  clearTimeout(saveTimer);
  saveTimer = 0;
  const { hash, isWhole } = writeAddress({ ...write.state, isInspecting });
  // The visitor may just have gone to another address, which `load` is about to read.
  if (location.hash === known.hash && hash !== (known.hash || "#")) {
    history.replaceState(null, "", hash);
    known = { hash: location.hash, time: performance.now() };
  }
  return isWhole;
}

/** Back then returns to the script that is about to be replaced. */
function keepInHistory() {
  save();
  history.pushState(null, "", location.href);
}

function load() {
  known.hash = location.hash;
  const { state, isDamaged } = readAddress(location.hash);
  showMode(state.isInspecting);
  notify(isDamaged ? "This link is damaged or cut short. The playground shows what it could read of it." : "");
  write.open(state);
}

async function share() {
  if (!save()) return notify("This script is too long for a link: send it as a file.");
  try {
    await navigator.clipboard.writeText(location.href);
    byId("share").textContent = "Copied";
    setTimeout(() => (byId("share").textContent = "Copy link"), 1500);
  } catch {
    notify("The browser does not let this page copy. The link is in the address bar.");
  }
}

// The modes

/** @param {boolean} inspects */
function showMode(inspects) {
  if (inspects !== isInspecting) notify("");
  isInspecting = inspects;
  byId("write").hidden = byId("share").hidden = inspects;
  byId("inspect").hidden = !inspects;
  byId("to-write").ariaPressed = String(!inspects);
  byId("to-inspect").ariaPressed = String(inspects);
  byId("hint").textContent = inspects ? HINTS.inspect : HINTS.write;
  saveSoon();
}

/** Each goes to the mode that can show it. @param {File[]} files @param {"script" | "bundle"} expected */
async function receive(files, expected) {
  notify("");
  try {
    const kinds = await Promise.all(files.map((file) => kindOf(file, expected)));
    /** @param {string} kind */
    const those = (kind) => files.filter((_, index) => kinds[index] === kind);
    const [script] = those("script");
    showMode(!script || kinds.includes("bundle"));
    await (isInspecting ? inspect.add(those("bundle"), those("map")) : write.openFile(script));
  } catch (error) {
    if (!(error instanceof DOMException)) throw error;
    notify("That cannot be read. If it is a folder, drop the files in it.");
  }
}

for (const kind of /** @type {const} */ (["script", "bundle"])) {
  const input = /** @type {HTMLInputElement} */ (byId(`${kind}-picker`));
  input.addEventListener("change", () => {
    if (input.files?.length) receive([...input.files], kind);
    // Otherwise the same file could not be chosen again.
    input.value = "";
  });
}
for (const type of /** @type {const} */ (["dragover", "dragleave", "drop"])) {
  /** @param {DragEvent} event */
  const listener = (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    // The editor would paste the file, and the browser would leave the page for it.
    event.preventDefault();
    event.stopPropagation();
    document.body.classList.toggle("dropping", type === "dragover");
    if (type === "drop" && event.dataTransfer.files.length) receive([...event.dataTransfer.files], "bundle");
  };
  document.addEventListener(type, listener, { capture: true });
}

byId("to-write").addEventListener("click", () => showMode(false));
byId("to-inspect").addEventListener("click", () => showMode(true));
byId("open").addEventListener("click", () => byId("script-picker").click());
byId("share").addEventListener("click", share);
document.addEventListener("keydown", (event) => {
  if (isInspecting) inspect.onShortcut(event);
});
// Unlike `hashchange`, this also fires on going back before the address has caught up.
addEventListener("popstate", load);
makeSplitter(byId("splitter"));
makeThemeToggle(byId("theme"));
load();
