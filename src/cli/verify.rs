//! `minihbc verify`: a bytecode file → one line if it is sound, or an error with the first fault.

use std::path::PathBuf;

use anyhow::{Context, Result};

use super::{input::Input, output};

#[derive(clap::Args)]
#[command(after_help = "Example:\n  minihbc verify app.hbc")]
pub struct Args {
    /// Bytecode from minihbc or hermesc, or - for standard input
    input: PathBuf,
}

pub fn run(args: Args) -> Result<()> {
    let input = Input::from(args.input);
    minihbc::verify(&input.read()?).with_context(|| format!("{input} is not sound"))?;
    output::print(format!("{input}: ok\n"))
}
