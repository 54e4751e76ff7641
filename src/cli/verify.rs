//! `minihbc verify`: a bytecode file → one line if it is sound, or an error with the first fault.

use std::path::PathBuf;

use anyhow::{Context, Result};

use super::{
    input::{Bytecode, Input},
    output,
};

#[derive(clap::Args)]
#[command(after_help = "Example:\n  minihbc verify app.hbc")]
pub struct Args {
    /// Bytecode from minihbc or hermesc, an .apk, .aab or .ipa, or - for standard input
    input: PathBuf,
}

pub fn run(args: Args) -> Result<()> {
    let Bytecode { name, bytes, .. } = Input::from(args.input).read_bytecode()?;
    minihbc::verify(&bytes).with_context(|| format!("{name} is not sound"))?;
    output::print(format!("{name}: ok\n"))
}
