// The Write mode, as a visitor uses it.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";

import { LESSONS } from "../src/lessons.js";
import { MARKUP, PHONE, overflowsSideways, pageTests, settled, sourceHash } from "./browser.js";

const test = pageTests();

const SCRIPT = "var a = 1 + print.length; // 100% & #1\nprint('splitpea', 'peasoup');";

async function replaceSource(page, text) {
  await page.locator(".cm-content").focus();
  await page.keyboard.press("ControlOrMeta+a");
  await page.keyboard.insertText(text);
  await settled(page);
}

const inView = (page, selector) =>
  page
    .locator(selector)
    .first()
    .evaluate((element) => {
      const { left, top, height } = element.getBoundingClientRect();
      return element.contains(document.elementFromPoint(left + 5, top + height / 2));
    });

async function download(page) {
  const [file] = await Promise.all([
    page.waitForEvent("download"),
    page.getByRole("button", { name: "Download" }).click(),
  ]);
  return { name: file.suggestedFilename(), bytes: readFileSync(await file.path()) };
}

test("a link opens on its script, and every stage follows the typing", async ({ page, open, texts }) => {
  await open(sourceHash(SCRIPT));
  assert.equal((await texts(".cm-line")).join("\n"), SCRIPT);
  assert(await inView(page, "#code .line:has-text('GetByIdShort')"));

  await page.locator(".cm-content").focus();
  await page.keyboard.press("ControlOrMeta+End");
  await page.keyboard.type("a.fresh");
  await settled(page);
  for (const lit of [
    "#editor .lit",
    "#ir .lit",
    "#code .lit",
    "#accumulator [aria-selected=true]",
    "#table [aria-selected=true]",
  ]) {
    assert.match((await texts(lit))[0], /fresh/, lit);
  }
  assert.equal((await texts("#storage .cell.lit")).join(""), "fresh");
  await page.waitForURL((url) => url.hash === sourceHash(`${SCRIPT}a.fresh`));
});

test("a string, a line and an instruction each light up everywhere", async ({ page, open, texts }) => {
  await open(sourceHash(`/* 😀\u2028*/ print(300);\r\n${SCRIPT}`));
  await page.locator("#storage .mark", { hasText: "peasoup" }).first().click();
  assert.deepEqual(await texts("#editor .lit"), ["'peasoup'"]);
  assert.deepEqual(await texts("#ir .lit"), ['"peasoup"']);

  await page.locator(".cm-line", { hasText: "100%" }).getByText("100%").click();
  await page.getByText("What line 3 became").waitFor();
  assert.match((await texts("#code .in-line")).join(), /GetByIdShort.*"length"/);
  assert.doesNotMatch((await texts("#ir .in-line")).join(), /peasoup|300/);
  assert.match((await texts("#table .in-line")).join(), /"length"/);

  await page.locator("#code .line", { hasText: "LoadConstInt" }).click();
  assert.match((await texts("#ir [aria-selected=true]")).join(), /^f0\s+r\d+ = Const 300$/);
  assert.match((await texts(".cm-line.in-line")).join(), /print\(300\)/);
});

test("two settings show side by side, and the address holds them", async ({ page, open, texts }) => {
  await open(sourceHash("print(6 * 7, 'x')"));
  await page.getByRole("button", { name: "Compare" }).click();
  await page.getByLabel("Target").last().selectOption("89");
  await settled(page);
  await page.locator("#second-code .mark", { hasText: '"x"' }).click();
  await page.waitForURL(/string=x/);
  await page.reload();
  await settled(page);
  assert.deepEqual(await texts(".command code"), [
    "minihbc compile bundle.js --target 99 --source-map",
    "minihbc compile bundle.js --target 89 -O0 --source-map",
  ]);
  assert.match((await texts("#code")).join(), /LoadConstUInt8 r\d+, 42/);
  assert.match((await texts("#second-code")).join(), /Mul r/);
  assert.deepEqual(await texts("#chosen code, #second-chosen code"), ['"x"', '"x"']);
});

