//! `minihbc strings`: a script or a bytecode file → its string table, on standard output.

use std::path::PathBuf;

use anyhow::{Context, Result};
use minihbc::{BundleError, ListOptions, Target};

use super::{input::Input, job::Job, output, report};

const EXAMPLES: &str = "\
Examples:
  minihbc strings app.js                  List the table that a release build gets
  minihbc strings app.hbc --find http     Search a file from minihbc or hermesc
  minihbc strings app.hbc --json          Print JSON";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// A script, bytecode from minihbc or hermesc, an .apk, .aab or .ipa, or - for standard input
    input: PathBuf,
    /// List only the strings that contain this
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    find: Option<String>,
    /// Print JSON
    #[arg(long)]
    json: bool,
    /// Bytecode version for a script: 89, 96, 98 or 99 [default: as for compile]
    #[arg(long, value_name = "VERSION")]
    target: Option<Target>,
}

pub fn run(args: Args) -> Result<()> {
    // A release build has a source map, and so no debug info.
    let release = Job {
        input: Input::from(args.input),
        target: args.target,
        source_map: true,
        ..Job::default()
    };
    let input = &release.input;
    let mut options = ListOptions::default();
    options.find = args.find;
    options.json = args.json;
    let bytes = input.read()?;
    let context = || format!("cannot list the strings of {input}");
    let bytecode = match minihbc::find_bundle(&bytes) {
        Err(BundleError::UnknownFormat) if !input.is_named_bytecode() => {
            let compiled = minihbc::compile(&bytes, &release.options()?)
                .map_err(|error| report::compile_error(input, error))?;
            compiled.bytecode.into()
        }
        found => found.with_context(context)?.bytecode,
    };
    output::print(minihbc::list_strings(&bytecode, &options).with_context(context)?)
}
