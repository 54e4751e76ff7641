//! A version of React Native or of Hermes → the target that it means.

use anyhow::{Result, anyhow, bail};
use minihbc::Target;

/// Something that says which target the app's VM runs.
pub struct Evidence {
    pub target: Target,
    /// What it is and where, for a message.
    pub source: String,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Version {
    pub major: u32,
    pub minor: u32,
}

impl Version {
    pub const fn new(major: u32, minor: u32) -> Self {
        Self { major, minor }
    }

    pub fn parse(text: &str) -> Option<Self> {
        let (major, rest) = text.split_once('.')?;
        let minor = rest.split('.').next()?;
        Some(Self::new(major.parse().ok()?, minor.parse().ok()?))
    }

    /// Nightlies and empty packages are 0.0.0, and a main branch is 1000.0.0.
    pub fn is_placeholder(self) -> bool {
        matches!((self.major, self.minor), (0 | 1000, 0))
    }

    /// Whether an app on this React Native can switch between HBC 96 and 98.
    pub fn has_choice_of_hermes(self) -> bool {
        matches!((self.major, self.minor), (0, 82..=87))
    }
}

impl Evidence {
    /// The Hermes that this React Native comes with.
    pub fn of_react_native(version: Version, source: String) -> Result<Self> {
        let target = match (version.major, version.minor) {
            (0, 70) => Target::Hbc89,
            (0, 73..=83) => Target::Hbc96,
            (0, 84..=87) => Target::Hbc98,
            (0, 88..=89) => Target::Hbc99,
            _ => bail!("{source} is not supported: minihbc knows 0.70, and 0.73 to 0.89"),
        };
        Ok(Self { target, source })
    }

    /// A branch of Hermes is named by a date and a bytecode version. The last three digits prove
    /// nothing: branches of one version number their built-ins differently.
    pub fn of_hermes(version: Version, source: String) -> Result<Self> {
        let target = match (version.major, version.minor) {
            (0, 14..=17) => Target::Hbc96,
            (250829098, 0) => Target::Hbc98,
            (260318099, 0) => Target::Hbc99,
            _ => bail!(
                "{source} is not supported: minihbc has not been checked against that branch of \
                 Hermes, and a branch may renumber built-ins without a new bytecode version"
            ),
        };
        Ok(Self { target, source })
    }

    pub fn conflict_with(&self, other: &Self) -> anyhow::Error {
        anyhow!(
            "the bytecode version is ambiguous: {} means HBC {}, but {} means HBC {}",
            self.source,
            self.target,
            other.source,
            other.target
        )
    }
}
