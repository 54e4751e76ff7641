// Runs the native binary in this process's place.
"use strict";

const { spawnSync } = require("node:child_process");
const { findBinary, cannotStart } = require("./binary");

/**
 * Passes on this process's arguments and streams, and ends as the binary does.
 * @param {{cwd?: string, argv0?: string}} [options]
 * @returns {void}
 */
function launch(options) {
  try {
    const binary = findBinary();
    const run = spawnSync(binary, process.argv.slice(2), { ...options, stdio: "inherit" });
    if (run.error) {
      throw cannotStart(binary, run.error);
    }
    process.exitCode = run.status ?? 1;
    if (run.signal) {
      process.kill(process.pid, run.signal);
    }
  } catch (error) {
    console.error(`error: ${error instanceof Error ? error.message : error}`);
    process.exitCode = 1;
  }
}

module.exports = { launch };
