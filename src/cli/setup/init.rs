//! `minihbc init`: adds each tool's setting to an app's files, or takes it out. It never asks.

use std::{fs, path::PathBuf};

use anyhow::{Context, Result, ensure};
use clap::ValueEnum;
use similar::TextDiff;

use super::{
    app::App,
    doctor,
    text_file::TextFile,
    tool::{Compiler, Tool},
};
use crate::cli::{
    detect::package::{Package, REACT_NATIVE},
    output::{self, Destination},
    report,
};

#[derive(clap::Args)]
pub struct Args {
    /// The app's folder, or one inside it
    #[arg(default_value = ".")]
    folder: PathBuf,
    /// Take the settings out again, and keep every other edit
    #[arg(long)]
    undo: bool,
    /// Show the changes, and make none
    #[arg(long)]
    dry_run: bool,
    /// Edit only this tool's file
    #[arg(long, value_name = "TOOL")]
    only: Option<Tool>,
}

struct Change {
    file: &'static str,
    /// `None` for a new file.
    old: Option<TextFile>,
    /// `None` deletes the file.
    new: Option<String>,
}

pub fn run(args: Args) -> Result<()> {
    let app = App::find(&args.folder)?;
    let tools =
        Tool::value_variants().iter().filter(|&&it| args.only.is_none_or(|only| only == it));
    let files: Vec<_> = tools.filter_map(|&tool| Some((tool, tool.file(&app)?))).collect();

    let mut changes = Vec::new();
    let mut left_alone = Vec::new();
    for &(tool, file) in &files {
        if !args.undo {
            check_target(&app, tool)?;
        }
        match plan(&app, tool, file, args.undo) {
            Ok(change) => changes.extend(change),
            Err(reason) => {
                let advice =
                    if args.undo { "Remove it by hand.\n".into() } else { tool.instructions(file) };
                left_alone.push(format!("{file} was left alone: {reason:#}.\n{advice}\n"));
            }
        }
    }

    let warnings = if args.undo { Vec::new() } else { warnings(&app, &files) };
    if !args.dry_run {
        apply(&app, &changes)?;
    }
    for change in &changes {
        output::print(change.diff())?;
    }
    output::print(left_alone.concat())?;
    if !changes.is_empty() || left_alone.is_empty() {
        output::print(format!("{}\n", summary(&args, &app, &changes)))?;
    }
    for warning in warnings {
        report::say(format_args!("warning: {warning}"));
    }
    ensure!(left_alone.is_empty(), "the edits above are left to make by hand");
    Ok(())
}

/// A switch must not break an app that builds. Pods are left out: they may be about to change.
fn check_target(app: &App, tool: Tool) -> Result<()> {
    if app.folder.ancestors().any(|folder| Package::is_in(folder, REACT_NATIVE)) {
        app.target(tool, false).context("nothing was changed, since the app would not build")?;
    }
    Ok(())
}

/// `None` if the file is as it should be.
fn plan(app: &App, tool: Tool, file: &'static str, is_undo: bool) -> Result<Option<Change>> {
    let old = TextFile::read(&app.path(file))?;
    let old_text = old.as_ref().map(|old| old.text.as_str());
    let new = match old_text {
        Some(text) if is_undo => tool.remove_setting(file, text)?,
        None if is_undo => None,
        _ => Some(tool.add_setting(file, old_text)?),
    };
    Ok((new.as_deref() != old_text).then_some(Change { file, old, new }))
}

/// Of the files as they are before the edits.
fn warnings(app: &App, files: &[(Tool, &str)]) -> Vec<String> {
    let warning = |&(tool, file): &(Tool, &str)| match tool.compiler(app, file).ok()? {
        Compiler::Custom { set_by } => Some(format!(
            "minihbc takes the place of the compiler at {set_by}\n\
             If the app has its own build of Hermes, set MINIHBC_TARGET to its bytecode version."
        )),
        Compiler::Overridden { remedy, .. } => {
            Some(format!("{tool} will not call minihbc yet. {remedy}"))
        }
        Compiler::Minihbc { .. } | Compiler::Usual => None,
    };
    let missing_package = doctor::package(app).err().map(|error| format!("{error:#}"));
    files.iter().filter_map(warning).chain(missing_package).collect()
}

fn apply(app: &App, changes: &[Change]) -> Result<()> {
    let contents = |change: &Change| {
        let new = change.new.as_deref()?;
        let bytes = change.old.as_ref().map_or(new.into(), |old| old.encode(new));
        Some((Destination::File(app.path(change.file)), bytes))
    };
    let files: Vec<(_, Vec<u8>)> = changes.iter().filter_map(contents).collect();
    let files: Vec<_> = files.iter().map(|(file, bytes)| (file, bytes.as_slice())).collect();
    output::write_all(&files)?;
    for Change { file, .. } in changes.iter().filter(|change| change.new.is_none()) {
        fs::remove_file(app.path(file)).with_context(|| format!("cannot delete {file}"))?;
    }
    Ok(())
}

fn summary(args: &Args, app: &App, changes: &[Change]) -> String {
    let names = changes.iter().map(|change| change.file).collect::<Vec<_>>().join(", ");
    let folder = app.folder.display();
    if changes.is_empty() {
        format!("Nothing to change in {folder}.")
    } else if args.dry_run {
        format!("Would change {names} in {folder}.")
    } else if args.undo {
        format!("Changed {names} in {folder}.")
    } else {
        format!("Changed {names} in {folder}.\n`npx minihbc doctor` checks the result.")
    }
}

impl Change {
    fn diff(&self) -> String {
        let old = self.old.as_ref().map_or("", |old| &old.text);
        let diff = TextDiff::from_lines(old, self.new.as_deref().unwrap_or_default());
        let text = diff.unified_diff().context_radius(2).header(self.file, self.file).to_string();
        // The file's text may not command the terminal.
        text.replace(|it: char| it.is_control() && !matches!(it, '\n' | '\t'), "") + "\n"
    }
}
