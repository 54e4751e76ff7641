//! `minihbc diff`: two bytecode files → what changed between them, on standard output.

use std::path::PathBuf;

use anyhow::Result;

use super::{
    input::Input,
    size::{inventory, print},
};

#[derive(clap::Args)]
#[command(after_help = "Examples:\n  minihbc diff old.hbc new.hbc\n  minihbc diff old.apk new.hbc")]
pub struct Args {
    /// The earlier file: bytecode from minihbc or hermesc, or an .apk, .aab or .ipa
    old: PathBuf,
    /// The later file
    new: PathBuf,
    /// Print JSON, with every change
    #[arg(long)]
    json: bool,
}

pub fn run(args: Args) -> Result<()> {
    let old = Input::from(args.old).read_bytecode()?;
    let new = Input::from(args.new).read_bytecode()?;
    print(inventory(&old)?.diff(&inventory(&new)?), args.json)
}
