//! The `minihbc` command.

use std::{fs, num::NonZeroUsize, path::PathBuf};

use anyhow::{Context, Result};
use clap::Parser;
use minihbc::{Locations, Options, Target};

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

#[derive(Parser)]
enum Command {
    /// Compile a script to bytecode
    Compile {
        input: PathBuf,
        #[arg(short, long)]
        output: Option<PathBuf>,
        #[arg(long, default_value_t)]
        target: Target,
        #[arg(short, long)]
        jobs: Option<NonZeroUsize>,
        #[arg(short = 'O', default_value_t = 1)]
        level: u8,
        #[arg(long)]
        source_map: bool,
        #[arg(long)]
        base: Option<PathBuf>,
        #[arg(short, long)]
        verbose: bool,
    },
}

fn main() -> Result<()> {
    let Command::Compile { input, output, target, jobs, level, source_map, base, verbose } =
        Command::parse();
    let mut options = Options::default();
    options.target = target;
    options.jobs = jobs;
    options.optimize = level > 0;
    options.base = base.map(fs::read).transpose()?;
    if source_map {
        options.locations = Locations::SourceMap;
    }
    let source = fs::read(&input).with_context(|| format!("cannot read {}", input.display()))?;
    let compiled = minihbc::compile(&source, &options)?;
    let output = output.unwrap_or_else(|| input.with_extension("hbc"));
    fs::write(&output, compiled.bytecode)?;
    if let Some(map) = compiled.source_map {
        fs::write(output.with_added_extension("map"), map)?;
    }
    for (stage, time) in compiled.timings.iter().filter(|_| verbose) {
        eprintln!("{stage}: {time:.1?}");
    }
    Ok(())
}
