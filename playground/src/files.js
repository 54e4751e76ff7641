// Tells what a file is by its first bytes, since apps call their bundles and maps many things.

const SCRIPT_NAME = /\.([cm]?js|jsx|tsx?|bundle|jsbundle)$/i;
/** Of bytecode, and of a zip archive. */
const BUNDLE_STARTS = ["198,31,188,3", "80,75,3,4"];

/**
 * @param {File} file
 * @param {"script" | "bundle"} expected What anything unknown counts as. Its reader then says what is wrong.
 */
export async function kindOf(file, expected) {
  const start = new Uint8Array(await file.slice(0, 256).arrayBuffer());
  if (BUNDLE_STARTS.includes(start.subarray(0, 4).join())) return "bundle";
  if (expected === "script" || SCRIPT_NAME.test(file.name)) return "script";
  return /^\s*\{/.test(new TextDecoder().decode(start)) || /\.map$/i.test(file.name) ? "map" : "bundle";
}
