//! `minihbc diff`: two bytecode files → what changed between them, on standard output.

use std::path::PathBuf;

use anyhow::Result;

use super::{
    input::Input,
    size::{inventory, print},
};

#[derive(clap::Args)]
#[command(after_help = "Example:\n  minihbc diff old.hbc new.hbc")]
pub struct Args {
    /// The earlier file, from minihbc or hermesc
    old: PathBuf,
    /// The later file
    new: PathBuf,
    /// Print JSON, with every change
    #[arg(long)]
    json: bool,
}

pub fn run(args: Args) -> Result<()> {
    let (old, new) = (Input::from(args.old), Input::from(args.new));
    let old_bytes = old.read()?;
    let new_bytes = new.read()?;
    print(inventory(&old, &old_bytes)?.diff(&inventory(&new, &new_bytes)?), args.json)
}
