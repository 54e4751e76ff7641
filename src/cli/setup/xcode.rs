//! Xcode's setting: `HERMES_CLI_PATH` in the shell script that its bundling phase reads first.

use std::{fs, path::PathBuf};

use anyhow::{Result, ensure};

use super::{app::App, lines, text_file::TextFile, tool::Compiler};

const FILE: &str = "ios/.xcode.env";
/// Read after [`FILE`], in this order. Expo writes the first, and each developer the second.
const LATER_FILES: [&str; 2] = ["ios/.xcode.env.updates", "ios/.xcode.env.local"];

/// Every form of the setting has this.
const SCRIPT: &str = "minihbc/build/bin/hermesc";

// `--undo` finds these by their text, so it has to know every form that was ever released.
const COMMENT: &str = "# Compile with minihbc. `npx minihbc init --undo` removes this.\n";
/// Node cannot be asked for the path: under nvm, only `.xcode.env.local` says where Node is.
/// The comment at the end also keeps a carriage return out of the value.
const SETTING: &str = concat!(
    r#"export HERMES_CLI_PATH="$(dir="${PROJECT_DIR:-${PODS_ROOT:-$PWD}}"; "#,
    r#"while [ ! -d "$dir/node_modules/minihbc" ] && [ "$dir" != "${dir%/*}" ]; "#,
    r#"do dir="${dir%/*}"; done; printf %s "$dir/node_modules/minihbc/build/bin/hermesc")" "#,
    "# The nearest one, upwards\n"
);
/// `pod install` writes this, but only if there is no file.
const NODE: &str = "export NODE_BINARY=$(command -v node)\n";

pub fn file(app: &App) -> Option<&'static str> {
    let has = |name| app.path(name).exists();
    (has(FILE) || has("ios/Podfile") || !projects(app).is_empty()).then_some(FILE)
}

pub fn add(text: Option<&str>) -> Result<String> {
    let Some(text) = text else { return Ok([COMMENT, NODE, SETTING].concat()) };
    lines::check_editable(text)?;
    if has_ours(text) {
        return Ok(text.into());
    }
    let last_line = text.lines().last().unwrap_or_default();
    ensure!(!last_line.ends_with('\\'), "its last line is not finished");
    let leaves = |line: &str| matches!(line.split([' ', ';']).next(), Some("return" | "exit"));
    ensure!(!text.lines().any(leaves), "it returns before its end");
    Ok(lines::insert(text, text.len(), &[COMMENT, SETTING].concat()))
}

pub fn remove(text: &str) -> Result<Option<String>> {
    // A file that `init` made goes, unless someone has added to it.
    if lines::remove_only(text, &[COMMENT, NODE, SETTING].concat()).is_empty() && !text.is_empty() {
        return Ok(None);
    }
    let whole = lines::remove(text, &[COMMENT, SETTING].concat());
    let text =
        whole.unwrap_or_else(|| lines::remove_only(&lines::remove_only(text, SETTING), COMMENT));
    ensure!(!has_ours(&text), "its HERMES_CLI_PATH with {SCRIPT} is not as `init` wrote it");
    Ok(Some(text))
}

pub fn instructions() -> String {
    format!("Add these lines to {FILE}:\n\n{COMMENT}{SETTING}")
}

pub fn compiler(app: &App) -> Result<Compiler> {
    if let Some(project) = project_that_skips_file(app)? {
        let remedy = format!(
            "In Xcode, have the phase \"Bundle React Native code and images\" run \
             react-native-xcode.sh through with-environment.sh, which reads {FILE}."
        );
        return Ok(Compiler::Overridden { set_by: project, remedy });
    }
    for file in LATER_FILES.into_iter().rev().chain([FILE]) {
        let text = TextFile::text_of(&app.path(file))?;
        let Some((number, line)) = settings(&text).last() else { continue };
        let place = format!("{file}:{number}");
        let set_by = format!("{place}: {line}");
        return Ok(if line.contains(SCRIPT) {
            Compiler::Minihbc { set_by: place }
        } else if file == FILE && !has_ours(&text) {
            Compiler::Custom { set_by }
        } else {
            let remedy = format!("Remove HERMES_CLI_PATH at {place}, which overrides minihbc's.");
            Compiler::Overridden { set_by, remedy }
        });
    }
    Ok(Compiler::Usual)
}

fn has_ours(text: &str) -> bool {
    settings(text).any(|(_, line)| line.contains(SCRIPT))
}

/// The lines that change the variable, with their numbers.
fn settings(text: &str) -> impl Iterator<Item = (usize, &str)> {
    (1..).zip(text.lines().map(str::trim)).filter(|(_, line)| {
        let code = line.split(" #").next().unwrap_or(line);
        let changes = code.contains("HERMES_CLI_PATH=") || code.contains("unset HERMES_CLI_PATH");
        changes && !code.starts_with('#')
    })
}

/// An app that was made before React Native 0.69 may still have the bundling phase of that time.
fn project_that_skips_file(app: &App) -> Result<Option<String>> {
    let skips = |phase: &str| {
        phase.contains("shellScript")
            && phase.contains("react-native-xcode.sh")
            && !phase.contains("with-environment.sh")
            && !phase.contains(".xcode.env")
    };
    for project in projects(app) {
        if TextFile::text_of(&project.join("project.pbxproj"))?.lines().any(skips) {
            let name = project.file_name().unwrap_or_default().display();
            return Ok(Some(format!("ios/{name}, which does not read {FILE}")));
        }
    }
    Ok(None)
}

fn projects(app: &App) -> Vec<PathBuf> {
    let paths = fs::read_dir(app.path("ios")).into_iter().flatten().flatten().map(|it| it.path());
    paths.filter(|path| path.extension().is_some_and(|it| it == "xcodeproj")).collect()
}
