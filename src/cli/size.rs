//! `minihbc size`: a bytecode file → where its bytes go, on standard output.

use std::{fmt::Display, path::PathBuf};

use anyhow::{Context, Result};
use minihbc::Inventory;
use serde::Serialize;

use super::{
    input::{Bytecode, Input},
    output,
};

const EXAMPLES: &str = "\
Examples:
  minihbc size app.hbc                             By section, function and string
  minihbc size app.hbc --source-map app.hbc.map    By source file too";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// Bytecode from minihbc or hermesc, an .apk, .aab or .ipa, or - for standard input
    input: PathBuf,
    /// The file's source map, composed with Metro's
    #[arg(long, value_name = "FILE")]
    source_map: Option<PathBuf>,
    /// How many of the largest functions, strings and source files to list
    #[arg(long, value_name = "N", default_value_t = 20)]
    top: usize,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

pub fn run(args: Args) -> Result<()> {
    let bytecode = Input::from(args.input).read_bytecode()?;
    let inventory = inventory(&bytecode)?;
    let sizes = match args.source_map.map(Input::from) {
        Some(map) => inventory
            .sizes(args.top, Some(&String::from_utf8_lossy(&map.read()?)))
            .with_context(|| format!("cannot use {map}"))?,
        None => inventory.sizes(args.top, None)?,
    };
    print(sizes, args.json)
}

pub fn inventory(Bytecode { name, bytes, .. }: &Bytecode) -> Result<Inventory<'_>> {
    Inventory::read(bytes).with_context(|| format!("cannot read {name}"))
}

pub fn print(report: impl Display + Serialize, as_json: bool) -> Result<()> {
    let text =
        if as_json { serde_json::to_string_pretty(&report)? + "\n" } else { report.to_string() };
    output::print(text)
}
