// The Inspect mode, and the page of `minihbc size --html`, which is the same view.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";

import { zipSync } from "fflate";

import { MARKUP, PHONE, overflowsSideways, pageTests } from "./browser.js";

const test = pageTests();

const SOURCES = ["/ci/src/Home.js", "/ci/node_modules/@big/pkg/index.js", `/ci/node_modules/small/${MARKUP}.js`];

/** An app with a line from each of the sources, in which `render` holds this many characters. */
function build({ file, minihbc }, name, characters) {
  const lines = [
    `function render() { return "${"r".repeat(characters)}"; }`,
    `function heavy() { return "${"h".repeat(5000)}"; }`,
    `var o = { ${JSON.stringify(MARKUP)}: function () { return "${"s".repeat(900)}"; } };`,
  ];
  file("app.js", lines.join("\n"));
  file("metro.map", JSON.stringify({ version: 3, sources: SOURCES, names: [], mappings: "AAAA;ACAA;ACAA" }));
  minihbc("-emit-binary", "-output-source-map", "-source-map", "metro.map", "-out", name, "app.js");
  return { bytecode: readFileSync(file(name)), map: readFileSync(file(`${name}.map`)) };
}

/** As from a file manager. `files` has the contents by name. */
async function drop(page, files) {
  const entries = Object.entries(files).map(([name, contents]) => [name, [...Buffer.from(contents)]]);
  const dataTransfer = await page.evaluateHandle((entries) => {
    const transfer = new DataTransfer();
    for (const [name, bytes] of entries)
      transfer.items.add(new File([new Uint8Array(bytes)], name, { lastModified: 0 }));
    return transfer;
  }, entries);
  await page.dispatchEvent("body", "drop", { dataTransfer });
}

const ROWS = ".ranking .name bdi";

async function exploreTreemap({ page, texts }, bytes) {
  await page.locator(".tile", { hasText: "@big/pkg" }).waitFor();
  assert.deepEqual((await texts(ROWS)).slice(0, 3), ["@big/pkg", "(app)", "small"]);
  assert.match((await texts(".treemap h2")).join(), new RegExp(`${bytes.toLocaleString("en-US")} bytes, 100.0%`));

  await page.locator(".tile", { hasText: "heavy" }).click();
  assert.deepEqual(await texts(ROWS), ["index.js"]);
  await page.keyboard.press("Escape");

  await page.keyboard.type("/REND");
  assert.deepEqual(await texts(ROWS), ["render"]);
  assert.match((await texts(".tile.found")).join(), /^render/);
  await page.keyboard.press("Enter");
  await page.keyboard.press("Enter");
  assert.deepEqual((await texts(".path button")).slice(1), ["(app)", "src/Home.js"]);
  await page.keyboard.press("ArrowLeft");
  await page.keyboard.press("ArrowLeft");

  await page.locator(".tile:not(.open)", { hasText: "amp;" }).hover();
  assert.deepEqual(await texts(".tooltip b"), [MARKUP]);
  assert.equal(await page.locator("img[src]").count(), 0);
}

test("a dropped file and its map give a treemap to zoom and search", async (tools) => {
  const { bytecode, map } = build(tools, "app.hbc", 2000);
  await tools.open();
  await drop(tools.page, { [`${MARKUP}.hbc`]: bytecode, "any name": map });
  await exploreTreemap(tools, bytecode.length);
});

test("`size --html` writes the same treemap as one offline page", async (tools) => {
  const { bytecode } = build(tools, "app.hbc", 2000);
  tools.minihbc("size", "app.hbc", "--source-map", "app.hbc.map", "--html", "size.html");
  await tools.page.goto(pathToFileURL(tools.file("size.html")).href);
  await exploreTreemap(tools, bytecode.length);
});

test("the bundle is found in each kind of app", async (tools) => {
  const { page, open } = tools;
  const { bytecode } = build(tools, "app.hbc", 2000);
  const paths = {
    "app.apk": "assets/index.android.bundle",
    "app.aab": "base/assets/index.android.bundle",
    "App.ipa": "Payload/App.app/main.jsbundle",
  };
  await open("#inspect");
  for (const [name, path] of Object.entries(paths)) {
    await page
      .locator("#bundle-picker")
      .setInputFiles(tools.file(name, zipSync({ other: new Uint8Array(9), [path]: bytecode })));
    await page.locator(".tile", { hasText: "heavy" }).waitFor();
    assert((await page.locator(".chip").getAttribute("title")).startsWith(path));
    await page.getByRole("button", { name: "Clear" }).click();
  }
});

test(
  "two files show what grew, on a phone too",
  async (tools) => {
    const { page, open, texts } = tools;
    const [old, next] = [build(tools, "old.hbc", 2000), build(tools, "new.hbc", 5000)];
    await open();
    await drop(page, { "old.hbc": old.bytecode, "new.hbc": next.bytecode });
    await page.locator(".tile.grew").waitFor();
    assert.deepEqual((await texts(".ranking button"))[0], "render+3.0 kB");
    await drop(page, { "b.map": next.map, "a.map": old.map });
    await page.locator(".tile.grew", { hasText: "Home.js" }).waitFor();
    assert.deepEqual((await texts(".ranking button"))[0], "(app)+3.0 kB");
    await page.getByRole("button", { name: "Swap" }).click();
    await page.locator(".tile.shrank", { hasText: "Home.js" }).waitFor();
    assert(!(await overflowsSideways(page)));
  },
  { viewport: PHONE },
);

test("a file that cannot be used gets a message, and the treemap stays", async (tools) => {
  const { page, open, texts, file } = tools;
  const { bytecode } = build(tools, "app.hbc", 2000);
  await open();
  await drop(page, { "app.hbc": bytecode });
  await page.locator(".tile").first().waitFor();
  const refusals = [
    ["photo.png", "\x89PNG", /photo.png: not a Hermes bytecode file/],
    ["empty.hbc", "", /empty.hbc: not a Hermes bytecode file/],
    ["cut.hbc", bytecode.subarray(0, 500), /cannot read cut.hbc/],
    ["debug.apk", zipSync({ "classes.dex": new Uint8Array(9) }), /holds no Hermes bytecode/],
    ["metro.map", readFileSync(file("metro.map")), /metro.map: it maps JavaScript/],
  ];
  for (const [name, contents, message] of refusals) {
    await drop(page, { [name]: contents });
    await page.getByRole("alert").getByText(message).waitFor();
    assert.equal((await texts(ROWS))[0], "heavy");
  }
});

test("the example is the page's own script, by package", async ({ page, open }) => {
  await open("#inspect");
  await page.getByRole("button", { name: "Show an example" }).click();
  await page.locator(".ranking").getByText("@codemirror/view").click();
  assert.deepEqual(await page.locator(ROWS).allTextContents(), ["dist/index.js"]);
});
