//! The list of known failures of one target: a test on each line, under a `#` heading per cause.

use std::{
    collections::{BTreeMap, HashSet},
    fs, io,
    path::{Path, PathBuf},
};

use anyhow::Result;
use minihbc::Target;

use crate::judge::Failure;

const FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/test262");

pub struct KnownFailures(HashSet<String>);

impl KnownFailures {
    pub fn read(target: Target) -> Result<Self> {
        let text = match fs::read_to_string(path(target)) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => String::new(),
            text => text?,
        };
        let names = text.lines().filter(|line| !line.is_empty() && !line.starts_with('#'));
        Ok(Self(names.map(Into::into).collect()))
    }

    pub fn write(target: Target, total: usize, failures: &[Failure]) -> Result<()> {
        let mut groups: BTreeMap<_, Vec<&str>> = BTreeMap::new();
        for failure in failures {
            groups.entry(failure.cause).or_default().push(&failure.test.name);
        }
        let mut text = format!(
            "# test262 on HBC {target}: {} of {total} tests fail.\n\
             # Written by the runner's --update, from the rules in examples/test262/rules.rs.\n",
            failures.len()
        );
        for (cause, names) in groups {
            text += &format!("\n# {cause} ({})\n{}\n", names.len(), names.join("\n"));
        }
        fs::create_dir_all(FOLDER)?;
        Ok(fs::write(path(target), text)?)
    }

    pub fn contains(&self, name: &str) -> bool {
        self.0.contains(name)
    }
}

fn path(target: Target) -> PathBuf {
    Path::new(FOLDER).join(format!("known-failures-{target}.txt"))
}
