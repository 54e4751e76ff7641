// Serves a built site from a sub-path, as the plainest of file servers would, and opens it in Chromium.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { delimiter, extname, join, resolve } from "node:path";
import { after, before, test } from "node:test";

import { chromium } from "playwright-core";

const ROOT = resolve(import.meta.dirname, "../..");
export const SITE = resolve(ROOT, process.env.PLAYGROUND_SITE ?? "target/site");
const MINIHBC = resolve(ROOT, process.env.MINIHBC ?? "target/debug/minihbc");

const PREFIX = "/some/sub path/";
const TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css" };
const FLAGS = ["--disable-gpu", "--disable-quic", "--disable-background-networking"];

export const DESKTOP = { width: 1440, height: 900 };
export const PHONE = { width: 375, height: 720 };

function findChromium() {
  const onPath = process.env.PATH.split(delimiter).map((folder) => join(folder, "chromium"));
  const found = process.env.CHROMIUM ?? onPath.find(existsSync);
  assert(found, "put `chromium` on PATH, or name it in CHROMIUM");
  return found;
}

export async function startBrowser() {
  assert(existsSync(join(SITE, "index.html")), `run \`cargo xtask playground --out ${SITE}\` first`);
  const server = createServer((request, response) => {
    const path = decodeURIComponent(request.url);
    const file = join(SITE, path.slice(PREFIX.length) || "index.html");
    if (!path.startsWith(PREFIX) || !existsSync(file)) return response.writeHead(404).end();
    response.writeHead(200, { "content-type": TYPES[extname(file)] ?? "application/octet-stream" });
    response.end(readFileSync(file));
  });
  await new Promise((done) => server.listen(0, "127.0.0.1", done));
  const address = `http://127.0.0.1:${server.address().port}${encodeURI(PREFIX)}`;
  const browser = await chromium.launch({ executablePath: findChromium(), args: FLAGS });
  const folder = mkdtempSync(join(tmpdir(), "playground-"));

  return {
    address,
    /** A page that notes, in `faults`, whatever it throws and whatever it asks of another place. */
    async newPage(options = {}) {
      const page = await browser.newPage({ viewport: DESKTOP, ...options });
      page.setDefaultTimeout(90_000);
      page.faults = [];
      page.on("pageerror", (error) => page.faults.push(error.stack));
      page.on("console", (it) => /Content Security Policy/.test(it.text()) && page.faults.push(it.text()));
      page.on("request", (request) => {
        const isOwn = [address, "data:", "blob:", "file:"].some((start) => request.url().startsWith(start));
        if (!isOwn || request.method() !== "GET") page.faults.push(request.url());
      });
      return page;
    },
    /** Writes a scratch file, or with no contents only names one. */
    file(name, contents) {
      if (contents !== undefined) writeFileSync(join(folder, name), contents);
      return join(folder, name);
    },
    minihbc: (...args) => execFileSync(MINIHBC, args, { cwd: folder, stdio: "pipe", maxBuffer: Infinity }),
    async stop() {
      await browser.close();
      server.close();
      rmSync(folder, { recursive: true });
    },
  };
}

/** Waits until every side shows what became of the present script. */
export async function settled(page) {
  await page
    .locator("#sides:has(.side):not(:has(.side:not([hidden])[data-state=busy]))")
    .waitFor({ state: "attached" });
}

export const sourceHash = (text) => `#source=${encodeURIComponent(text)}`;

/** Defines a test that gets a fresh page, and fails if that page has a fault. */
export function pageTests() {
  const context = {};
  before(async () => Object.assign(context, await startBrowser()));
  after(() => context.stop?.());
  const pageTest = (name, body, options) =>
    test(name, async () => {
      const page = await context.newPage(options);
      const open = async (hash = "") => {
        await page.goto(context.address + hash);
        await settled(page);
      };
      try {
        await body({ ...context, page, open, texts: (selector) => page.locator(selector).allTextContents() });
        assert.deepEqual(page.faults, []);
      } finally {
        await page.close();
      }
    });
  return pageTest;
}

/** Text that would run, or make an element, wherever it was taken for HTML. */
export const MARKUP = `</script><img src=x onerror="document.title=1">&amp;`;

export const overflowsSideways = (page) => page.evaluate(() => document.documentElement.scrollWidth > innerWidth);
