//! An app's folder → what its packages and its settings say of its Hermes.

use std::path::{Path, PathBuf};

use anyhow::{Result, bail, ensure};
use minihbc::Target;

use super::{
    build::{Build, Platform},
    evidence::{Evidence, Version},
    native,
    package::{COMPILER, FRAMEWORKS, MACOS, Manifest, Package, REACT_NATIVE, WINDOWS, read_text},
};

/// The first React Native to depend on `hermes-compiler`.
const FIRST_WITH_COMPILER: Version = Version::new(0, 82);

/// A folder that has or asks for React Native, or that has Hermes's compiler.
pub struct App {
    pub folder: PathBuf,
    frameworks: Vec<&'static str>,
}

impl App {
    pub fn at(folder: &Path) -> Option<Self> {
        let manifest = Manifest::of(folder);
        let is_used = |name: &&str| manifest.asks_for(name) || Package::is_in(folder, name);
        let frameworks: Vec<_> = FRAMEWORKS.into_iter().filter(is_used).collect();
        let is_app = !frameworks.is_empty() || !matches!(compiler_in([folder]), Ok(None));
        is_app.then(|| Self { folder: folder.to_owned(), frameworks })
    }

    /// The nearest one, upwards.
    pub fn around(folder: &Path) -> Option<Self> {
        folder.ancestors().find_map(Self::at)
    }

    pub fn evidence(&self, build: &Build) -> Result<Vec<Evidence>> {
        let platform = build.platform(&self.folder);
        let mut evidence = Vec::new();
        for framework in self.frameworks_for(platform)? {
            let has_choice = framework.version.has_choice_of_hermes();
            if has_choice && has_stand_in(&framework)? {
                evidence.extend(self.choice_behind_stand_in(&framework, build, platform)?);
                continue;
            }
            evidence.push(hermes_of(&framework)?);
            if has_choice {
                evidence.extend(self.engine_switches(build, platform)?);
            }
        }
        // Beside a framework, the compiler has been heard already.
        if !self.frameworks.iter().any(|name| Package::is_in(&self.folder, name))
            && let Some(compiler) = compiler_in([self.folder.as_path()])?
        {
            evidence.push(Evidence::of_hermes(compiler.version, compiler.to_string())?);
        }
        Ok(evidence)
    }

    /// Those that may be the one in use: all of them, if the platform is not known.
    fn frameworks_for(&self, platform: Option<Platform>) -> Result<Vec<Package>> {
        let serves = |name: &&str| match platform {
            Some(Platform::Macos) => *name == MACOS,
            Some(Platform::Windows) => *name == WINDOWS,
            Some(Platform::Android | Platform::Ios) => ![MACOS, WINDOWS].contains(name),
            None => true,
        };
        let mut names = self.frameworks.clone();
        if names.iter().any(serves) {
            names.retain(serves);
        }
        let mut packages = Vec::new();
        for name in names {
            let Some(package) = Package::find(self.folder.ancestors(), name)? else {
                let manifest = self.folder.join("package.json");
                bail!("{} needs {name}, which is not in node_modules", manifest.display());
            };
            packages.push(package);
        }
        Ok(packages)
    }

    /// An app that switches engines also overrides `hermes-compiler`, but the stand-in has taken
    /// that override's place. So the native settings are all that is left to tell.
    fn choice_behind_stand_in(
        &self,
        framework: &Package,
        build: &Build,
        platform: Option<Platform>,
    ) -> Result<Vec<Evidence>> {
        if platform == Some(Platform::Android) {
            let switches = self.engine_switches(build, platform)?;
            return if switches.is_empty() {
                Ok(vec![hermes_of(framework)?])
            } else {
                Ok(switches)
            };
        }
        let mut evidence = self.engine_switches(build, platform)?;
        let pod = native::of_pod_version(&self.folder.join("ios/Podfile.lock"))?;
        let pod_decides = pod.is_some() && platform == Some(Platform::Ios);
        if evidence.is_empty() && !pod_decides {
            evidence.push(hermes_of(framework)?);
            // If Android has switched, iOS may have too.
            evidence.extend(self.engine_switches(build, None)?);
        }
        evidence.extend(pod.filter(|_| platform != Some(Platform::Macos)));
        Ok(evidence)
    }

