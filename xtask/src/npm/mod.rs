//! `cargo xtask npm`: the command and the `npm/` folder → tarballs that a package manager installs.

// The platforms that get a package.
mod platform;
// A platform → its binary.
mod build;
// Real scripts → the profile that makes it faster.
mod pgo;
// What a build for another system needs.
mod tools;
// Binaries and `npm/` → the files of each package.
mod packages;
// Those → a `.tgz`.
mod tarball;

use std::{
    collections::BTreeMap,
    fs,
    path::{Path, PathBuf},
};

use anyhow::{Context, Result, ensure};
use clap::ValueEnum;

use platform::{OLDEST_GLIBC, Platform};

#[derive(clap::Args)]
pub struct Args {
    /// The folder for the tarballs
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// Pack every platform, and not only this machine's
    #[arg(long, conflicts_with = "platform")]
    all: bool,
    /// Pack this platform; may be repeated
    #[arg(long, value_name = "NAME")]
    platform: Vec<Platform>,
    /// Pack a binary that is built already, for the platform that it is of; may be repeated
    #[arg(long, value_name = "FILE")]
    binary: Vec<PathBuf>,
    /// Build this machine's binary twice, the second time guided by a profile of the first
    #[arg(long)]
    pgo: bool,
}

pub fn run(args: Args) -> Result<()> {
    fs::create_dir_all(&args.out).with_context(|| format!("cannot make {}", args.out.display()))?;
    let mut binaries = BTreeMap::new();
    for path in &args.binary {
        let (platform, bytes) = read_binary(path)?;
        ensure!(binaries.insert(platform, bytes).is_none(), "two binaries are for {platform}");
    }

    let mut missing = args.wanted()?;
    missing.retain(|platform| !binaries.contains_key(platform));
    // Every tool is found before the first build, which takes minutes.
    let builds: Vec<_> = missing.into_iter().map(build::prepare).collect::<Result<_>>()?;
    for mut build in builds {
        if args.pgo && Platform::host() == Some(build.platform) {
            build = pgo::guided(build)?;
        }
        let (platform, bytes) = read_binary(&build.run()?)?;
        binaries.insert(platform, bytes);
    }

    for package in packages::all(&binaries)? {
        println!("{}", tarball::write(&package, &args.out)?.display());
    }
    Ok(())
}

impl Args {
    fn wanted(&self) -> Result<Vec<Platform>> {
        if self.all {
            Ok(Platform::value_variants().to_vec())
        } else if self.platform.is_empty() && self.binary.is_empty() {
            let host = Platform::host().context("this machine has no package: give --platform")?;
            Ok(vec![host])
        } else {
            Ok(self.platform.clone())
        }
    }
}

fn read_binary(path: &Path) -> Result<(Platform, Vec<u8>)> {
    let name = path.display();
    let bytes = fs::read(path).with_context(|| format!("cannot read {name}"))?;
    let platform = Platform::of_binary(&bytes)
        .with_context(|| format!("{name} is not a program for a platform that has a package"))?;
    if let Some(needed) = platform::glibc_needed_by(&bytes).filter(|&it| it > OLDEST_GLIBC) {
        eprintln!("warning: {name} needs glibc 2.{needed}, and a release only 2.{OLDEST_GLIBC}");
    }
    Ok((platform, bytes))
}
