//! Arguments → the subcommand to run. Each subcommand is one module, with its `Args` and a `run`.
//! A command line with flags and no subcommand is read as `hermesc` would read it.

mod allocator;
mod base;
mod compile;
mod completions;
mod detect;
mod diff;
mod disasm;
mod explain;
mod hermesc;
mod input;
mod job;
mod memory;
mod node_api;
mod output;
mod pack;
mod progress;
pub mod report;
mod setup;
mod size;
mod strings;
mod verify;
mod warnings;

use std::{ffi::OsString, path::Path};

use anyhow::Result;
use clap::{Parser, Subcommand};

pub use allocator::Allocator;

const EXAMPLES: &str = "\
Examples:
  minihbc compile app.js                     Write app.hbc for this project's React Native
  minihbc compile app.js --target 96         Choose the bytecode version
  minihbc disasm app.hbc                     List the instructions
  minihbc -emit-binary -O -out a.hbc a.js    Stand in for hermesc (see `minihbc -help`)";

/// A small, readable, very fast compiler from JavaScript to Hermes bytecode
#[derive(Parser)]
#[command(name = "minihbc", version, after_help = EXAMPLES)]
enum Command {
    /// Compile a script to bytecode
    Compile(compile::Args),
    /// List the functions and instructions of a bytecode file
    Disasm(disasm::Args),
    /// Check that a bytecode file is sound, since the VM does not
    Verify(verify::Args),
    /// List the string table of a script or a bytecode file
    Strings(strings::Args),
    /// Show what each stage of the compiler does with a script's strings
    Explain(explain::Args),
    /// Show what changed between two bytecode files
    Diff(diff::Args),
    /// Show where the bytes of a bytecode file go
    Size(size::Args),
    /// Show how the string packer overlaps some words
    Pack(pack::Args),
    /// Switch a React Native or Expo app to minihbc, or back
    Init(setup::init::Args),
    /// Show an app's target, and the compiler that each build tool will call
    Doctor(setup::doctor::Args),
    /// Print a completion script for a shell
    Completions(completions::Args),
    /// Serve one call of the npm package's `compile`
    #[command(hide = true)]
    NodeApi,
}

pub fn run(arguments: Vec<OsString>) -> Result<()> {
    if is_for_hermesc(&arguments) {
        return hermesc::run(&arguments[1..]);
    }
    match Command::parse_from(arguments) {
        Command::Compile(args) => compile::run(args),
        Command::Disasm(args) => disasm::run(args),
        Command::Verify(args) => verify::run(args),
        Command::Strings(args) => strings::run(args),
        Command::Explain(args) => explain::run(args),
        Command::Diff(args) => diff::run(args),
        Command::Size(args) => size::run(args),
        Command::Pack(args) => pack::run(args),
        Command::Init(args) => setup::init::run(args),
        Command::Doctor(args) => setup::doctor::run(args),
        Command::Completions(args) => completions::run(args),
        Command::NodeApi => node_api::run(),
    }
}

fn is_for_hermesc(arguments: &[OsString]) -> bool {
    let Some((program, rest)) = arguments.split_first() else { return false };
    let first = rest.first().and_then(|first| first.to_str()).unwrap_or_default();
    if Command::has_subcommand(first) {
        return false;
    }
    // `@FILE` is a file of flags.
    let has_flags = rest.iter().any(|it| matches!(it.as_encoded_bytes(), [b'-' | b'@', ..]));
    Path::new(program).file_stem().is_some_and(|name| name == "hermesc")
        || (has_flags && !matches!(first, "help" | "-h" | "--help" | "-V"))
}