    /// The settings with which an app picks Hermes V1, which is HBC 98, or the engine before it.
    fn engine_switches(&self, build: &Build, platform: Option<Platform>) -> Result<Vec<Evidence>> {
        let switch = |is_v1, source| Evidence {
            target: if is_v1 { Target::Hbc98 } else { Target::Hbc96 },
            source,
        };
        let mut evidence = Vec::new();
        let properties = self.folder.join("android/gradle.properties");
        if matches!(platform, None | Some(Platform::Android))
            && let Some(is_v1) = read_text(&properties)?.as_deref().and_then(gradle_uses_hermes_v1)
        {
            evidence.push(switch(is_v1, format!("hermesV1Enabled in {}", properties.display())));
        }
        if platform != Some(Platform::Android)
            && let Some(is_v1) = build.pods_use_hermes_v1
        {
            evidence.push(switch(is_v1, "RCT_HERMES_V1_ENABLED".into()));
        }
        Ok(evidence)
    }
}

fn gradle_uses_hermes_v1(properties: &str) -> Option<bool> {
    let mut settings = properties.lines().filter_map(|line| line.split_once(['=', ':']));
    let (_, value) = settings
        .rfind(|(name, _)| matches!(name.trim(), "hermesV1Enabled" | "react.hermesV1Enabled"))?;
    Some(value.trim().eq_ignore_ascii_case("true"))
}

/// The framework's own choice of Hermes, unless the app has replaced its `hermes-compiler`.
fn hermes_of(framework: &Package) -> Result<Evidence> {
    ensure!(
        framework.name != WINDOWS,
        "{framework} gets a Hermes of its own from NuGet, and this build may be for Windows"
    );
    let usual = Evidence::of_react_native(framework.version, framework.to_string());
    let Some(installed) = compiler_evidence(framework)? else { return usual };
    let may_differ = framework.version.has_choice_of_hermes()
        && matches!(installed.target, Target::Hbc96 | Target::Hbc98);
    match usual {
        Ok(usual) if usual.target != installed.target && !may_differ => {
            Err(usual.conflict_with(&installed))
        }
        Err(unsupported) if predates_compiler(framework) => Err(unsupported),
        // For nightlies and later releases, only the compiler can tell.
        _ => Ok(installed),
    }
}

/// Behind a stand-in, it is the compiler that the framework asks for. So an upgrade of React
/// Native changes the target, though the override stays.
fn compiler_evidence(framework: &Package) -> Result<Option<Evidence>> {
    if let Some(compiler) = compiler_of(framework)? {
        return Evidence::of_hermes(compiler.version, compiler.to_string()).map(Some);
    }
    let asked = framework.version_asked_of(COMPILER).unwrap_or_default();
    match Version::parse(asked) {
        Some(version) if !version.is_placeholder() && has_stand_in(framework)? => {
            let source = format!("{COMPILER} {asked}, which {framework} asks for");
            Evidence::of_hermes(version, source).map(Some)
        }
        _ => Ok(None),
    }
}

fn has_stand_in(framework: &Package) -> Result<bool> {
    Ok(Package::find(framework.folder.ancestors(), COMPILER)?.is_some_and(|it| it.is_stand_in()))
}

/// The `hermes-compiler` that the app's builds call by default. React Native 0.82 and those
/// before it call a `hermesc` of their own.
pub fn compiler_package_of_app(app: &Path) -> Result<Option<Package>> {
    match Package::find(app.ancestors(), REACT_NATIVE)? {
        Some(it) if it.version > FIRST_WITH_COMPILER || it.version.is_placeholder() => {
            Package::find(it.folder.ancestors(), COMPILER)
        }
        _ => Ok(None),
    }
}

/// pnpm puts a package's dependencies beside its real folder, so search from there, as Node does.
fn compiler_of(framework: &Package) -> Result<Option<Package>> {
    let folders = framework.folder.ancestors();
    match framework.name {
        _ if !predates_compiler(framework) => compiler_in(folders),
        // One right beside it was put there on purpose. One further up is another app's.
        REACT_NATIVE => compiler_in(folders.take(3)),
        // The one beside a fork is React Native's.
        _ => Ok(None),
    }
}

fn predates_compiler(framework: &Package) -> bool {
    framework.version < FIRST_WITH_COMPILER && !framework.version.is_placeholder()
}

/// React Native 0.82 depends on an empty `hermes-compiler` 0.0.0, which says nothing.
/// Nor does the stand-in.
fn compiler_in<'a>(folders: impl IntoIterator<Item = &'a Path>) -> Result<Option<Package>> {
    Ok(Package::find(folders, COMPILER)?
        .filter(|it| it.version != Version::new(0, 0) && !it.is_stand_in()))
}
