// The Expo config plugin. It has `expo prebuild` and `expo export` use minihbc.
"use strict";

const { spawnSync } = require("node:child_process");
const { findBinary, cannotStart } = require("./lib/binary");

/** @type {import("@expo/config-plugins").ConfigPlugin} */
function withMinihbc(config) {
  /** @type {string} */
  const app = config["_internal"]?.projectRoot ?? process.cwd();
  if (isExporting()) {
    useForExport(app);
  }
  /** @type {typeof import("@expo/config-plugins")} */
  const { withDangerousMod } = require(require.resolve("expo/config-plugins", { paths: [app] }));
  config = withDangerousMod(config, ["android", initOnly("gradle")]);
  return withDangerousMod(config, ["ios", initOnly("xcode")]);
}

/**
 * `eas update` runs `expo export` too. No other command may see the variable below, since
 * CocoaPods would take it for a folder of Hermes's sources.
 * @returns {boolean}
 */
function isExporting() {
  return ["export", "export:embed"].includes(process.argv[2] ?? "");
}

/**
 * Expo runs plugins in the process that later looks for `build/bin/hermesc` under this folder.
 * @param {string} app
 * @returns {void}
 */
function useForExport(app) {
  if (!process.env.REACT_NATIVE_OVERRIDE_HERMES_DIR) {
    process.env.REACT_NATIVE_OVERRIDE_HERMES_DIR = __dirname;
    process.env.MINIHBC_EXPO_APP = app;
  }
}

/**
 * A step of `expo prebuild` that has `minihbc init` edit one tool's file.
 * @param {"gradle" | "xcode"} tool
 * @returns {import("@expo/config-plugins").Mod<unknown>}
 */
function initOnly(tool) {
  return (config) => {
    const binary = findBinary();
    const cwd = config.modRequest.projectRoot;
    const run = spawnSync(binary, ["init", "--only", tool], { cwd, encoding: "utf8" });
    if (run.error) {
      throw cannotStart(binary, run.error);
    }
    if (run.status !== 0) {
      throw new Error(`minihbc init failed:\n${run.stdout}${run.stderr}`);
    }
    return config;
  };
}

module.exports = withMinihbc;
