// What the scripts under `hermesc/` run: the app's own minihbc package.
"use strict";

const path = require("node:path");

/** @returns {string | undefined} */
function findMinihbc() {
  try {
    const manifest = require.resolve("minihbc/package.json", { paths: [__dirname, process.cwd()] });
    return path.dirname(manifest);
  } catch {
    return undefined;
  }
}

const folder = findMinihbc();
if (folder) {
  require(path.join(folder, "lib/as-hermesc.js"));
} else {
  console.error(
    "error: hermes-compiler has been replaced by a stand-in that calls minihbc, which is not installed.\n" +
      "Install the package minihbc, or remove the override of hermes-compiler from package.json.",
  );
  process.exitCode = 1;
}
