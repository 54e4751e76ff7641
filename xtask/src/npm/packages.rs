//! The binaries and the `npm/` folder → the manifest and the files of each package.

use std::{collections::BTreeMap, fs, path::Path};

use anyhow::{Context, Result, ensure};
use clap::ValueEnum;
use serde_json::{Value, json};

use super::platform::Platform;
use crate::shell;

pub struct Package {
    pub name: String,
    pub version: String,
    /// By their paths in the package, with `/` between folders.
    pub files: Files,
}

type Files = BTreeMap<String, Vec<u8>>;

pub fn all(binaries: &BTreeMap<Platform, Vec<u8>>) -> Result<Vec<Package>> {
    let version = crate_version()?;
    let mut packages = vec![main(&version)?, stand_in(binaries, &version)?];
    for (&platform, binary) in binaries {
        packages.push(of_platform(platform, binary, &version)?);
    }
    Ok(packages)
}

/// It names every platform, and a package manager installs the one that fits.
fn main(version: &str) -> Result<Package> {
    let (mut manifest, files) = read_package("minihbc")?;
    for platform in Platform::value_variants() {
        manifest["optionalDependencies"][format!("minihbc-{platform}")] = version.into();
    }
    finish(manifest, files, version)
}

fn stand_in(binaries: &BTreeMap<Platform, Vec<u8>>, version: &str) -> Result<Package> {
    let (mut manifest, mut files) = read_package("hermes-compiler")?;
    manifest["peerDependencies"]["minihbc"] = version.into();
    // A script stands in on the other systems, but no script can be an `.exe`.
    if let Some(binary) = binaries.get(&Platform::Win32X64) {
        files.insert("hermesc/win64-bin/hermesc.exe".into(), binary.clone());
    }
    finish(manifest, files, version)
}

fn of_platform(platform: Platform, binary: &[u8], version: &str) -> Result<Package> {
    let mut manifest = json!({
        "name": format!("minihbc-{platform}"),
        "description": format!("The {platform} binary of minihbc"),
        "os": [platform.os()],
        "cpu": [platform.cpu()],
        // Yarn cannot run a binary that it keeps in an archive.
        "preferUnplugged": true,
    });
    if platform.os() == "linux" {
        manifest["libc"] = json!(["glibc"]);
    }
    let files = Files::from([(format!("bin/{}", platform.program()), binary.to_vec())]);
    finish(manifest, files, version)
}

/// Adds what every package has.
fn finish(mut manifest: Value, mut files: Files, version: &str) -> Result<Package> {
    manifest["version"] = version.into();
    manifest["license"] = env!("CARGO_PKG_LICENSE").into();
    files.insert("package.json".into(), format!("{manifest:#}\n").into());
    for licence in ["LICENSE-APACHE", "LICENSE-MIT"] {
        files.insert(licence.into(), fs::read(shell::root().join(licence))?);
    }
    let name = manifest["name"].as_str().context("a package has no name")?.to_owned();
    Ok(Package { name, version: version.to_owned(), files })
}

fn read_package(name: &str) -> Result<(Value, Files)> {
    let folder = shell::root().join("npm").join(name);
    let mut files = Files::new();
    read_files(&folder, "", &mut files).with_context(|| format!("cannot read npm/{name}"))?;
    let manifest = files.get("package.json").context("a package has no package.json")?;
    Ok((serde_json::from_slice(manifest)?, files))
}

fn read_files(folder: &Path, prefix: &str, files: &mut Files) -> Result<()> {
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let name = entry.file_name().display().to_string();
        if name.starts_with('.') || name == "node_modules" {
            continue;
        }
        if entry.file_type()?.is_dir() {
            read_files(&entry.path(), &format!("{prefix}{name}/"), files)?;
        } else {
            files.insert(format!("{prefix}{name}"), fs::read(entry.path())?);
        }
    }
    Ok(())
}

/// From a package ID such as `path+file:///checkout#minihbc@0.1.0`.
fn crate_version() -> Result<String> {
    let output = shell::cargo().args(["pkgid", "minihbc"]).output()?;
    ensure!(output.status.success(), "cargo failed: {}", String::from_utf8_lossy(&output.stderr));
    let id = String::from_utf8(output.stdout)?;
    Ok(id.trim().rsplit(['#', '@']).next().unwrap_or_default().to_owned())
}
