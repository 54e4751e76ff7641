//! What a build for another system needs. An installed tool is used, and a missing one is
//! fetched into `target/npm`. The Rust toolchain is never changed.

use std::{
    env, fs,
    path::{Path, PathBuf},
    process::Command,
};

use anyhow::{Context, Result, ensure};

use crate::shell;

/// Zig is a C compiler and a linker for every platform, and for any version of glibc.
const ZIG_PACKAGES: [&str; 2] = ["cargo-zigbuild==0.24.0", "ziglang==0.15.2"];
const PYTHON: &str = if cfg!(windows) { "python" } else { "python3" };

/// What mimalloc uses of two headers that only Apple's SDK has. The function is in libSystem.
const APPLE_HEADERS: [(&str, &str); 2] = [
    ("CommonCryptoError.h", "enum { kCCSuccess = 0 };\n"),
    ("CommonRandom.h", "#include <stddef.h>\nint CCRandomGenerateBytes(void *, size_t);\n"),
];

const LIBRARY_SOURCES: &str = "lib/rustlib/src/rust/library";

fn folder(name: &str) -> PathBuf {
    shell::target_folder().join("npm").join(name)
}

pub fn add_zig(cargo: &mut Command) -> Result<()> {
    let has_zig = succeeds("zig", &["version"]) || succeeds(PYTHON, &["-m", "ziglang", "version"]);
    if has_zig && succeeds("cargo-zigbuild", &["--version"]) {
        return Ok(());
    }
    let programs = install_zig().with_context(|| {
        format!(
            "cannot get Zig. Install Python 3 with its venv module (on Debian, \
             `apt-get install python3-venv`), or run `pip install {}`",
            ZIG_PACKAGES.join(" ")
        )
    })?;
    let path = env::var_os("PATH").unwrap_or_default();
    cargo.env("CARGO_ZIGBUILD_PYTHON_PATH", programs.join("python"));
    cargo.env("PATH", env::join_paths([programs].into_iter().chain(env::split_paths(&path)))?);
    Ok(())
}

/// Gives the folder of the programs.
fn install_zig() -> Result<PathBuf> {
    let home = folder("zig");
    let programs = home.join(if cfg!(windows) { "Scripts" } else { "bin" });
    // Written last, so an interrupted install starts again.
    let marker = home.join(ZIG_PACKAGES.join(" "));
    if !marker.exists() {
        shell::run(Command::new(PYTHON).args(["-m", "venv"]).arg(&home))?;
        let mut python = Command::new(programs.join("python"));
        shell::run(python.args(["-m", "pip", "install", "--quiet"]).args(ZIG_PACKAGES))?;
        fs::write(marker, "")?;
    }
    Ok(programs)
}

pub fn add_apple_headers(cargo: &mut Command, target: &str) -> Result<()> {
    if env::var_os("SDKROOT").is_some() {
        return Ok(());
    }
    let include = folder("include");
    fs::create_dir_all(include.join("CommonCrypto"))?;
    for (name, text) in APPLE_HEADERS {
        fs::write(include.join("CommonCrypto").join(name), text)?;
    }
    // Quoted, since the checkout's path may have spaces.
    cargo.env("CC_SHELL_ESCAPED_FLAGS", "1");
    cargo.env(format!("CFLAGS_{}", target.replace('-', "_")), format!("-I{include:?}"));
    Ok(())
}

pub fn has_standard_library(target: &str) -> Result<bool> {
    Ok(Path::new(&ask_rustc(&["--print", "target-libdir", "--target", target])?).exists())
}

/// Has Cargo compile the standard library, for a target that is not installed.
pub fn add_standard_library_sources(cargo: &mut Command, target: &str) -> Result<()> {
    cargo.env("RUSTC_BOOTSTRAP", "1").arg("-Zbuild-std=std,panic_abort");
    if Path::new(&ask_rustc(&["--print", "sysroot"])?).join(LIBRARY_SOURCES).exists() {
        return Ok(());
    }
    let sources = install_sources().with_context(|| {
        format!("Rust has no library for {target}. Run `rustup target add {target}`")
    })?;
    // Cargo has no other setting for sources outside the toolchain.
    cargo.env("__CARGO_TESTS_ONLY_SRC_ROOT", sources);
    Ok(())
}

fn install_sources() -> Result<PathBuf> {
    let version = ask_rustc(&["--version"])?;
    let version = version.split(' ').nth(1).context("rustc gave no version")?;
    let home = folder(&format!("rust-src-{version}"));
    if !home.join(LIBRARY_SOURCES).exists() {
        let mut micromamba = Command::new("micromamba");
        micromamba.args(["create", "--quiet", "--yes", "--channel", "conda-forge", "--prefix"]);
        shell::run(micromamba.arg(&home).arg(format!("rust-src={version}")))?;
    }
    Ok(home.join(LIBRARY_SOURCES))
}

fn succeeds(program: &str, arguments: &[&str]) -> bool {
    Command::new(program).args(arguments).output().is_ok_and(|it| it.status.success())
}

fn ask_rustc(arguments: &[&str]) -> Result<String> {
    let mut rustc = Command::new(env::var_os("RUSTC").unwrap_or("rustc".into()));
    let output = rustc.args(arguments).output().context("cannot start rustc")?;
    ensure!(output.status.success(), "rustc failed: {}", String::from_utf8_lossy(&output.stderr));
    Ok(String::from_utf8(output.stdout)?.trim().to_owned())
}
