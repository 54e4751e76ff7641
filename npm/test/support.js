// Installs the packed tarballs into scratch projects, with no network, and runs what they hold.
"use strict";

const assert = require("node:assert/strict");
const { spawnSync } = require("node:child_process");
const fs = require("node:fs");
const os = require("node:os");
const path = require("node:path");

const TOOLS = path.join(__dirname, "../node_modules");
const TARBALLS = path.resolve(process.env.MINIHBC_TARBALLS ?? `${__dirname}/../../target/npm/test`);
const HOST = `minihbc-${process.platform}-${process.arch}`;
const PLATFORMS = ["linux-x64", "linux-arm64", "darwin-arm64", "darwin-x64", "win32-x64"];
const IS_WINDOWS = process.platform === "win32";

const scratch = fs.realpathSync.native(fs.mkdtempSync(path.join(os.tmpdir(), "minihbc-")));
process.on("exit", () => fs.rmSync(scratch, { recursive: true, force: true }));

// `npm test` describes this folder in the `npm_` variables, which would mislead the installs.
const isForeign = /^(npm_|MINIHBC_|PODS_ROOT|REACT_NATIVE_|NODE_BINARY)/i;
const NPM = process.env.npm_execpath;
for (const name of Object.keys(process.env).filter((it) => isForeign.test(it))) {
  delete process.env[name];
}

const INSTALLERS = {
  npm: [NPM, "install", "--no-audit", "--no-update-notifier", "--cache"],
  pnpm: [`${TOOLS}/pnpm/bin/pnpm.cjs`, "install", "--no-frozen-lockfile", "--store-dir"],
  yarn: [`${TOOLS}/yarn/bin/yarn.js`, "install", "--ignore-platform", "--cache-folder"],
};

/** The `file:` specifier of a package's tarball, if it was packed. */
function tarball(name) {
  const file = fs.readdirSync(TARBALLS).find((it) => new RegExp(`^${name}-\\d.*\\.tgz$`).test(it));
  return file && `file:${path.join(TARBALLS, file)}`;
}

class Project {
  /** A value that is not a string is written as JSON. */
  constructor(files) {
    this.folder = fs.mkdtempSync(path.join(scratch, "an app "));
    this.write(files);
  }

  path(name) {
    return path.join(this.folder, name);
  }

  write(files) {
    for (const [name, contents] of Object.entries(files)) {
      fs.mkdirSync(path.dirname(this.path(name)), { recursive: true });
      const text = typeof contents === "string" ? contents : JSON.stringify(contents);
      fs.writeFileSync(this.path(name), text);
    }
  }

  read(name) {
    return fs.readFileSync(this.path(name));
  }

  install(manager = "npm") {
    assert.ok(NPM, "run the tests with `npm test`");
    const cache = path.join(scratch, manager);
    this.node([...INSTALLERS[manager], cache, "--offline", "--ignore-scripts"]);
    return this;
  }

  spawn(program, args, { cwd = ".", env } = {}) {
    const options = { cwd: this.path(cwd), env: { ...process.env, ...env }, encoding: "utf8" };
    return spawnSync(program, args, options);
  }

  /** The output of a run that must succeed. */
  run(program, args, options) {
    const run = this.spawn(program, args, options);
    assert.equal(run.status, 0, `${program} ${args}\n${run.error ?? run.stdout + run.stderr}`);
    return run.stdout.trim();
  }

  node(args, options) {
    return this.run(process.execPath, args, options);
  }
}

/** A project with the two tarballs that one machine needs. */
function installed() {
  const devDependencies = { minihbc: tarball("minihbc"), [HOST]: tarball(HOST) };
  return new Project({ "package.json": { devDependencies } }).install();
}

const VM = {
  "minihbc-linux-x64": "linux64-bin/hermes",
  "minihbc-darwin-x64": "osx-bin/hermes",
  "minihbc-win32-x64": "win64-bin/hermes.exe",
}[HOST];

/** Runs HBC 89 on Meta's VM, which npm has for x86-64 only. */
function assertPrints(bytecode, expected) {
  assert.equal(versionOf(bytecode), 89);
  if (!VM) {
    console.log(`SKIPPED: bytecode is not run, since there is no VM for ${HOST}`);
    return;
  }
  const file = path.join(scratch, "run.hbc");
  fs.writeFileSync(file, bytecode);
  const run = spawnSync(`${TOOLS}/hermes-engine-cli/${VM}`, ["-b", file], { encoding: "utf8" });
  assert.equal(run.stdout.trim(), expected, run.stderr);
}

function versionOf(bytecode) {
  return bytecode.readUInt32LE(8);
}

module.exports = {
  HOST,
  IS_WINDOWS,
  PLATFORMS,
  TOOLS,
  Project,
  assertPrints,
  installed,
  tarball,
  versionOf,
};
