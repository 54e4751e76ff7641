//! What the caller shows of the build that it is part of: paths, variables and the platform.

use std::{
    env,
    ffi::OsStr,
    path::{self, Path, PathBuf},
};

const PODS: &str = "PODS_ROOT";
const HERMES_OVERRIDE: &str = "REACT_NATIVE_OVERRIDE_HERMES_DIR";

/// Every path is absolute.
pub struct Build {
    /// The command line is `hermesc`'s, so the caller is most likely a build tool.
    pub is_hermesc: bool,
    pub input: Option<PathBuf>,
    pub output: Option<PathBuf>,
    pub working_folder: Option<PathBuf>,
    /// The path that minihbc was called by.
    pub program: Option<PathBuf>,
    /// Xcode's folder of pods.
    pub pods: Option<PathBuf>,
    /// A checkout of Hermes for a native build, or the folder in which Expo finds its compiler.
    pub hermes_override: Option<PathBuf>,
    /// The platform that Xcode is building for.
    pub xcode_platform: Option<Platform>,
    /// `RCT_HERMES_V1_ENABLED`, with which CocoaPods picks one of two engines.
    pub pods_use_hermes_v1: Option<bool>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Platform {
    Android,
    /// With the platforms that share its React Native, such as tvOS and Mac Catalyst.
    Ios,
    Macos,
    Windows,
}

impl Build {
    /// The build that runs this process.
    pub fn current(input: Option<&Path>, output: Option<&Path>, is_hermesc: bool) -> Self {
        let folder_in =
            |variable| real_path(env::var_os(variable).filter(|it| !it.is_empty())?.as_ref());
        Self {
            is_hermesc,
            input: input.and_then(real_path),
            output: output.and_then(in_real_folder),
            working_folder: real_path(Path::new(".")),
            program: program(),
            pods: folder_in(PODS),
            hermes_override: folder_in(HERMES_OVERRIDE),
            xcode_platform: xcode_platform(),
            pods_use_hermes_v1: match env::var("RCT_HERMES_V1_ENABLED").as_deref() {
                Ok("1") => Some(true),
                Ok("0") => Some(false),
                _ => None,
            },
        }
    }

    /// The same, for a subcommand that writes no bytecode.
    pub fn of_script(input: Option<&Path>) -> Self {
        Self::current(input, None, false)
    }

    /// What shows that this is an app's build, even if no app can be found.
    pub fn sign_of_app(&self) -> Option<String> {
        let input_folder = self.input.as_deref().and_then(|input| input.parent()?.file_name());
        if self.pods.is_some() {
            Some(format!("{PODS} is set"))
        } else if self.hermes_override.is_some() {
            Some(format!("{HERMES_OVERRIDE} is set"))
        } else if input_folder.is_some_and(|it| it.to_string_lossy().starts_with("expo-bundler-")) {
            Some("the input is in Expo's temporary folder".into())
        } else if self.program.as_ref().is_some_and(|it| it.ends_with("build/bin/hermesc")) {
            Some("minihbc was called by the path that Expo uses".into())
        } else if self.program.as_ref().is_some_and(|it| it.ends_with("win64-bin/hermesc.exe")) {
            Some("minihbc was called by the path that update tools use".into())
        } else {
            None
        }
    }

    /// What the app in this folder is being built for, if anything tells.
    pub fn platform(&self, app: &Path) -> Option<Platform> {
        // `index.android.bundle`
        let by_name =
            |path: &Path| path.file_name()?.to_str()?.rsplit('.').find_map(Platform::named);
        // `android/app/build/…` and `macos/Pods`
        let by_folder =
            |path: &Path| Platform::named(path.strip_prefix(app).ok()?.iter().next()?.to_str()?);
        let mut paths = [&self.pods, &self.input, &self.output].into_iter().flatten();
        self.xcode_platform.or_else(|| paths.find_map(|it| by_folder(it).or_else(|| by_name(it))))
    }
}

impl Platform {
    fn named(word: &str) -> Option<Self> {
        match word {
            "android" => Some(Self::Android),
            "ios" => Some(Self::Ios),
            "macos" => Some(Self::Macos),
            "windows" => Some(Self::Windows),
            _ => None,
        }
    }
}

fn xcode_platform() -> Option<Platform> {
    let is_catalyst = env::var_os("IS_MACCATALYST").as_deref() == Some(OsStr::new("YES"));
    match env::var("PLATFORM_NAME").ok()?.as_str() {
        "macosx" if is_catalyst => Some(Platform::Ios),
        "macosx" => Some(Platform::Macos),
        "iphoneos" | "iphonesimulator" | "appletvos" | "appletvsimulator" => Some(Platform::Ios),
        _ => None,
    }
}

/// A link to minihbc is not followed: its place tells of the app, and its destination does not.
fn program() -> Option<PathBuf> {
    let called = PathBuf::from(env::args_os().next()?);
    let came_from_search_path = called.components().count() == 1;
    if came_from_search_path { env::current_exe().ok() } else { in_real_folder(&called) }
}

/// With links resolved, if the file exists. `dunce` spares Windows paths their `\\?\` prefix.
fn real_path(path: &Path) -> Option<PathBuf> {
    dunce::canonicalize(path).or_else(|_| path::absolute(path)).ok()
}

fn in_real_folder(file: &Path) -> Option<PathBuf> {
    let file = path::absolute(file).ok()?;
    Some(real_path(file.parent()?)?.join(file.file_name()?))
}
