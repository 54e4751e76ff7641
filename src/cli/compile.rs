//! `minihbc compile`: arguments → a [`Job`].

use std::{num::NonZeroUsize, path::PathBuf};

use anyhow::Result;
use minihbc::Target;

use super::{input::Input, job::Job, output::Destination};

const EXAMPLES: &str = "\
Examples:
  minihbc compile app.js                            Write app.hbc
  minihbc compile app.js -o out.hbc --source-map    Write out.hbc and out.hbc.map
  minihbc compile new.js --base old.hbc             Keep the patch from old.hbc small
  cat app.js | minihbc compile - > app.hbc          Use a pipe";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The script or bundle, or - for standard input
    input: PathBuf,
    /// Where to write, or - for standard output [default: INPUT with .hbc]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Bytecode version: 89, 96, 98 or 99 [default: MINIHBC_TARGET, else the project's, else 99]
    #[arg(long, value_name = "VERSION")]
    target: Option<Target>,
    /// Worker threads [default: one for each core]
    #[arg(short, long, value_name = "N")]
    jobs: Option<NonZeroUsize>,
    /// -O0 turns optimisation off
    #[arg(short = 'O', default_value_t = 1, value_parser = clap::value_parser!(u8).range(..=1))]
    level: u8,
    /// Write OUTPUT.map, and leave debug info out of OUTPUT
    #[arg(long)]
    source_map: bool,
    /// Keep the layout of an earlier bytecode file, so that a patch from it is small
    #[arg(long, value_name = "FILE")]
    base: Option<PathBuf>,
    /// Tell the target and why, the time of each stage, and the sizes
    #[arg(short, long)]
    verbose: bool,
}

pub fn run(args: Args) -> Result<()> {
    let input = Input::from(args.input);
    let output = match (args.output, &input) {
        (Some(path), _) => Destination::from(path),
        (None, Input::File(path)) => Destination::File(path.with_extension("hbc")),
        (None, Input::Stdin) => Destination::Stdout,
    };
    let job = Job {
        input,
        output,
        target: args.target,
        jobs: args.jobs,
        unoptimized: args.level == 0,
        source_map: args.source_map,
        base: args.base,
        verbose: args.verbose,
        ..Job::default()
    };
    job.run()
}
