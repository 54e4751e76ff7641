//! A folder → the npm packages that it asks for, and those that are installed for it.

use std::{
    fmt, fs,
    io::ErrorKind,
    path::{Path, PathBuf},
};

use anyhow::{Context, Result};
use serde_json::Value;

use super::evidence::Version;

pub const REACT_NATIVE: &str = "react-native";
pub const MACOS: &str = "react-native-macos";
pub const WINDOWS: &str = "react-native-windows";
pub const COMPILER: &str = "hermes-compiler";
/// Our package that an app installs under the name of [`COMPILER`].
const STAND_IN: &str = "minihbc-hermes-compiler";

/// React Native and its forks. Each brings a Hermes of its own.
pub const FRAMEWORKS: [&str; 4] = [REACT_NATIVE, "react-native-tvos", MACOS, WINDOWS];

/// An installed package.
pub struct Package {
    pub name: &'static str,
    /// With links resolved.
    pub folder: PathBuf,
    pub version: Version,
    pub full_version: String,
    manifest: Value,
}

impl Package {
    pub fn is_in(project: &Path, name: &str) -> bool {
        project.join("node_modules").join(name).join("package.json").exists()
    }

    /// The package in the first of these folders' `node_modules` to have it.
    pub fn find<'a>(
        projects: impl IntoIterator<Item = &'a Path>,
        name: &'static str,
    ) -> Result<Option<Self>> {
        match projects.into_iter().find(|project| Self::is_in(project, name)) {
            Some(project) => Self::read(&project.join("node_modules").join(name), name),
            None => Ok(None),
        }
    }

    fn read(folder: &Path, name: &'static str) -> Result<Option<Self>> {
        let Ok(folder) = dunce::canonicalize(folder) else { return Ok(None) };
        let manifest = folder.join("package.json");
        let Some(json) = read_json(&manifest)? else { return Ok(None) };
        let full_version = json["version"].as_str().unwrap_or_default().to_owned();
        let version = Version::parse(&full_version)
            .with_context(|| format!("{} has no version", manifest.display()))?;
        Ok(Some(Self { name, folder, version, full_version, manifest: json }))
    }

    /// Then its version is minihbc's, and says nothing of Hermes.
    pub fn is_stand_in(&self) -> bool {
        self.manifest["name"] == STAND_IN
    }

    /// The version that this package names, whatever was installed for it.
    pub fn version_asked_of(&self, dependency: &str) -> Option<&str> {
        self.manifest["dependencies"][dependency].as_str()
    }
}

impl fmt::Display for Package {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {} in {}", self.name, self.full_version, self.folder.display())
    }
}

/// A folder's `package.json`. One that is missing or broken asks for nothing.
pub struct Manifest(Value);

impl Manifest {
    pub fn of(folder: &Path) -> Self {
        Self(read_json(&folder.join("package.json")).ok().flatten().unwrap_or_default())
    }

    pub fn asks_for(&self, framework: &str) -> bool {
        self.lists("dependencies", framework) || self.lists("devDependencies", framework)
    }

    /// Not a library or the root of a monorepo, either of which may hold apps.
    pub fn is_single_app(&self) -> bool {
        FRAMEWORKS.iter().any(|name| self.lists("dependencies", name))
            && self.0["workspaces"].is_null()
    }

    fn lists(&self, section: &str, framework: &str) -> bool {
        let has = |name: &str| self.0[section][name].is_string();
        has(framework) || (framework == REACT_NATIVE && has("expo"))
    }
}

/// `None` if there is no such file.
pub fn read_text(path: &Path) -> Result<Option<String>> {
    match fs::read(path) {
        Ok(bytes) => Ok(Some(String::from_utf8_lossy(&bytes).into_owned())),
        Err(error) if matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory) => {
            Ok(None)
        }
        Err(error) => Err(error).with_context(|| format!("cannot read {}", path.display())),
    }
}

pub fn read_json(path: &Path) -> Result<Option<Value>> {
    let Some(text) = read_text(path)? else { return Ok(None) };
    serde_json::from_str(text.trim_start_matches('\u{FEFF}'))
        .with_context(|| format!("cannot read {}", path.display()))
}
