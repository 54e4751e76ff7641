//! `minihbc disasm`: a bytecode file → its listing, on standard output.

use std::path::PathBuf;

use anyhow::{Context, Result};

use super::{input::Input, output};

#[derive(clap::Args)]
#[command(after_help = "Example:\n  minihbc disasm app.hbc | less")]
pub struct Args {
    /// Bytecode from minihbc or hermesc, or - for standard input
    input: PathBuf,
}

pub fn run(args: Args) -> Result<()> {
    output::print(listing(&args.input.into())?)
}

pub fn listing(input: &Input) -> Result<String> {
    minihbc::disassemble(&input.read()?).with_context(|| format!("cannot disassemble {input}"))
}
