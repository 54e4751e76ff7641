//! A platform → the Cargo command that builds its binary on this machine.

use std::{path::PathBuf, process::Command};

use anyhow::{Context, Result};

use super::{
    platform::{OLDEST_GLIBC, Platform},
    tools,
};
use crate::shell;

pub struct Build {
    pub platform: Platform,
    cargo: Command,
    binary: PathBuf,
}

/// Gets the tools, and builds nothing yet.
pub fn prepare(platform: Platform) -> Result<Build> {
    let target = platform.rust_target();
    let mut cargo = shell::cargo();
    if platform.os() == "linux" {
        // Even on Linux: its own linker would ask for this machine's glibc.
        tools::add_zig(&mut cargo)?;
        cargo.args(["zigbuild", "--target", &format!("{target}.2.{OLDEST_GLIBC}")]);
    } else if Platform::host().is_some_and(|host| host.os() == platform.os()) {
        cargo.args(["build", "--target", target]);
        // So that Windows needs no Visual C++ runtime.
        cargo.env("CARGO_TARGET_X86_64_PC_WINDOWS_MSVC_RUSTFLAGS", "-Ctarget-feature=+crt-static");
    } else {
        tools::add_zig(&mut cargo)?;
        cargo.args(["zigbuild", "--target", target]);
        if platform.os() == "darwin" {
            tools::add_apple_headers(&mut cargo, target)?;
        }
    }

    let folder = if tools::has_standard_library(target)? {
        shell::target_folder().join("npm/build")
    } else {
        tools::add_standard_library_sources(&mut cargo, target)?;
        // Its own folder, or each kind of build would make the other's macros stale.
        shell::target_folder().join("npm/build-std")
    };
    cargo.args(["--release", "--locked", "--bin", "minihbc", "--target-dir"]).arg(&folder);
    cargo.env("CARGO_PROFILE_RELEASE_STRIP", "symbols");
    let binary = folder.join(target).join("release").join(platform.program());
    Ok(Build { platform, cargo, binary })
}

impl Build {
    pub fn with_rustflags(mut self, flags: &[String]) -> Self {
        let target = self.platform.rust_target();
        self.cargo.arg(format!("--config=target.{target}.rustflags={flags:?}"));
        self
    }

    /// Gives the path of the binary.
    pub fn run(mut self) -> Result<PathBuf> {
        shell::run(&mut self.cargo).with_context(|| format!("cannot build {}", self.platform))?;
        Ok(self.binary)
    }
}
