//! `minihbc doctor`: an app → its target, the compiler that each tool will call, and what to mend.
//! It only reads files, so it needs no Android or Apple tools.

use std::{
    env::{self, consts},
    path::{Path, PathBuf},
};

use anyhow::{Context, Result, bail, ensure};
use clap::ValueEnum;

use super::{
    app::App,
    expo,
    text_file::TextFile,
    tool::{Compiler, Tool},
};
use crate::cli::{
    detect::{self, package::Package},
    output,
};

const RUN_INIT: &str = "Run `npx minihbc init`.";

#[derive(clap::Args)]
pub struct Args {
    /// The app's folder, or one inside it
    #[arg(default_value = ".")]
    folder: PathBuf,
}

#[derive(Default)]
struct Report {
    rows: Vec<String>,
    remedies: Vec<String>,
}

pub fn run(args: Args) -> Result<()> {
    let app = App::find(&args.folder)?;
    let mut report = Report::default();
    report.row("App", app.folder.display());
    match package(&app) {
        Ok(binary) => report.row("Binary", binary.display()),
        Err(error) => {
            report.row("Binary", "missing");
            report.remedy(format!("{error:#}"));
        }
    }
    report.targets(&app);

    let usual = detect::compiler_package_of_app(&app.folder)?;
    for &tool in Tool::value_variants() {
        report.tool(&app, tool, usual.as_ref())?;
    }
    report.row("Update tools", describe_usual(usual.as_ref()));

    output::print(report.rows.concat())?;
    ensure!(report.remedies.is_empty(), "the app is not set up\n{}", report.remedies.join("\n"));
    output::print("\nThe app is set up.\n")
}

impl Report {
    fn row(&mut self, label: &str, value: impl ToString) {
        // The value may quote a file, which may not command the terminal.
        let value = value.to_string().replace(char::is_control, " ");
        self.rows.push(format!("{:<14}{value}\n", format!("{label}:")));
    }

    fn remedy(&mut self, remedy: String) {
        if !self.remedies.contains(&remedy) {
            self.remedies.push(remedy);
        }
    }

    /// One row, unless the tools' targets or reasons differ.
    fn targets(&mut self, app: &App) {
        let mut targets = Vec::new();
        for &tool in Tool::value_variants().iter().filter(|tool| tool.file(app).is_some()) {
            match app.target(tool, true) {
                Ok(it) => targets.push((tool, format!("HBC {}, {}", it.target, it.reason))),
                Err(error) => {
                    targets.push((tool, "not known".into()));
                    self.remedy(format!("{error:#}"));
                }
            }
        }
        match targets.as_slice() {
            [(_, first), rest @ ..] if rest.iter().all(|(_, it)| it == first) => {
                self.row("Target", first);
            }
            _ => {
                for (tool, target) in &targets {
                    self.row("Target", format!("for {tool}, {target}"));
                }
            }
        }
    }

    fn tool(&mut self, app: &App, tool: Tool, usual: Option<&Package>) -> Result<()> {
        let compiler = match (tool.file(app), Tool::Expo.file(app)) {
            (Some(file), _) => tool.compiler(app, file)?,
            // `expo prebuild` will write this tool's file.
            (None, Some(config)) if expo::has_plugin(app, config)? => {
                Compiler::Minihbc { set_by: format!("the plugin in {config}, at `expo prebuild`") }
            }
            (None, Some(_)) => Compiler::Usual,
            (None, None) => {
                self.row(&tool.to_string(), "not used by this app");
                return Ok(());
            }
        };
        let (what, remedy) = match compiler {
            Compiler::Minihbc { set_by } => (format!("minihbc, from {set_by}"), None),
            Compiler::Usual if usual.is_some_and(Package::is_stand_in) => {
                (describe_usual(usual), None)
            }
            Compiler::Usual => (describe_usual(usual), Some(how_to_switch(app, tool)?)),
            Compiler::Custom { set_by } => {
                (format!("the compiler at {set_by}"), Some(how_to_switch(app, tool)?))
            }
            Compiler::Overridden { set_by, remedy } => {
                (format!("another compiler, from {set_by}"), Some(remedy))
            }
        };
        self.row(&tool.to_string(), what);
        if let Some(remedy) = remedy {
            self.remedy(remedy);
        }
        Ok(())
    }
}

fn describe_usual(compiler: Option<&Package>) -> String {
    match compiler {
        Some(it) if it.is_stand_in() => "minihbc, from the stand-in for hermes-compiler".into(),
        Some(it) => format!("hermesc, from {it}"),
        None => "hermesc, from React Native".into(),
    }
}

/// `init`, unless it would not understand the file.
fn how_to_switch(app: &App, tool: Tool) -> Result<String> {
    let (tool, file) = match (tool.file(app), Tool::Expo.file(app)) {
        (Some(file), _) => (tool, file),
        (None, Some(config)) => (Tool::Expo, config),
        (None, None) => return Ok(RUN_INIT.into()),
    };
    let text = TextFile::read(&app.path(file))?.map(|it| it.text);
    let is_understood = tool.add_setting(file, text.as_deref()).is_ok();
    Ok(if is_understood { RUN_INIT.into() } else { tool.instructions(file) })
}

/// The binary that the app's npm package will find, as `npm/minihbc/lib/binary.js` does.
pub fn package(app: &App) -> Result<PathBuf> {
    let main = Package::find(app.folder.ancestors(), "minihbc")?.context(
        "The package minihbc is not in node_modules. Run `npm install --save-dev minihbc`, \
         or install its tarballs.",
    )?;
    let binary = match env::var_os("MINIHBC_BINARY").filter(|it| !it.is_empty()) {
        Some(path) => path.into(),
        None => platform_binary(&main)?,
    };
    ensure!(binary.is_file(), "{} is missing. Install the packages again.", binary.display());
    Ok(binary)
}

fn platform_binary(main: &Package) -> Result<PathBuf> {
    let name = match (consts::OS, consts::ARCH) {
        ("linux", "x86_64") => "minihbc-linux-x64",
        ("linux", "aarch64") => "minihbc-linux-arm64",
        ("macos", "aarch64") => "minihbc-darwin-arm64",
        ("macos", "x86_64") => "minihbc-darwin-x64",
        ("windows", "x86_64") => "minihbc-win32-x64",
        _ => bail!("No package has a binary for this system. Set MINIHBC_BINARY to one."),
    };
    let version = &main.full_version;
    match Package::find(main.folder.ancestors(), name)? {
        Some(it) if it.full_version == *version => {
            Ok(it.folder.join(Path::new("bin").join(format!("minihbc{}", consts::EXE_SUFFIX))))
        }
        _ => bail!(
            "The package {name} {version} is not in node_modules. \
             Run `npm install --include=optional`, or install its tarball."
        ),
    }
}
