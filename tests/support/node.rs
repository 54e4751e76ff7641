//! Runs a script under Node as Hermes would run it: as global code, with a global `print`.

use std::process::Command;

use super::process::{self, Run, TIMEOUT};

const HOST: &str = r#"
{
  const lines = [];
  const text = String;
  globalThis.print = (...values) => void lines.push(values.map(text).join(" ") + "\n");
  // Hermes ignores a rejection that nothing handles.
  process.on("unhandledRejection", () => {});
  process.on("exit", () => require("fs").writeSync(1, lines.join("")));
  require("vm").runInThisContext(require("fs").readFileSync(0, "utf8"));
}"#;

/// Runs `source` until no promise job or timer is left.
pub fn run(source: &str) -> Run {
    process::run(Command::new("node").args(["-e", HOST]), source.as_bytes(), TIMEOUT)
        .unwrap_or_else(|error| panic!("this test needs Node 18 or later on PATH: {error}"))
}
