//! Flags, environment and `node_modules` → the bytecode version that the app's VM runs.
//! A wrong version crashes the app at start, so doubt is an error and never a guess.

use std::{
    env, fmt, fs,
    io::ErrorKind,
    path::{Path, PathBuf},
};

use anyhow::{Context, Result, anyhow, bail};
use minihbc::Target;
use serde_json::Value;

use super::input::Input;

const VARIABLE: &str = "MINIHBC_TARGET";
const REACT_NATIVE: &str = "react-native";
const COMPILER: &str = "hermes-compiler";

pub struct Choice {
    pub target: Target,
    pub reason: String,
}

pub fn choose(flag: Option<Target>, input: &Input) -> Result<Choice> {
    if let Some(target) = flag {
        return Ok(Choice { target, reason: "from --target".into() });
    }
    if let Some(value) = env::var_os(VARIABLE).filter(|value| !value.is_empty()) {
        let target = value.to_string_lossy().trim().parse().context(VARIABLE)?;
        return Ok(Choice { target, reason: format!("from {VARIABLE}") });
    }
    let project = find_project(input).map_err(|error| {
        anyhow!(
            "{error:#}\nSet {VARIABLE} or --target if the app's Hermes runs HBC 89, 96, 98 or 99."
        )
    })?;
    Ok(match project {
        Some(Project { target, evidence, .. }) => {
            Choice { target, reason: format!("from {evidence}") }
        }
        None => Choice {
            target: Target::default(),
            reason: format!("the default, since no {REACT_NATIVE} or {COMPILER} was found"),
        },
    })
}

/// A folder whose `node_modules` decides the target.
struct Project {
    folder: PathBuf,
    target: Target,
    evidence: Package,
}

/// Xcode and Expo put the bundle outside of the project, which is then the working folder.
fn find_project(input: &Input) -> Result<Option<Project>> {
    let input_file = match input {
        Input::File(path) => path.canonicalize().ok(),
        Input::Stdin => None,
    };
    let working_folder = env::current_dir().and_then(fs::canonicalize).ok();
    let search = |start: Option<&Path>| start.map_or(Ok(None), project_around);
    let Some(of_input) = search(input_file.as_deref().and_then(Path::parent))? else {
        return search(working_folder.as_deref());
    };
    // From the root of a monorepo, the app that holds the input is the more exact answer.
    if working_folder.as_ref().is_some_and(|folder| of_input.folder.starts_with(folder)) {
        return Ok(Some(of_input));
    }
    match search(working_folder.as_deref())? {
        Some(other) if other.target != of_input.target => {
            Err(ambiguous((&of_input.evidence, of_input.target), (&other.evidence, other.target)))
        }
        _ => Ok(Some(of_input)),
    }
}

fn project_around(start: &Path) -> Result<Option<Project>> {
    for folder in start.ancestors() {
        let (target, evidence) = if let Some(react_native) = Package::find(folder, REACT_NATIVE)? {
            target_of_app(react_native)?
        } else if let Some(compiler) = find_compiler(folder)? {
            (compiler.compiler_target()?, compiler)
        } else {
            continue;
        };
        return Ok(Some(Project { folder: folder.to_owned(), target, evidence }));
    }
    match start.ancestors().map(|folder| folder.join("package.json")).find(|it| is_app(it)) {
        Some(app) => bail!("{} needs {REACT_NATIVE}, which is not in node_modules", app.display()),
        None => Ok(None),
    }
}

fn is_app(manifest: &Path) -> bool {
    matches!(read_json(manifest), Ok(Some(json)) if json["dependencies"][REACT_NATIVE].is_string())
}

/// React Native's own choice of Hermes, unless the app has replaced its `hermes-compiler`.
fn target_of_app(react_native: Package) -> Result<(Target, Package)> {
    // pnpm puts a package's dependencies beside its real folder, so search from there, as Node does.
    // Before 0.82 there is no such dependency, and one further up belongs to another app.
    let reach = if react_native.version < (0, 82) { 3 } else { usize::MAX };
    let mut folders = react_native.folder.ancestors().take(reach);
    let compiler = folders.find_map(|folder| find_compiler(folder).transpose()).transpose()?;
    let Some(compiler) = compiler else {
        return Ok((react_native.react_native_target()?, react_native));
    };
    let target = compiler.compiler_target()?;
    let fits = match react_native.version {
        (0, 82..=87) => matches!(target, Target::Hbc96 | Target::Hbc98), // An app may switch.
        (0, 1..=89) => target == react_native.react_native_target()?,
        _ => true, // Only the compiler can tell for nightlies and later releases.
    };
    if !fits {
        let usual = react_native.react_native_target()?;
        return Err(ambiguous((&react_native, usual), (&compiler, target)));
    }
    Ok((target, compiler))
}

/// React Native 0.82 depends on an empty `hermes-compiler` 0.0.0, which says nothing.
fn find_compiler(folder: &Path) -> Result<Option<Package>> {
    Ok(Package::find(folder, COMPILER)?.filter(|compiler| compiler.version != (0, 0)))
}

fn ambiguous(one: (&Package, Target), other: (&Package, Target)) -> anyhow::Error {
    let [one, other] =
        [one, other].map(|(package, target)| format!("{package} means HBC {target}"));
    anyhow!("the bytecode version is ambiguous: {one}, but {other}")
}

/// An installed npm package.
struct Package {
    name: &'static str,
    /// With links resolved.
    folder: PathBuf,
    /// Major and minor.
    version: (u32, u32),
    full_version: String,
}

impl Package {
    fn find(project: &Path, name: &'static str) -> Result<Option<Self>> {
        let Ok(folder) = project.join("node_modules").join(name).canonicalize() else {
            return Ok(None);
        };
        let manifest = folder.join("package.json");
        let Some(json) = read_json(&manifest)? else { return Ok(None) };
        let full_version = json["version"].as_str().unwrap_or_default().to_owned();
        let mut numbers = full_version.split('.').map_while(|number| number.parse().ok());
        let version = numbers.next().zip(numbers.next());
        let version = version.with_context(|| format!("{} has no version", manifest.display()))?;
        Ok(Some(Self { name, folder, version, full_version }))
    }

    fn react_native_target(&self) -> Result<Target> {
        Ok(match self.version {
            (0, 70) => Target::Hbc89,
            (0, 73..=83) => Target::Hbc96,
            (0, 84..=87) => Target::Hbc98,
            (0, 88..=89) => Target::Hbc99,
            _ => bail!("{self} is not supported: minihbc knows 0.70, and 0.73 to 0.89"),
        })
    }

    fn compiler_target(&self) -> Result<Target> {
        let target = match self.version {
            (0, 14..=17) => Some(Target::Hbc96),
            // A date, then the bytecode version: 260318099.
            (major @ 100_000_000.., _) => Target::from_version(major % 1000),
            _ => None,
        };
        target.with_context(|| format!("{self} is not supported"))
    }
}

impl fmt::Display for Package {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {} in {}", self.name, self.full_version, self.folder.display())
    }
}

fn read_json(path: &Path) -> Result<Option<Value>> {
    let failed = || format!("cannot read {}", path.display());
    let text = match fs::read_to_string(path) {
        Err(error) if error.kind() == ErrorKind::NotFound => return Ok(None),
        result => result.with_context(failed)?,
    };
    serde_json::from_str(text.trim_start_matches('\u{FEFF}')).with_context(failed)
}
