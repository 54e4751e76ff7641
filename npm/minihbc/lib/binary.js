// This machine → the native binary, from the one optional package that was installed for it.
"use strict";

const path = require("node:path");

/** @type {{version: string, optionalDependencies: Record<string, string>}} */
const manifest = require(path.join(__dirname, "../package.json"));

const BUILD_IT = "build minihbc with Cargo and set MINIHBC_BINARY to its path";

/**
 * Throws an error that gives the remedy, if there is no binary.
 * @returns {string}
 */
function findBinary() {
  if (process.env.MINIHBC_BINARY) {
    return path.resolve(process.env.MINIHBC_BINARY);
  }
  const platform = `${process.platform}-${process.arch}`;
  const name = `minihbc-${platform}`;
  if (!(name in manifest.optionalDependencies)) {
    throw new Error(`minihbc has no package for ${platform}: ${BUILD_IT}`);
  }

  const manifestPath = resolveManifest(name);
  /** @type {{version: string}} */
  const { version } = require(manifestPath);
  if (version !== manifest.version) {
    throw new Error(`${name} is ${version}, but minihbc is ${manifest.version}.\n${remedy(name)}`);
  }
  const program = process.platform === "win32" ? "minihbc.exe" : "minihbc";
  return path.join(path.dirname(manifestPath), "bin", program);
}

/**
 * @param {string} name
 * @returns {string}
 */
function resolveManifest(name) {
  try {
    return require.resolve(`${name}/package.json`);
  } catch {
    throw new Error(
      `the package ${name}, which holds minihbc's binary, is not installed.\n` +
        "That comes of --omit=optional, or of a node_modules or a lock file from another system.\n" +
        remedy(name),
    );
  }
}

/**
 * @param {string} name
 * @returns {string}
 */
function remedy(name) {
  const { version } = manifest;
  return (
    `Run \`npm install --include=optional\`, or \`npm install --save-optional ${name}@${version}\`.\n` +
    `If minihbc came from a tarball, install ${name}-${version}.tgz beside it.\n` +
    `Where that package cannot run, as on Alpine Linux, ${BUILD_IT}.`
  );
}

/**
 * @param {string} binary
 * @param {Error} cause
 * @returns {Error}
 */
function cannotStart(binary, cause) {
  const advice = `Install the packages again, or ${BUILD_IT}.`;
  return new Error(`cannot start ${binary}: ${cause.message}\n${advice}`, { cause });
}

module.exports = { findBinary, cannotStart };
