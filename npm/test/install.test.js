// The tarballs under each package manager, in a monorepo and without install scripts.
"use strict";

const assert = require("node:assert/strict");
const fs = require("node:fs");
const { test } = require("node:test");
const support = require("./support");
const { HOST, IS_WINDOWS, PLATFORMS, Project, assertPrints, tarball, versionOf } = support;

const SCRIPT = "print([1, 2].map((it) => it * 2))";

/** React Native 0.85 as far as minihbc reads it, and an app with the files that `init` edits. */
function monorepo(manager) {
  const packed = PLATFORMS.map((it) => [`minihbc-${it}`, tarball(`minihbc-${it}`)]);
  const platforms = Object.fromEntries(packed);
  const allFive = Object.fromEntries(packed.map(([name, it]) => [name, it ?? tarball(HOST)]));
  const standIn = { "hermes-compiler": tarball("minihbc-hermes-compiler") };
  // As the manual has them.
  const settings = {
    npm: {
      optionalDependencies: platforms,
      devDependencies: standIn,
      overrides: { "hermes-compiler": "$hermes-compiler" },
    },
    pnpm: { pnpm: { overrides: { ...platforms, ...standIn } } },
    yarn: { resolutions: { ...allFive, ...standIn } },
  };
  const app = {
    name: "shop",
    version: "1.0.0",
    dependencies: { "react-native": manager === "pnpm" ? "workspace:*" : "0.85.0" },
    devDependencies: { minihbc: tarball("minihbc") },
  };
  return new Project({
    "package.json": { private: true, workspaces: ["apps/*"], ...settings[manager] },
    "pnpm-workspace.yaml": "packages: ['apps/*']\n",
    "apps/react-native/package.json": {
      name: "react-native",
      version: "0.85.0",
      dependencies: { "hermes-compiler": "250829098.0.10" },
    },
    "apps/shop/package.json": app,
    "apps/shop/android/app/build.gradle": "react {\n}\n",
    "apps/shop/ios/.xcode.env": "export NODE_BINARY=\n",
    "apps/shop/index.js": SCRIPT,
  }).install(manager);
}

for (const manager of ["npm", "pnpm", "yarn"]) {
  test(`under ${manager}, each tool finds minihbc and the app's target`, () => {
    const project = monorepo(manager);
    const inApp = { cwd: "apps/shop" };
    const folderOf = (name, from = "'.'") =>
      project.node(["-p", `path.dirname(require.resolve('${name}', {paths: [${from}]}))`], inApp);
    const minihbc = `${folderOf("minihbc")}/bin/minihbc.js`;
    project.node([minihbc, "init"], inApp);
    assert.match(project.node([minihbc, "doctor"], inApp), /HBC 98/);

    const flags = ["-emit-binary", "-out", "index.hbc", "index.js"];
    const assertCompiles = (program, args = flags, env = {}) => {
      project.run(program, args, { ...inApp, env });
      assert.equal(versionOf(project.read("apps/shop/index.hbc")), 98);
      fs.rmSync(project.path("apps/shop/index.hbc"));
    };

    // Gradle runs the command that its script names, and then what that prints.
    const gradle = project.read("apps/shop/android/app/build.gradle").toString();
    const [node, ...args] = JSON.parse(`[${/commandLine\((.*)\)/.exec(gradle)[1]}]`);
    assertCompiles(project.run(node, args, { cwd: "apps/shop/android/app" }));

    // Update tools look where React Native would find `hermes-compiler`.
    const reactNative = "path.dirname(require.resolve('react-native/package.json'))";
    const standIn = folderOf("hermes-compiler", reactNative);
    const program = { linux: "linux64-bin/hermesc", darwin: "osx-bin/hermesc" }[process.platform];
    assertCompiles(`${standIn}/hermesc/${program ?? "win64-bin/hermesc.exe"}`);

    // Under nvm, Xcode has no Node until `.xcode.env.local` has been read.
    if (!IS_WINDOWS) {
      const phase = `set -e; PATH=; . "$PROJECT_DIR/.xcode.env"
        NODE_BINARY="$0"; "$HERMES_CLI_PATH" "$@"`;
      const env = { PROJECT_DIR: project.path("apps/shop/ios") };
      assertCompiles("/bin/sh", ["-c", phase, process.execPath, ...flags], env);
    }

    project.node([minihbc, "compile", "index.js", "--target", "89"], inApp);
    assertPrints(project.read("apps/shop/index.hbc"), "2,4");
  });
}

test("without its platform's package, every way in gives the remedy", () => {
  const project = new Project({
    "package.json": { devDependencies: { minihbc: tarball("minihbc") } },
  }).install();
  const manifest = JSON.parse(project.read("node_modules/minihbc/package.json"));
  const expected = PLATFORMS.map((it) => [`minihbc-${it}`, manifest.version]);
  assert.deepEqual(manifest.optionalDependencies, Object.fromEntries(expected));

  const forGradle = project.node(["-p", "require('minihbc/hermesc')"]);
  for (const run of [
    project.spawn(process.execPath, ["node_modules/minihbc/bin/minihbc.js", "--help"]),
    project.spawn(process.execPath, ["-e", "require('minihbc').compile('')"]),
    IS_WINDOWS ? project.spawn("cmd", ["/c", forGradle]) : project.spawn(forGradle, []),
  ]) {
    assert.equal(run.status, 1);
    assert.ok(run.stderr.includes(`npm install --save-optional ${HOST}@`), run.stderr);
  }
});
