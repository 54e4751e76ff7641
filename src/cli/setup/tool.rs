//! What `init` and `doctor` ask of each build tool. A file's name is relative to the app.

use std::fmt;

use anyhow::Result;

use super::{app::App, expo, gradle, xcode};

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Tool {
    Gradle,
    Xcode,
    Expo,
}

/// The compiler that a tool will call.
pub enum Compiler {
    Minihbc {
        set_by: String,
    },
    /// Whichever React Native brings.
    Usual,
    /// One that the app has chosen, and that `init` would replace.
    Custom {
        set_by: String,
    },
    /// One that wins over what `init` writes.
    Overridden {
        set_by: String,
        remedy: String,
    },
}

impl Tool {
    /// The file that gets the setting, which may not exist yet. `None` if the tool is not used.
    pub fn file(self, app: &App) -> Option<&'static str> {
        match self {
            Self::Gradle => gradle::file(app),
            Self::Xcode => xcode::file(app),
            Self::Expo => expo::file(app),
        }
    }

    /// The file's text with the setting. An error says why the file is not understood.
    pub fn add_setting(self, file: &str, text: Option<&str>) -> Result<String> {
        match self {
            Self::Gradle => gradle::add(file, text),
            Self::Xcode => xcode::add(text),
            Self::Expo => expo::add(file, text),
        }
    }

    /// The file's text without the setting, or `None` if `init` made the file.
    pub fn remove_setting(self, file: &str, text: &str) -> Result<Option<String>> {
        match self {
            Self::Gradle => gradle::remove(text).map(Some),
            Self::Xcode => xcode::remove(text),
            Self::Expo => expo::remove(file, text).map(Some),
        }
    }

    /// What to tell someone who has to edit the file.
    pub fn instructions(self, file: &str) -> String {
        match self {
            Self::Gradle => gradle::instructions(file),
            Self::Xcode => xcode::instructions(),
            Self::Expo => expo::instructions(file),
        }
    }

    pub fn compiler(self, app: &App, file: &str) -> Result<Compiler> {
        match self {
            Self::Gradle => gradle::compiler(app, file),
            Self::Xcode => xcode::compiler(app),
            Self::Expo => expo::compiler(app, file),
        }
    }
}

impl fmt::Display for Tool {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Gradle => "Gradle",
            Self::Xcode => "Xcode",
            Self::Expo => "Expo",
        })
    }
}
