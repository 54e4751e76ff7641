//! Profile-guided optimisation: a build that counts what it runs, some real scripts for it to
//! compile, and the profile that tells the final build which code is hot.

use std::{
    env, fs,
    path::{Path, PathBuf},
    process::Command,
};

use anyhow::{Context, Result};

use super::{
    build::{self, Build},
    platform::Platform,
};
use crate::shell;

/// Each package with a script of it. None is a benchmark's workload, so the figures stay fair.
const TRAINING: [(&str, &str); 5] = [
    ("@babel/standalone@7.26.4", "@babel/standalone/babel.js"),
    ("prettier@3.4.2", "prettier/plugins/typescript.js"),
    ("react-dom@18.3.1", "react-dom/umd/react-dom.development.js"),
    ("three@0.159.0", "three/build/three.js"),
    ("vue@3.5.13", "vue/dist/vue.global.js"),
];

/// The build is for this machine, since the binary that counts has to run.
pub fn guided(build: Build) -> Result<Build> {
    let platform = build.platform;
    let merge = llvm_profdata(platform)?;
    let folder = shell::target_folder().join("npm/pgo");
    let counts = folder.join("counts");
    if counts.exists() {
        fs::remove_dir_all(&counts)?;
    }
    fs::create_dir_all(&counts)?;
    let scripts = install_scripts(&folder)?;

    let mut flags = vec![format!("-Cprofile-generate={}", counts.display())];
    if platform.os() == "linux" {
        // Zig cannot link the code that saves the counts.
        flags.push("-Clinker=cc".into());
    }
    // A profile knows functions by their symbols, which differ unless both builds are made alike.
    let binary = build::prepare(platform)?.with_rustflags(&flags).run()?;
    for script in &scripts {
        for version in ["96", "99"] {
            // The counters are not atomic, so one thread counts best.
            let flags = ["compile", "-w", "--jobs", "1", "--source-map", "--target", version, "-o"];
            shell::run(Command::new(&binary).args(flags).arg(folder.join("out.hbc")).arg(script))?;
        }
    }
    let profile = folder.join("minihbc.profdata");
    shell::run(Command::new(merge).args(["merge", "-o"]).arg(&profile).arg(&counts))?;
    Ok(build.with_rustflags(&[format!("-Cprofile-use={}", profile.display())]))
}

fn install_scripts(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut npm = Command::new(if cfg!(windows) { "npm.cmd" } else { "npm" });
    npm.args(["install", "--no-save", "--ignore-scripts", "--loglevel=error", "--prefix"]);
    shell::run(npm.arg(folder).args(TRAINING.map(|(package, _)| package)))?;
    Ok(TRAINING.map(|(_, script)| folder.join("node_modules").join(script)).to_vec())
}

/// It has to be of the LLVM that Rust has, which one from the system seldom is.
fn llvm_profdata(platform: Platform) -> Result<PathBuf> {
    if let Some(path) = env::var_os("LLVM_PROFDATA") {
        return Ok(path.into());
    }
    let sysroot = Command::new("rustc").args(["--print", "sysroot"]).output()?.stdout;
    let tools = Path::new(str::from_utf8(&sysroot)?.trim()).join("lib/rustlib");
    let name = format!("llvm-profdata{}", env::consts::EXE_SUFFIX);
    let path = tools.join(platform.rust_target()).join("bin").join(name);
    path.exists().then_some(path).context(
        "--pgo needs llvm-profdata: run `rustup component add llvm-tools`, or set LLVM_PROFDATA",
    )
}
