//! `minihbc strings`: a script or a bytecode file → its string table, on standard output.

use std::path::PathBuf;

use anyhow::{Context, Result};
use minihbc::{BytecodeError, ListOptions, Locations, Options, Target};

use super::{detect, input::Input, output, report};

const EXAMPLES: &str = "\
Examples:
  minihbc strings app.js                  List the table that a release build gets
  minihbc strings app.hbc --find http     Search a file from minihbc or hermesc
  minihbc strings app.hbc --json          Print JSON";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// A script, bytecode from minihbc or hermesc, or - for standard input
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
    let input = Input::from(args.input);
    let mut options = ListOptions::default();
    (options.find, options.json) = (args.find, args.json);
    let bytes = input.read()?;
    let is_named_bytecode = input.path().extension().is_some_and(|extension| extension == "hbc");
    let list = match minihbc::list_strings(&bytes, &options) {
        Err(BytecodeError::NotBytecode) if !is_named_bytecode => {
            minihbc::list_strings(&release_build(&bytes, &input, args.target)?, &options)
        }
        list => list,
    };
    output::print(list.with_context(|| format!("cannot list the strings of {input}"))?)
}

fn release_build(source: &[u8], input: &Input, target: Option<Target>) -> Result<Vec<u8>> {
    let mut options = Options::default();
    options.target = detect::choose(target, input)?.target;
    options.locations = Locations::SourceMap;
    let compiled = minihbc::compile(source, &options);
    Ok(compiled.map_err(|error| report::compile_error(input, error))?.bytecode)
}
