//! What a build shows of itself → the bytecode version that the app's VM runs, and why.
//! A wrong version crashes the app at start, so doubt is an error and never a guess.

// What the caller shows: paths, variables and the platform.
mod build;
// Those → the apps that may be meant.
mod search;
// An app → what its packages and settings say.
mod app;
// A pod or a checkout of Hermes → what it says.
mod native;
// A version → its target.
mod evidence;
pub mod package;

use std::env;

use anyhow::{Context, Result, anyhow, bail};
use minihbc::Target;

pub use app::compiler_package_of_app;
pub use build::Build;
use evidence::Evidence;
pub use search::folders_of_apps_below;

const VARIABLE: &str = "MINIHBC_TARGET";

pub struct Choice {
    pub target: Target,
    /// Reads on from "HBC 96, ".
    pub reason: String,
}

pub fn choose(flag: Option<Target>, build: &Build) -> Result<Choice> {
    if let Some(target) = flag {
        return Ok(Choice { target, reason: "from --target".into() });
    }
    if let Some(value) = env::var_os(VARIABLE).filter(|value| !value.is_empty()) {
        let target = value.to_string_lossy().trim().parse().context(VARIABLE)?;
        return Ok(Choice { target, reason: format!("from {VARIABLE}") });
    }
    detect(build).map_err(|error| {
        anyhow!(
            "{error:#}\nSet {VARIABLE} or --target if the app's Hermes runs HBC 89, 96, 98 or 99."
        )
    })
}

/// The target on which all the evidence agrees.
fn detect(build: &Build) -> Result<Choice> {
    let mut evidence = native::evidence(build)?;
    for app in search::apps(build)? {
        evidence.extend(app.evidence(build)?);
    }
    let Some(first) = evidence.first() else {
        if let Some(sign) = build.sign_of_app() {
            bail!("{sign}, so this is an app's build, but the app's Hermes was not found");
        }
        let reason = "the default, since there is no sign of an app".into();
        return Ok(Choice { target: Target::default(), reason });
    };
    if let Some(other) = evidence.iter().find(|other| other.target != first.target) {
        return Err(first.conflict_with(other));
    }
    let sources: Vec<_> = evidence.iter().map(|Evidence { source, .. }| source.as_str()).collect();
    Ok(Choice { target: first.target, reason: format!("from {}", sources.join(" and ")) })
}
