// Measures how soon the page follows the typing, and how long a large script stalls it.
// Usage: npm run bench -- APP.js
// @ts-check

import assert from "node:assert/strict";
import { readFileSync, statSync } from "node:fs";
import { basename, resolve } from "node:path";

import { settled, sourceHash, startBrowser } from "../tests/browser.js";

const KEYS = 60;
const RUNS = 5;

const SCRIPT = `class Cart {
  constructor(owner) {
    this.owner = owner;
    this.items = [];
  }
  add(name, price, count = 1) {
    this.items.push({ name, price, count });
    return this;
  }
  get total() {
    return this.items.reduce((sum, it) => sum + it.price * it.count, 0);
  }
}
const cart = new Cart("Zoë").add("splitpea", 3).add("peasoup", 4, 2);
for (const { name, price } of cart.items) {
  print(\`\${name} costs \${price.toFixed(2)}\`);
}
if (cart.total > 10) print("free delivery for", cart.owner);
print(/pea+/g.test(cart.items[0].name));
cart.x`;

/**
 * Runs in the page. From the next such event until the frame with its result has been drawn, it
 * takes the time and the longest gap between two frames.
 * @param {string} type
 */
function watch(type) {
  const side = /** @type {HTMLElement} */ (document.querySelector(".side"));
  const { promise, resolve } = Promise.withResolvers();
  Object.assign(globalThis, { measured: promise });
  /** @param {Event} event */
  const start = ({ timeStamp }) => {
    let [last, stall, isDone] = [timeStamp, 0, false];
    const observer = new MutationObserver(() => (isDone = side.dataset.state !== "busy"));
    observer.observe(side, { attributeFilter: ["data-state"] });
    // A task that a frame's callback starts runs once that frame is drawn.
    const afterFrame = () =>
      requestAnimationFrame(() => {
        const hasResult = isDone;
        setTimeout(() => {
          const now = performance.now();
          [stall, last] = [Math.max(stall, now - last), now];
          if (!hasResult) return afterFrame();
          observer.disconnect();
          resolve({ time: now - timeStamp, stall, state: side.dataset.state });
        });
      });
    afterFrame();
  };
  addEventListener(type, start, { once: true, capture: true });
}

/**
 * @param {import("playwright-core").Page} page
 * @param {string} type Of the event that `act` causes.
 * @param {() => Promise<void>} act
 * @returns {Promise<{time: number, stall: number}>}
 */
async function measure(page, type, act) {
  await page.evaluate(watch, type);
  await act();
  const result = await page.evaluate(() => Reflect.get(globalThis, "measured"));
  assert.equal(result.state, "ready");
  return result;
}

/** @param {string} name @param {number[]} times */
function report(name, times) {
  const sorted = times.toSorted((a, b) => a - b).map(Math.round);
  console.log(`| ${name} | ${sorted[sorted.length >> 1]} ms | ${sorted.at(-1)} ms |`);
}

assert(process.argv[2], "name a large script: npm run bench -- APP.js");
const app = resolve(process.env.INIT_CWD ?? "", process.argv[2]);
const browser = await startBrowser();
try {
  console.log("| | Median | Worst |\n|---|--:|--:|");
  const page = await browser.newPage();
  await page.goto(browser.address + sourceHash(SCRIPT));
  await settled(page);
  await page.locator(".cm-content").focus();
  await page.keyboard.press("ControlOrMeta+End");
  const keys = [];
  for (let count = 0; count < KEYS; count++) {
    await page.waitForTimeout(150);
    keys.push((await measure(page, "keydown", () => page.keyboard.press(count % 10 < 5 ? "a" : "Backspace"))).time);
  }
  report("20 lines: from a key to the drawn result", keys);

  const runs = [];
  for (let run = 0; run < RUNS; run++) {
    await page.goto(browser.address);
    await settled(page);
    runs.push(await measure(page, "change", () => page.locator("#script-picker").setInputFiles(app)));
  }
  const name = `${basename(app)}, ${(statSync(app).size / 1e6).toFixed(1)} MB`;
  report(
    `${name}: from opening it to the drawn result`,
    runs.map((run) => run.time),
  );
  report(
    "The longest wait for a frame meanwhile",
    runs.map((run) => run.stall),
  );

  const [download] = await Promise.all([
    page.waitForEvent("download"),
    page.getByRole("button", { name: "Download" }).click(),
  ]);
  browser.minihbc("compile", app, "--target", "99", "--source-map", "-o", "app.hbc");
  assert(
    readFileSync(await download.path()).equals(readFileSync(browser.file("app.hbc"))),
    "the bytes differ from the command's",
  );
} finally {
  await browser.stop();
}
