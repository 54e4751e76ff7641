//! `minihbc size`: a bytecode file → where its bytes go, on standard output or as a page.

use std::{fmt::Display, path::PathBuf};

use anyhow::{Context, Result, ensure};
use minihbc::Inventory;
use serde::Serialize;

use super::{
    input::{Bytecode, Input},
    output::{self, Destination},
};

const EXAMPLES: &str = "\
Examples:
  minihbc size app.hbc                             By section, function and string
  minihbc size app.hbc --source-map app.hbc.map    By source file too
  minihbc size app.hbc --html size.html            As a treemap, to explore in a browser";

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
    /// Write a treemap as a self-contained web page, or - for standard output
    #[arg(long, value_name = "FILE", conflicts_with_all = ["json", "top"])]
    html: Option<PathBuf>,
}

pub fn run(args: Args) -> Result<()> {
    let (input, map) = (Input::from(args.input), args.source_map.map(Input::from));
    let page = args.html.map(Destination::from);
    for file in map.iter().chain([&input]) {
        ensure!(
            !page.as_ref().is_some_and(|page| page.would_replace(file.path())),
            "the page would overwrite the input {file}: choose another name"
        );
    }
    let bytecode = input.read_bytecode()?;
    let inventory = inventory(&bytecode)?;
    let json = map.as_ref().map(Input::read).transpose()?;
    let json = json.as_deref().map(String::from_utf8_lossy);
    let unusable = || format!("cannot use {}", map.unwrap_or_default());
    match page {
        Some(page) => {
            let treemap = inventory.treemap(json.as_deref()).with_context(unusable)?;
            let title = input.base_name().unwrap_or_else(|| input.to_string());
            output::write_all(&[(&page, treemap.html(&title).as_bytes())])
        }
        None => {
            print(inventory.sizes(args.top, json.as_deref()).with_context(unusable)?, args.json)
        }
    }
}

pub fn inventory(Bytecode { name, bytes, .. }: &Bytecode) -> Result<Inventory<'_>> {
    Inventory::read(bytes).with_context(|| format!("cannot read {name}"))
}

pub fn print(report: impl Display + Serialize, as_json: bool) -> Result<()> {
    let text =
        if as_json { serde_json::to_string_pretty(&report)? + "\n" } else { report.to_string() };
    output::print(text)
}