test("problems show at their place, and the last good result stays", async ({ page, open, texts }) => {
  await open(sourceHash("print('good');\n'😀'; eval('1');"));
  assert.deepEqual(await texts(".cm-lintRange-warning"), ["eval"]);
  await replaceSource(page, "let twice;\n/*😀*/ let twice;");
  assert.deepEqual(await texts(".cm-lintRange-error"), ["twice"]);
  assert.match((await texts("#problems")).join(), /^2:11 error/);
  assert.match((await texts("#code")).join(), /"good"/);
  assert(await page.getByRole("button", { name: "Download" }).isDisabled());
  await replaceSource(page, "print('mended')");
  assert.deepEqual(await texts("#problems li, .cm-lintRange"), []);
});

test("the download has the bytes of the command that the page names", async ({ page, open, file, minihbc }) => {
  const source =
    `\ufeff${readFileSync(new URL("../../js-samples/closures.js", import.meta.url))}print(/é+/u, 2n ** 70n);`.replaceAll(
      "\n",
      "\r\n",
    );
  const check = async (script) => {
    const flags = (await page.locator(".command code").first().textContent()).split(/\.js'? /)[1].split(" ");
    const { name, bytes } = await download(page);
    minihbc("compile", script, ...flags);
    assert.deepEqual(bytes, readFileSync(file(name)), flags.join(" "));
  };
  file("bundle.js", source);
  for (const settings of ["", "&target=98&debug=1", "&target=96&opt=0", "&target=89"]) {
    await page.goto("about:blank");
    await open(sourceHash(source) + settings);
    await check("bundle.js");
  }
  await page.getByLabel("Debug info").first().check();
  await page.locator("#script-picker").setInputFiles(file("my app.js", Buffer.from(source, "utf16le")));
  await page.getByText("'my app.js'").waitFor();
  await check("my app.js");
});

const OUTCOMES = {
  kinds: ["#table [aria-selected=true]", /string.*"bar"/, /identifier.*"bar"/],
  short: ["#code .line:has(.lit)", /GetByIdShort .*"last".*\[ff\]/, /GetById .*"last"/],
  long: ["#code .line:has(.lit)", /GetById .*"last"/, /GetByIdLong .*"last"/],
  packing: [".side:not([hidden]) .storage h2", /29 bytes in 22/, /38 bytes in 28/],
  utf16: ["#why", /ASCII, and takes 4 bytes/, /UTF-16, and takes 8 bytes/],
  overflow: [".side:not([hidden]) .sections", /^(?!.*overflow)/, /overflow strings/],
};

test("each lesson does what it says, and Back returns to the visitor's script", async ({ page, open, texts }) => {
  await open(sourceHash("mine"));
  await page.getByLabel("Lessons").selectOption(LESSONS[0].id);
  await page.goBack();
  await page.locator("#code").getByText('"mine"').waitFor();
  for (const { id } of LESSONS) {
    const [selector, before, after] = OUTCOMES[id];
    await page.goto("about:blank");
    await open(`#lesson=${id}`);
    assert.match((await texts(selector)).join(), before, id);
    await page.getByRole("button", { name: "Do it for me" }).click();
    await settled(page);
    assert.match((await texts(selector)).join(), after, id);
  }
});

test("the user's text stays text", async ({ page, open, texts }) => {
  const source = `print(${JSON.stringify(MARKUP)}, "\\ud800\u202e"); // ${MARKUP}`;
  const others = ["name", "string", "lesson", "pane"].map((key) => `&${key}=${encodeURIComponent(MARKUP)}`);
  await open(sourceHash(source) + others.join(""));
  assert.deepEqual(await texts("#name"), [MARKUP]);
  assert.match((await texts("#chosen code")).join(), /^"<\/script><img src=x/);
  assert.match(await page.locator("#storage .mark.lit").first().getAttribute("title"), /<img src=x/);
  await replaceSource(page, `/(${MARKUP}\ud800`);
  await page.locator(".cm-lintRange-error").first().hover();
  await page.locator(".cm-tooltip").waitFor();
  assert.equal(await page.locator("img[src]").count(), 0);
  assert.equal(await page.title(), "minihbc playground");

  await open("#source=print(1+2)%E0%A4%&target=7");
  await page.getByRole("alert").getByText("damaged").waitFor();
  assert.match((await texts(".cm-line")).join(), /^print\(1\+2\)/);
});

test("too deep or too large a script gets a message", async ({ page, open, texts, file }) => {
  await open(sourceHash("print('good')"));
  await replaceSource(page, `x = ${"[".repeat(15_000)}${"]".repeat(15_000)}`);
  assert.match((await texts("#problems")).join(), /too deeply/);
  assert.match((await texts("#code")).join(), /"good"/);
  await page.locator("#script-picker").setInputFiles(file("huge.js", Buffer.alloc(33e6, " ")));
  await page.getByRole("alert").getByText("too large").waitFor();
  await replaceSource(page, "print('again')");
  assert.match((await texts("#code")).join(), /"again"/);
});

test("a compile that hangs is stopped, and one that crashes is reported", async ({ page, address, texts }) => {
  const faults = `addEventListener("message", ({ data: { inputs: [source] } }) => {
    while (source === "hang");
    if (source === "crash") throw new Error("on purpose");
  });`;
  await page.context().route("**/worker.js", async (route) => {
    await route.fulfill({ contentType: "text/javascript", body: faults + (await (await route.fetch()).text()) });
  });
  await page.clock.install();
  await page.goto(address + sourceHash("print('good')"));
  await settled(page);
  for (const escape of [() => replaceSource(page, "print('edited')"), () => page.clock.fastForward(61_000)]) {
    await page.locator(".cm-content").fill("hang");
    await page.getByText("Compiling…").first().waitFor();
    await escape();
    await settled(page);
    assert.match((await texts("#code")).join(), /"edited"/);
  }
  assert.match((await texts("#problems")).join(), /stopped after 60 seconds/);
  await replaceSource(page, "crash");
  assert.match((await texts("#problems")).join(), /worker failed/);
  page.faults = page.faults.filter((fault) => !fault.includes("on purpose"));
  await replaceSource(page, "print('recovered')");
  assert.match((await texts("#code")).join(), /"recovered"/);
});

test("a compiler that cannot be loaded is reported, and tried again", async ({ page, open, texts }) => {
  await page.route("**/*.wasm", (route) => route.fulfill({ status: 503 }), { times: 1 });
  await open();
  assert.match((await texts("#problems")).join(), /cannot load the compiler.*503/);
  await replaceSource(page, "print('loaded')");
  assert.match((await texts("#code")).join(), /"loaded"/);
});

test("the keyboard alone reaches the stages", async ({ page, open, texts }) => {
  await open(sourceHash(SCRIPT));
  const focused = () => page.evaluate(() => document.activeElement.id);
  for (let presses = 0; presses < 40 && (await focused()) !== "code"; presses++) await page.keyboard.press("Tab");
  await page.keyboard.press("End");
  await page.keyboard.press("ArrowUp");
  assert.match((await texts("#code [aria-selected=true]")).join(), /Call3/);
  assert.match((await texts(".cm-line.in-line")).join(), /splitpea/);
  await page.keyboard.type("/soup");
  assert.deepEqual(await texts("#editor .lit"), ["'peasoup'"]);
});

test(
  "a phone shows the instructions at once, in the dark and in the light",
  async ({ page, open }) => {
    await open(sourceHash(SCRIPT));
    assert(await inView(page, "#code .line:has-text('GetByIdShort')"));
    await page.getByRole("button", { name: "Compare" }).click();
    for (const tab of await page.locator("#panes button").all()) {
      await tab.click();
      assert(!(await overflowsSideways(page)), await tab.textContent());
    }
    const red = () => page.evaluate(() => Number(/\d+/.exec(getComputedStyle(document.body).backgroundColor)));
    assert((await red()) < 50);
    await page.getByRole("button", { name: "light and dark" }).click();
    await page.reload();
    assert((await red()) > 200);
  },
  { viewport: PHONE, colorScheme: "dark" },
);
