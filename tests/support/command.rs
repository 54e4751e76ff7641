//! Runs the `minihbc` command in a scratch folder, away from any real project or setting.

// Each test binary compiles this module anew and uses only part of it.
#![allow(dead_code)]

use std::{
    fs,
    path::{Path, PathBuf},
};

use assert_cmd::{Command, assert::Assert};
use tempfile::TempDir;

pub const PROGRAM: &str = env!("CARGO_BIN_EXE_minihbc");

/// The variables that minihbc reads.
const SETTINGS: [&str; 8] = [
    "MINIHBC_TARGET",
    "MINIHBC_BASE",
    "MINIHBC_DEAD_ZONE_CHECKS",
    "PODS_ROOT",
    "PLATFORM_NAME",
    "IS_MACCATALYST",
    "RCT_HERMES_V1_ENABLED",
    "REACT_NATIVE_OVERRIDE_HERMES_DIR",
];

pub struct Folder(TempDir);

impl Folder {
    /// A folder with a small `app.js` in it.
    pub fn with_app() -> Self {
        let folder = Self(TempDir::new().unwrap());
        folder.write("app.js", "function greet(name) { print('hi', name); }\ngreet('you');\n");
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, contents).unwrap();
    }

    /// Puts `minihbc` at this path too.
    pub fn link_program(&self, name: &str) -> PathBuf {
        let link = self.path(&format!("{name}{}", std::env::consts::EXE_SUFFIX));
        fs::create_dir_all(link.parent().unwrap()).unwrap();
        #[cfg(unix)]
        std::os::unix::fs::symlink(PROGRAM, &link).unwrap();
        #[cfg(not(unix))]
        fs::copy(PROGRAM, &link).unwrap();
        link
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    /// The names at the top of the folder, sorted.
    pub fn names(&self) -> Vec<String> {
        let entries = fs::read_dir(&self.0).unwrap();
        let mut names: Vec<_> =
            entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    pub fn command(&self, program: impl AsRef<Path>) -> Command {
        let mut command = Command::new(program.as_ref());
        command.current_dir(&self.0);
        for variable in SETTINGS {
            command.env_remove(variable);
        }
        command
    }

    /// `minihbc` with these arguments, which are separated by spaces.
    pub fn minihbc(&self, arguments: &str) -> Command {
        let mut command = self.command(PROGRAM);
        command.args(arguments.split_whitespace());
        command
    }

    /// A shell script, in which `$0` is `minihbc`.
    pub fn shell(&self, script: &str) -> Assert {
        self.command("sh").args(["-c", script, PROGRAM]).assert()
    }

    /// The standard output of a run that must succeed.
    #[track_caller]
    pub fn succeeds(&self, arguments: &str) -> Vec<u8> {
        self.minihbc(arguments).assert().success().get_output().stdout.clone()
    }

    /// The message of a run that must end with exit code 1.
    #[track_caller]
    pub fn fails(&self, arguments: &str) -> String {
        stderr(&self.minihbc(arguments).assert().code(1))
    }
}

pub fn stderr(run: &Assert) -> String {
    String::from_utf8(run.get_output().stderr.clone()).unwrap()
}

#[track_caller]
pub fn assert_mentions(text: impl AsRef<[u8]>, part: &str) {
    let text = String::from_utf8_lossy(text.as_ref());
    assert!(text.contains(part), "expected {part:?} in:\n{text}");
}

/// The bytecode version in a file's header.
pub fn version_of(bytecode: &[u8]) -> u32 {
    u32::from_le_bytes(bytecode[8..12].try_into().unwrap())
}
