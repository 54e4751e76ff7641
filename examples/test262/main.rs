//! Runs test262 through minihbc and a real Hermes VM, and compares the result with the list of
//! known failures. It fails when they differ. `docs/testing.md` explains the options.

mod cache;
mod causes;
mod judge;
mod known;
mod rules;
mod suite;
#[path = "../../tests/support/mod.rs"]
mod support;
mod workers;

use std::{
    collections::{BTreeMap, HashSet},
    fs,
    path::{Path, PathBuf},
    process::ExitCode,
    time::{Duration, Instant},
};

use anyhow::{Context, Result, anyhow, ensure};
use clap::Parser;
use minihbc::Target;

use crate::{
    cache::PassCache,
    judge::{Failure, Judge},
    known::KnownFailures,
    suite::{Suite, Test},
    support::vm::Vm,
};

/// How many differences from the known failures to print without `--verbose`.
const SHOWN: usize = 20;

/// Run test262 on a real Hermes VM
#[derive(Parser)]
struct Arguments {
    /// A checkout of test262
    checkout: PathBuf,
    #[arg(long, default_value_t)]
    target: Target,
    /// Run only the tests whose path contains this; may be repeated
    #[arg(long, value_name = "TEXT")]
    filter: Vec<String>,
    /// Run only the tests named in a file that --failures wrote
    #[arg(long, value_name = "FILE")]
    retry: Option<PathBuf>,
    /// Write one line per failure: test, kind, cause and first error line, separated by tabs
    #[arg(long, value_name = "FILE")]
    failures: Option<PathBuf>,
    /// Rewrite the list of known failures from a whole run
    #[arg(long, conflicts_with_all = ["filter", "retry", "no_optimize"])]
    update: bool,
    /// Compile without the optimisation passes
    #[arg(long)]
    no_optimize: bool,
    /// Also run the bytecode that passed before
    #[arg(long)]
    no_cache: bool,
    /// The time limit of one test on the VM
    #[arg(long, value_name = "SECONDS", default_value_t = 60)]
    timeout: u64,
    /// Print every failure
    #[arg(short, long)]
    verbose: bool,
}

fn main() -> Result<ExitCode> {
    let arguments = Arguments::parse();
    let started = Instant::now();
    let suite = Suite::load(&arguments.checkout, selection(&arguments)?)?;
    ensure!(!suite.tests.is_empty(), "no test matches");

    let failures = run(&suite, &arguments)?;
    if let Some(path) = &arguments.failures {
        let lines: String = failures.iter().map(|failure| format!("{failure}\n")).collect();
        fs::write(path, lines).with_context(|| format!("cannot write {}", path.display()))?;
    }
    if arguments.update {
        KnownFailures::write(arguments.target, suite.tests.len(), &failures)?;
    }
    let as_known = compare(&suite.tests, &failures, &arguments)?;
    summarize(suite.tests.len(), &failures, started.elapsed());
    Ok(if as_known { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

/// Says whether the command line asks for the test of a given name.
fn selection(arguments: &Arguments) -> Result<impl Fn(&str) -> bool> {
    let retried = match &arguments.retry {
        Some(path) => Some(names_in(path)?),
        None => None,
    };
    let filters = &arguments.filter;
    Ok(move |name: &str| {
        retried.as_ref().is_none_or(|names| names.contains(name))
            && (filters.is_empty() || filters.iter().any(|text| name.contains(text)))
    })
}

/// The first column of a file that `--failures` wrote.
fn names_in(path: &Path) -> Result<HashSet<String>> {
    let text =
        fs::read_to_string(path).with_context(|| format!("cannot read {}", path.display()))?;
    Ok(text.lines().filter_map(|line| line.split('\t').next()).map(Into::into).collect())
}

fn run<'a>(suite: &'a Suite, arguments: &Arguments) -> Result<Vec<Failure<'a>>> {
    let vm = Vm::locate(arguments.target).map_err(|reason| anyhow!(reason))?;
    let cache = PassCache::open(&vm, !arguments.no_cache)?;
    let timeout = Duration::from_secs(arguments.timeout);
    let judge = Judge::new(suite, &vm, &cache, !arguments.no_optimize, timeout);
    let failures =
        judge::with_quiet_panics(|| workers::map(&suite.tests, |test| judge.failure(test)));
    cache.save()?;
    Ok(failures.into_iter().flatten().collect())
}

/// Prints how the run differs from the known failures, and says whether they agree.
fn compare(tests: &[Test], failures: &[Failure], arguments: &Arguments) -> Result<bool> {
    let known = KnownFailures::read(arguments.target)?;
    let failed: HashSet<&str> = failures.iter().map(|failure| &*failure.test.name).collect();
    let (old, new): (Vec<_>, Vec<_>) =
        failures.iter().partition(|failure| known.contains(&failure.test.name));
    let names = tests.iter().map(|test| &*test.name);
    let fixed: Vec<_> =
        names.filter(|name| known.contains(name) && !failed.contains(name)).collect();

    let shown = if arguments.verbose { usize::MAX } else { SHOWN };
    if arguments.verbose {
        for failure in old {
            println!("known {failure}");
        }
    }
    for failure in new.iter().take(shown) {
        println!("NEW   {failure}");
    }
    for name in fixed.iter().take(shown) {
        println!("FIXED {name}");
    }
    println!("\n{} new failures, {} known failures now pass", new.len(), fixed.len());
    Ok(new.is_empty() && fixed.is_empty())
}

fn summarize(total: usize, failures: &[Failure], time: Duration) {
    print_counts("By cause", failures.iter().map(|failure| failure.cause));
    print_counts("By kind", failures.iter().map(|failure| failure.kind));
    let passed = total - failures.len();
    let percent = 100.0 * passed as f64 / total as f64;
    println!("\n{passed} of {total} passed ({percent:.2}%) in {time:.1?}");
}

fn print_counts<T: Ord + std::fmt::Display>(title: &str, items: impl Iterator<Item = T>) {
    let mut counts = BTreeMap::new();
    for item in items {
        *counts.entry(item).or_insert(0) += 1;
    }
    if !counts.is_empty() {
        println!("\n{title}:");
    }
    for (item, count) in counts {
        println!("{count:7}  {item}");
    }
}
