//! Reads a test262 checkout: which tests count, what each one's front matter says, and the whole
//! script to compile for it. Each test runs once, sloppy unless it is `onlyStrict`.

use std::{collections::HashMap, fs, path::Path};

use anyhow::{Context, Result, ensure};

const FOLDERS: [&str; 3] = ["language", "annexB/language", "built-ins/RegExp"];
const LEFT_OUT: [&str; 2] = ["_FIXTURE", "property-escapes/generated/"];

pub struct Suite {
    /// Sorted by name.
    pub tests: Vec<Test>,
    harness: HashMap<String, String>,
}

pub struct Test {
    /// The path below `test/`, with `/` on every system.
    pub name: String,
    pub source: String,
    pub features: Vec<String>,
    pub expectation: Expectation,
    flags: Vec<String>,
    includes: Vec<String>,
}

pub enum Expectation {
    Completes,
    /// It must also report success through `$DONE`.
    CompletesAsync,
    /// It must not compile.
    Refused,
    /// It must end with an uncaught error of this name.
    Throws(String),
}

impl Suite {
    pub fn load(checkout: &Path, is_wanted: impl Fn(&str) -> bool) -> Result<Self> {
        let root = checkout.join("test");
        let mut names = Vec::new();
        for folder in FOLDERS {
            list_scripts(&root, folder, &mut names)
                .with_context(|| format!("{} is not a test262 checkout", checkout.display()))?;
        }
        names.retain(|name| is_wanted(name) && !LEFT_OUT.iter().any(|part| name.contains(part)));
        names.sort();

        let mut suite = Self { tests: Vec::new(), harness: HashMap::new() };
        for name in names {
            let source = read(&root.join(&name))?;
            let test = Test::new(name, source);
            if !test.has_flag("module") {
                suite.load_harness(checkout, &test)?;
                suite.tests.push(test);
            }
        }
        Ok(suite)
    }

    fn load_harness(&mut self, checkout: &Path, test: &Test) -> Result<()> {
        for file in test.harness_files() {
            if !self.harness.contains_key(file) {
                self.harness.insert(file.into(), read(&checkout.join("harness").join(file))?);
            }
        }
        Ok(())
    }

    /// The test with everything that must come before it.
    pub fn script(&self, test: &Test) -> String {
        let mut parts = Vec::new();
        if test.has_flag("onlyStrict") {
            parts.push("\"use strict\";");
        }
        parts.extend(test.harness_files().into_iter().map(|file| &*self.harness[file]));
        parts.push(&test.source);
        parts.join("\n")
    }
}

impl Test {
    fn new(name: String, source: String) -> Self {
        let front_matter =
            source.split_once("/*---").and_then(|(_, rest)| rest.split_once("---*/"));
        let yaml = front_matter.map_or("", |(yaml, _)| yaml);
        let flags = words(yaml, "flags:");
        let negative = words(yaml, "negative:");
        let field = |key| negative.iter().skip_while(|word| *word != key).nth(1);
        let expectation = match (field("phase:"), field("type:")) {
            (Some(phase), Some(error)) if phase == "runtime" => Expectation::Throws(error.clone()),
            (Some(_), _) => Expectation::Refused,
            _ if flags.iter().any(|flag| flag == "async") => Expectation::CompletesAsync,
            _ => Expectation::Completes,
        };
        let (features, includes) = (words(yaml, "features:"), words(yaml, "includes:"));
        Self { name, source, features, expectation, flags, includes }
    }

    fn has_flag(&self, name: &str) -> bool {
        self.flags.iter().any(|flag| flag == name)
    }

    fn harness_files(&self) -> Vec<&str> {
        // Alone, an invalid script can only be refused for a fault of its own.
        if self.has_flag("raw") || matches!(self.expectation, Expectation::Refused) {
            return Vec::new();
        }
        let mut files = vec!["assert.js", "sta.js"];
        if self.has_flag("async") {
            files.push("doneprintHandle.js");
        }
        files.extend(self.includes.iter().map(String::as_str));
        files
    }
}

/// The words under a top-level YAML key, whether written as `[a, b]` or on indented lines.
fn words(yaml: &str, key: &str) -> Vec<String> {
    let mut lines = yaml.split(['\n', '\r']).filter(|line| !line.is_empty());
    let Some(first) = lines.find_map(|line| line.strip_prefix(key)) else { return Vec::new() };
    let value = std::iter::once(first).chain(lines.take_while(|line| line.starts_with([' ', '-'])));
    let words = value.flat_map(|line| line.split([' ', ',', '[', ']']));
    words.filter(|word| !matches!(*word, "" | "-")).map(Into::into).collect()
}

fn list_scripts(root: &Path, folder: &str, names: &mut Vec<String>) -> Result<()> {
    ensure!(root.join(folder).is_dir(), "it has no test/{folder}");
    for entry in fs::read_dir(root.join(folder))? {
        let entry = entry?;
        let name = format!("{folder}/{}", entry.file_name().display());
        if entry.file_type()?.is_dir() {
            list_scripts(root, &name, names)?;
        } else if name.ends_with(".js") {
            names.push(name);
        }
    }
    Ok(())
}

fn read(path: &Path) -> Result<String> {
    fs::read_to_string(path).with_context(|| format!("cannot read {}", path.display()))
}
