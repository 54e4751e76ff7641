// The config plugin, under Expo's own plugin runner.
"use strict";

const assert = require("node:assert/strict");
const { test } = require("node:test");
const { IS_WINDOWS, TOOLS, assertPrints, installed } = require("./support");

const project = installed();
project.write({
  "package.json": { dependencies: { expo: "*" } },
  "node_modules/react-native/package.json": { version: "0.70.0" },
  "node_modules/expo/config-plugins.js": `module.exports = require(${JSON.stringify(`${TOOLS}/@expo/config-plugins`)});`,
  "android/app/build.gradle": "react {\n}\n",
  "ios/.xcode.env": "",
  "index.js": "print('exported')",
  // As much of Expo's command as concerns the plugin.
  "expo.js": `
    const { withPlugins, compileModsAsync } = require("expo/config-plugins");
    const projectRoot = __dirname;
    const config = withPlugins({ name: "a", slug: "a", _internal: { projectRoot } }, ["minihbc"]);
    if (process.argv[2] === "prebuild") {
      compileModsAsync(config, { projectRoot, platforms: process.argv.slice(3) });
    }
    const { REACT_NATIVE_OVERRIDE_HERMES_DIR, MINIHBC_EXPO_APP } = process.env;
    console.log(JSON.stringify({ REACT_NATIVE_OVERRIDE_HERMES_DIR, MINIHBC_EXPO_APP }));`,
});

test("prebuild edits the platform that it is asked for, once", () => {
  project.node(["expo.js", "prebuild", "android"]);
  const gradle = project.read("android/app/build.gradle").toString();
  assert.match(gradle, /minihbc\/hermesc/);
  assert.equal(project.read("ios/.xcode.env").length, 0);

  const variables = project.node(["expo.js", "prebuild", "android", "ios"]);
  assert.equal(project.read("android/app/build.gradle").toString(), gradle);
  assert.match(project.read("ios/.xcode.env").toString(), /HERMES_CLI_PATH/);
  assert.equal(variables, "{}", "a native build would take the folder for Hermes's sources");
});

test("export finds minihbc, and minihbc the app, from another folder", () => {
  const env = JSON.parse(project.node(["expo.js", "export"]));
  const hermesc = `${env.REACT_NATIVE_OVERRIDE_HERMES_DIR}/build/bin/hermesc`;
  const flags = ["-emit-binary", "-out", project.path("index.hbc"), project.path("index.js")];
  if (IS_WINDOWS) {
    const { sync } = require("cross-spawn");
    assert.equal(sync(hermesc, flags, { env: { ...process.env, ...env } }).status, 0);
  } else {
    project.run(hermesc, flags, { cwd: "..", env });
  }
  assertPrints(project.read("index.hbc"), "exported");
});
