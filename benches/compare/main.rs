//! Measures the `minihbc` binary beside `hermesc`, as whole processes, and prints Markdown tables.
//! `docs/testing.md` explains the options.

mod chart;
mod contest;
mod measure;
mod report;

use std::{
    fs::{self, File},
    io::{self, Write},
    num::NonZeroUsize,
    path::{Path, PathBuf},
};

use anyhow::{Context, Result};
use clap::Parser;
use minihbc::Target;

use crate::contest::{Compiler, Contest};

/// How many copies `--scale` joins.
const COPIES: usize = 10;

/// Compare minihbc with hermesc
#[derive(Parser)]
struct Arguments {
    /// Scripts to compile
    files: Vec<PathBuf>,
    #[arg(long, default_value_t)]
    target: Target,
    /// The reference compiler [default: hermesc-TARGET]
    #[arg(long, value_name = "PATH")]
    hermesc: Option<PathBuf>,
    /// The VM that runs both compilers' files [default: hermes-TARGET]
    #[arg(long, value_name = "PATH")]
    vm: Option<PathBuf>,
    /// The binary to measure [default: the one that Cargo has just built]
    #[arg(long, value_name = "PATH")]
    minihbc: Option<PathBuf>,
    /// Runs of each command; the median is reported
    #[arg(long, default_value = "5")]
    runs: NonZeroUsize,
    /// Compilers to leave out
    #[arg(long, value_delimiter = ',', value_name = "COMPILERS")]
    skip: Vec<Compiler>,
    /// Do not run the bytecode
    #[arg(long)]
    no_vm: bool,
    /// Instead, compare minihbc on ten joined copies of each file with one copy
    #[arg(long, conflicts_with = "chart")]
    scale: bool,
    /// Draw the compile times as an SVG bar chart
    #[arg(long, value_name = "FILE")]
    chart: Option<PathBuf>,
    /// `cargo bench` always passes this
    #[arg(long, hide = true)]
    bench: bool,
}

fn main() -> Result<()> {
    let arguments = Arguments::parse();
    if arguments.files.is_empty() {
        // A plain `cargo bench` or `cargo test --all-targets` comes here, and must not fail.
        eprintln!("nothing to compare: run `cargo bench --bench compare -- FILE...`");
        return Ok(());
    }
    let target = arguments.target;
    let or = |path: &Option<PathBuf>, default: &str| path.clone().unwrap_or_else(|| default.into());
    let contest = Contest {
        target,
        minihbc: or(&arguments.minihbc, env!("CARGO_BIN_EXE_minihbc")),
        hermesc: or(&arguments.hermesc, &format!("hermesc-{target}")),
        vm: (!arguments.no_vm).then(|| or(&arguments.vm, &format!("hermes-{target}"))),
        runs: arguments.runs.get(),
        folder: tempfile::tempdir()?,
    };
    let cores = std::thread::available_parallelism()?;
    println!(
        "HBC {target}, source maps on, {cores} cores, {} runs: median costs, best run times.\n",
        contest.runs
    );
    if arguments.scale { scale(&contest, &arguments) } else { compare(&contest, &arguments) }
}

fn compare(contest: &Contest, arguments: &Arguments) -> Result<()> {
    let mut compilers = Compiler::ALL.to_vec();
    compilers.retain(|compiler| !arguments.skip.contains(compiler));
    let mut workloads = Vec::new();
    println!("{}", report::COMPARISON_HEADING);
    for file in &arguments.files {
        let workload = contest.measure(file, &compilers)?;
        report::print_comparison(&workload);
        workloads.push(workload);
    }
    if let Some(path) = &arguments.chart {
        fs::write(path, chart::draw(&workloads))
            .with_context(|| format!("cannot write {}", path.display()))?;
    }
    Ok(())
}

fn scale(contest: &Contest, arguments: &Arguments) -> Result<()> {
    println!("{}", report::SCALING_HEADING);
    for file in &arguments.files {
        let copies = contest.folder.path().join("copies.js");
        join_copies(file, &copies).with_context(|| format!("cannot copy {}", file.display()))?;
        let builds =
            contest.time_builds(&[(Compiler::Minihbc, file), (Compiler::Minihbc, &copies)])?;
        report::print_scaling(&contest::name_of(file), builds[0], builds[1]);
    }
    Ok(())
}

/// Streams the text, since on Linux a child's peak memory is never less than its parent's.
fn join_copies(file: &Path, joined: &Path) -> io::Result<()> {
    let mut joined = File::create(joined)?;
    for _ in 0..COPIES {
        io::copy(&mut File::open(file)?, &mut joined)?;
        joined.write_all(b"\n;")?;
    }
    Ok(())
}
