//! Errors, warnings and `--verbose` lines → standard error.
//! Places are written `file:line:column: error:`, which editors and Xcode turn into links.

use std::{
    cmp::Reverse,
    fmt::Display,
    io::{self, Write},
    time::Duration,
};

use anyhow::{Result, ensure};
use minihbc::{Diagnostic, Error, Output};

use super::{
    input::Input,
    warnings::{Category, Level, Policy},
};

/// A bundle can have thousands of warnings, most of them in its dependencies.
const MAX_WARNINGS: usize = 20;

/// An update build gets a warning when this much of it is dead, both as a share and in bytes.
const WASTEFUL_PERCENT: u64 = 10;
const WASTEFUL_BYTES: u64 = 4096;

/// An error at a place in a named source.
#[derive(Debug, thiserror::Error)]
#[error("{}", render(.file, "error", .diagnostic, ""))]
struct SourceError {
    file: String,
    diagnostic: Diagnostic,
}

/// Names the input in an error from the compiler.
pub fn compile_error(input: &Input, error: Error) -> anyhow::Error {
    match error {
        Error::Source(diagnostic) => SourceError { file: input.to_string(), diagnostic }.into(),
        other => anyhow::Error::new(other).context(format!("cannot compile {input}")),
    }
}

/// Prints a line. Names of files and flags come from outside, so they may not command the terminal.
pub fn say(line: impl Display) {
    let line = line.to_string().replace(|it: char| it.is_control() && it != '\n', "\u{FFFD}");
    // If standard error is closed, there is nobody to tell.
    let _ = writeln!(io::stderr(), "{line}");
}

pub fn error(error: &anyhow::Error) {
    match error.downcast_ref::<SourceError>() {
        Some(in_source) => say(in_source),
        None => say(format_args!("error: {error:#}")),
    }
}

/// Prints the warnings that the policy shows, and fails if it makes any of them an error.
pub fn warnings(input: &Input, warnings: &[Diagnostic], policy: &Policy) -> Result<()> {
    let level = |warning: &Diagnostic| policy.level(Category::of(warning));
    let mut shown: Vec<_> = warnings.iter().filter(|it| level(it) != Level::Hidden).collect();
    // The gravest come first, so that the cut does not hide them.
    shown.sort_by_key(|it| Reverse((level(it), Category::of(it).predicts_failure)));
    for warning in shown.iter().take(MAX_WARNINGS) {
        let label = if level(warning) == Level::Error { "error" } else { "warning" };
        say(render(input, label, warning, &format!(" [-W{}]", Category::of(warning).name)));
    }
    if shown.len() > MAX_WARNINGS {
        say(format_args!("{input}: warning: {} more not shown", shown.len() - MAX_WARNINGS));
    }
    ensure!(
        shown.iter().all(|it| level(it) != Level::Error),
        "cannot compile {input}: -Werror makes its warnings errors"
    );
    Ok(())
}

pub fn wasteful_base(compiled: &Output) {
    let dead = compiled.dead_bytes as u64;
    let percent = 100 * dead / compiled.bytecode.len() as u64;
    if percent >= WASTEFUL_PERCENT && dead >= WASTEFUL_BYTES {
        say(format_args!(
            "warning: the base leaves {dead} dead bytes, {percent}% of the file: \
             a build without it would be smaller, but its patch larger"
        ));
    }
}

pub fn timings(stages: &[(&str, Duration)], total: Duration) {
    for (stage, time) in stages.iter().chain([&("total", total)]) {
        say(format_args!("{:>9.1} ms  {stage}", time.as_secs_f64() * 1000.0));
    }
}

pub fn size(verb: &str, file: impl Display, bytes: usize) {
    say(format_args!("{verb} {file}: {bytes} bytes"));
}

fn render(file: impl Display, level: &str, diagnostic: &Diagnostic, note: &str) -> String {
    let Diagnostic { line, column, message, excerpt, .. } = diagnostic;
    let headline = format!("{file}:{line}:{column}: {level}: {message}{note}");
    if excerpt.trim() == "^" { headline } else { format!("{headline}\n{excerpt}") }
}
