//! The `hermes-engine` pod, or a checkout of Hermes → what it says of the VM. It is what the app
//! links, and need not be the Hermes that `node_modules` suggests.

use std::path::Path;

use anyhow::{Context, Result, ensure};
use minihbc::Target;
use sha1::{Digest, Sha1};

use super::{
    build::Build,
    evidence::{Evidence, Version},
    package::{read_json, read_text},
};

const VERSION_HEADER: &str = "include/hermes/BCGen/HBC/BytecodeVersion.h";
const BUILTINS: &str = "include/hermes/FrontEndDefs/Builtins.def";

/// The [`digest`] of [`BUILTINS`] on each target's branch. Hermes's main branch has the version
/// numbers of the last release, and other built-ins.
const CHECKED_BUILTINS: [(Target, u64); 4] = [
    (Target::Hbc89, 0x7fb5_03c3_3131_d63c),
    (Target::Hbc96, 0x76d2_f2c3_1dc4_d9a0),
    (Target::Hbc98, 0xd9d5_1214_95f0_6ffb),
    (Target::Hbc99, 0x594d_b25b_95b6_f413),
];

pub fn evidence(build: &Build) -> Result<Vec<Evidence>> {
    let mut evidence = Vec::new();
    if let Some(checkout) = &build.hermes_override {
        evidence.extend(of_sources(checkout)?);
    }
    if let Some(pods) = &build.pods {
        evidence.extend(of_pod(pods)?);
    }
    Ok(evidence)
}

fn of_pod(pods: &Path) -> Result<Vec<Evidence>> {
    let pod = pods.join("hermes-engine");
    let mut evidence = Vec::new();
    for folder in [pod.join("destroot"), pod] {
        evidence.extend(of_sources(&folder)?);
    }
    // A pod has its usual version whatever it was made from.
    let podspec = read_json(&pods.join("Local Podspecs/hermes-engine.podspec.json"))?;
    if let Some(origin) = podspec.unwrap_or_default()["source"]["http"].as_str() {
        ensure!(
            !evidence.is_empty() || !origin.starts_with("file:"),
            "the hermes-engine pod comes from {origin}, which does not say its bytecode version"
        );
    }
    evidence.extend(of_pod_version(&pods.join("Manifest.lock"))?);
    Ok(evidence)
}

/// Reads the line `  - hermes-engine (0.76.0):`.
pub fn of_pod_version(lock: &Path) -> Result<Option<Evidence>> {
    let text = read_text(lock)?.unwrap_or_default();
    let line = text.lines().find_map(|line| line.strip_prefix("  - hermes-engine ("));
    let number = line.and_then(|line| line.split(')').next()).unwrap_or_default();
    let source = format!("hermes-engine {number} in {}", lock.display());
    match Version::parse(number).filter(|version| !version.is_placeholder()) {
        // The pod had React Native's version until Hermes got versions of its own.
        Some(version @ Version { major: 0, minor: 69.. }) => {
            Evidence::of_react_native(version, source).map(Some)
        }
        Some(version) => Evidence::of_hermes(version, source).map(Some),
        None => Ok(None),
    }
}

/// Nothing, unless the folder holds Hermes's sources.
fn of_sources(folder: &Path) -> Result<Option<Evidence>> {
    let header = folder.join(VERSION_HEADER);
    let Some(text) = read_text(&header)? else { return Ok(None) };
    let source = header.display().to_string();
    let number = bytecode_version(&text).with_context(|| format!("{source} has no version"))?;
    let target = Target::from_version(number)
        .with_context(|| format!("{source} means HBC {number}, which is not supported"))?;
    let builtins = folder.join(BUILTINS);
    if let Some(list) = read_text(&builtins)? {
        ensure!(
            CHECKED_BUILTINS.contains(&(target, digest(&list))),
            "{} numbers the built-ins differently from the HBC {target} that minihbc writes for",
            builtins.display()
        );
    }
    Ok(Some(Evidence { target, source }))
}

/// Of the lines such as `BUILTIN_METHOD(Math, floor)`, whose order gives the numbers.
fn digest(builtins: &str) -> u64 {
    let is_entry = |line: &&str| {
        let rest = line.trim_start_matches(|it: char| it.is_ascii_uppercase() || it == '_');
        rest.starts_with('(')
    };
    let entries: String = builtins.lines().filter(is_entry).collect();
    let hash = Sha1::digest(entries);
    hash.iter().take(8).fold(0, |digest, &byte| digest << 8 | u64::from(byte))
}

/// Reads the line that ends in `BYTECODE_VERSION = 99;`.
fn bytecode_version(header: &str) -> Option<u32> {
    let mut code = header.lines().filter(|line| !line.trim_start().starts_with(['/', '*']));
    code.find_map(|line| {
        let value = line.split_once("BYTECODE_VERSION")?.1.trim_start().strip_prefix('=')?;
        value.split(';').next()?.trim().parse().ok()
    })
}
