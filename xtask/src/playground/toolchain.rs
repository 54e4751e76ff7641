//! Finds a Rust compiler that has the standard library for the browser.

use std::{
    env,
    path::{Path, PathBuf},
    process::Command,
};

use anyhow::{Context, Result};

use crate::shell::{run, target_folder};

pub const TARGET: &str = "wasm32-unknown-unknown";

/// A standard library fits only the compiler that built it, so they come together.
const CONDA_VERSION: &str = "1.96.0";

/// The usual compiler if it has the target, and otherwise conda-forge's, installed under `target/`.
pub fn rustc() -> Result<PathBuf> {
    let usual = PathBuf::from(env::var_os("RUSTC").unwrap_or("rustc".into()));
    if has_target(&usual) {
        return Ok(usual);
    }
    let prefix = target_folder().join("playground/toolchain");
    let rustc = prefix.join("bin").join(format!("rustc{}", env::consts::EXE_SUFFIX));
    if !has_target(&rustc) {
        install(&usual, &prefix).with_context(|| {
            format!("Rust lacks the target for the browser: run `rustup target add {TARGET}`")
        })?;
    }
    Ok(rustc)
}

fn has_target(rustc: &Path) -> bool {
    let folder = print(rustc, &["target-libdir", "--target", TARGET]);
    folder.is_ok_and(|folder| Path::new(&folder).is_dir())
}

fn install(usual: &Path, prefix: &Path) -> Result<()> {
    let host = print(usual, &["host-tuple"])?;
    let packages = ["rust".into(), format!("rust-std-{host}"), format!("rust-std-{TARGET}")];
    let mut micromamba = Command::new("micromamba");
    // Its dependencies are a C compiler and a linker, which are here already.
    micromamba.args(["create", "--yes", "--quiet", "--no-deps", "--override-channels"]);
    micromamba.args(["--channel", "conda-forge", "--prefix"]).arg(prefix);
    run(micromamba.args(packages.map(|name| format!("{name}={CONDA_VERSION}"))))
}

fn print(rustc: &Path, what: &[&str]) -> Result<String> {
    let output = Command::new(rustc).arg("--print").args(what).output()?;
    Ok(String::from_utf8(output.stdout)?.trim().to_owned())
}
