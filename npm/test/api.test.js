// `compile`, from the installed package.
"use strict";

const assert = require("node:assert/strict");
const { createRequire } = require("node:module");
const { test } = require("node:test");
const { TOOLS, assertPrints, installed, versionOf } = require("./support");

const project = installed();
const { compile, CompileError } = createRequire(project.path("index.js"))("minihbc");

test("a string or bytes become bytecode that runs", async () => {
  const source = "class A { #x = 'é😀'; get x() { return this.#x; } }\nprint(new A().x.length);";
  const result = await compile(source, { target: 89 });
  assertPrints(result.bytecode, "3");
  assert.deepEqual([result.sourceMap, result.warnings, result.target], [undefined, [], 89]);
  assert.deepEqual(await compile(new TextEncoder().encode(source), { target: "89" }), result);
});

test("the bytecode and the map are the command's", async () => {
  project.write({ "app.js": "function f() { return 1; }\nprint(f());" });
  project.node(["node_modules/minihbc/bin/minihbc.js", "compile", "app.js", "--source-map"]);
  const result = await compile(project.read("app.js"), { filename: "app.js", sourceMap: true });
  assert.deepEqual(result.bytecode, project.read("app.hbc"));
  assert.equal(result.sourceMap, project.read("app.hbc.map").toString());
});

test("each option reaches the compiler", async () => {
  const source = `(function () {
    function twice(x) { for (var i = 0; i < x; i++) print(late); return Math.floor(x); }
    print(twice(Date.now()), function named() { return this; });
    let late = 1;
  })();`;
  const plain = await compile(source);
  const map = { version: 3, sources: ["a.ts"], names: [], mappings: "AAAA;AACA;AACA" };
  for (const options of [
    { optimize: false },
    { inline: false },
    { strict: true },
    { deadZoneChecks: false },
    { staticBuiltins: true },
    { stripFunctionNames: true },
    { asyncBreakChecks: true },
    { inputSourceMap: JSON.stringify(map) },
  ]) {
    const { bytecode } = await compile(source, options);
    assert.ok(!bytecode.equals(plain.bytecode), Object.keys(options)[0]);
  }
  assert.deepEqual(await compile(source, { jobs: 1, base: undefined }), plain);
});

test("a base is bytes or a path", async () => {
  project.write({ "old.js": "print('one', 'two', 'three')" });
  project.node(["node_modules/minihbc/bin/minihbc.js", "compile", "old.js", "--target", "89"]);
  const update = (base) => compile("print('zero', 'three')", { target: 89, base });
  const { bytecode } = await update(project.read("old.hbc"));
  assertPrints(bytecode, "zero three");
  assert.deepEqual((await update(project.path("old.hbc"))).bytecode, bytecode);
  assert.ok(!(await update(undefined)).bytecode.equals(bytecode));
  await assert.rejects(update(Buffer.from("text")), /the base cannot be used/);
});

test("the file's app decides the target", async () => {
  project.write({ "app/node_modules/react-native/package.json": { version: "0.76.0" } });
  const { bytecode, target } = await compile("", { filename: project.path("app/index.js") });
  assert.deepEqual([versionOf(bytecode), target], [96, 96]);
});

test("an error has its place, and so has every warning", async () => {
  const error = await compile("print(1);\n  let let;", { filename: "a.js" }).catch((it) => it);
  assert.ok(error instanceof CompileError);
  assert.deepEqual([error.filename, error.line, error.column], ["a.js", 2, 7]);
  assert.match(error.message, /let/);
  await assert.rejects(compile("'\uD800'"), { name: "CompileError", line: 1, column: 2 });

  const { warnings } = await compile("function f() { eval('1'); }\n".repeat(30));
  assert.equal(warnings.length, 30);
  assert.deepEqual([warnings[29].name, warnings[29].line], ["direct-eval", 30]);
});

test("a wrong argument rejects and names itself", async () => {
  await assert.rejects(compile(42), TypeError);
  await assert.rejects(compile("", null), TypeError);
  await assert.rejects(compile("", { sourcemap: true }), /no option sourcemap/);
  await assert.rejects(compile("", { jobs: 0 }), /jobs must be 1 or more/);
  await assert.rejects(compile("", { target: 90 }), /90/);
});

test("an ES module imports it by name, and both kinds of module get its types", () => {
  const use = `compile("", { target: 96 }).then((it) => console.log(it.target, CompileError.name));`;
  const script = `import { compile, CompileError } from "minihbc";\n${use}\n`;
  const typed = `${script}// @ts-expect-error\ncompile("", { target: 90 });\n`;
  project.write({ "use.mjs": script, "typed.mts": typed, "typed.cts": typed });
  assert.equal(project.node(["use.mjs"]), "96 CompileError");
  const flags = ["--noEmit", "--strict", "--skipLibCheck", "--module", "node16", "--types", "node"];
  const types = ["--typeRoots", `${TOOLS}/@types`];
  project.node([`${TOOLS}/typescript/bin/tsc`, ...flags, ...types, "typed.mts", "typed.cts"]);
});
