// `require("minihbc/hermesc")` is the path to give a tool that asks for `hermesc`'s.
"use strict";

const path = require("node:path");
const { findBinary } = require("./lib/binary");

/** @returns {string} */
function hermescPath() {
  try {
    return findBinary();
  } catch {
    // Gradle would hide this error. The script prints it when the build comes to compile.
    const script = process.platform === "win32" ? "hermesc.cmd" : "hermesc";
    return path.join(__dirname, "build", "bin", script);
  }
}

module.exports = hermescPath();
