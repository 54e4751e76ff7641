//! `minihbc disasm`: a bytecode file → its listing, on standard output.

use std::path::PathBuf;

use anyhow::{Context, Result};

use super::{
    input::{Bytecode, Input},
    output,
};

#[derive(clap::Args)]
#[command(after_help = "Example:\n  minihbc disasm app.hbc | less")]
pub struct Args {
    /// Bytecode from minihbc or hermesc, an .apk, .aab or .ipa, or - for standard input
    input: PathBuf,
}

pub fn run(args: Args) -> Result<()> {
    output::print(listing(&args.input.into())?)
}

pub fn listing(input: &Input) -> Result<String> {
    let Bytecode { name, bytes, .. } = input.read_bytecode()?;
    minihbc::disassemble(&bytes).with_context(|| format!("cannot disassemble {name}"))
}
