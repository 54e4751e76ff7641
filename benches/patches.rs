//! Measures the `bsdiff` patches between update builds, beside those of `hermesc -base-bytecode`,
//! and prints a Markdown table. `docs/updates.md` explains the options.

#[path = "compare/measure.rs"]
mod measure;

use std::{
    fs,
    num::NonZeroUsize,
    path::{Path, PathBuf},
    process::Command,
};

use anyhow::{Context, Result, ensure};
use clap::Parser;
use minihbc::Target;

/// Measure the patches between versions of a script
#[derive(Parser)]
struct Arguments {
    /// Pairs of scripts: OLD NEW OLD NEW ...
    files: Vec<PathBuf>,
    /// Instead, build each script on the one before, run it, and report the growth
    #[arg(long)]
    chain: bool,
    /// Keep debug info in the files, in place of source maps
    #[arg(long)]
    debug_info: bool,
    #[arg(long, default_value_t)]
    target: Target,
    /// The reference compiler [default: hermesc-TARGET]
    #[arg(long, value_name = "PATH")]
    hermesc: Option<PathBuf>,
    /// The VM that runs a chain [default: hermes-TARGET]
    #[arg(long, value_name = "PATH")]
    vm: Option<PathBuf>,
    /// The binary to measure
    #[arg(long, value_name = "PATH", default_value = env!("CARGO_BIN_EXE_minihbc"))]
    minihbc: PathBuf,
    /// Timed runs of each build; the median is reported
    #[arg(long, default_value = "5")]
    runs: NonZeroUsize,
    /// `cargo bench` always passes this
    #[arg(long, hide = true)]
    bench: bool,
}

fn main() -> Result<()> {
    let arguments = Arguments::parse();
    if arguments.files.is_empty() {
        // A plain `cargo bench` or `cargo test --all-targets` comes here, and must not fail.
        eprintln!("nothing to compare: run `cargo bench --bench patches -- OLD.js NEW.js`");
        return Ok(());
    }
    let folder = tempfile::tempdir()?;
    let [old, new, fresh, patch] =
        ["old.hbc", "new.hbc", "fresh.hbc", "patch"].map(|name| folder.path().join(name));
    let locations = if arguments.debug_info { "debug info" } else { "source maps" };
    println!("HBC {}, {locations} on. Sizes are in bytes.\n", arguments.target);
    let bench = Bench { arguments, old, new, fresh, patch };
    if bench.arguments.chain { bench.chain() } else { bench.pairs() }
}

struct Bench {
    arguments: Arguments,
    old: PathBuf,
    new: PathBuf,
    /// The new script, built without a base.
    fresh: PathBuf,
    patch: PathBuf,
}

impl Bench {
    fn pairs(&self) -> Result<()> {
        let (pairs, odd) = self.arguments.files.as_chunks();
        ensure!(odd.is_empty(), "the scripts must come in pairs");
        println!("| Old | New | hermesc's patch | minihbc's patch | Growth | Time | Memory |");
        println!("|---|---|--:|--:|--:|--:|--:|");
        let hermesc = self.tool(&self.arguments.hermesc, "hermesc");
        for [old, new] in pairs {
            run(&mut self.build(&hermesc, old, &self.old, None))?;
            run(&mut self.build(&hermesc, new, &self.new, Some(&self.old)))?;
            let theirs = self.patch_bytes()?;

            run(&mut self.minihbc(old, &self.old, None))?;
            let builds = measure::alternate(&mut self.both_builds(new), self.arguments.runs.get())?;
            let (fresh, update) = (builds[0].cost, builds[1].cost);
            println!(
                "| {} | {} | {theirs} | {} | {} | {:.2}× | {:.2}× |",
                name_of(old),
                name_of(new),
                self.patch_bytes()?,
                self.growth()?,
                update.time.div_duration_f64(fresh.time),
                update.peak_bytes as f64 / fresh.peak_bytes as f64,
            );
        }
        Ok(())
    }

    fn chain(&self) -> Result<()> {
        println!("| Update | Script | Patch | File | Growth |\n|--:|---|--:|--:|--:|");
        let vm = self.tool(&self.arguments.vm, "hermes");
        let printed = |file: &Path| run(Command::new(&vm).arg("-b").arg(file));
        run(&mut self.minihbc(&self.arguments.files[0], &self.old, None))?;
        for (number, script) in self.arguments.files.iter().enumerate().skip(1) {
            measure::alternate(&mut self.both_builds(script), 1)?;
            let name = name_of(script);
            ensure!(printed(&self.new)? == printed(&self.fresh)?, "the base changes {name}");
            let patch = self.patch_bytes()?;
            let file = size_of_file(&self.new)?;
            println!("| {number} | {name} | {patch} | {file} | {} |", self.growth()?);
            fs::rename(&self.new, &self.old)?;
        }
        Ok(())
    }

    fn tool(&self, chosen: &Option<PathBuf>, name: &str) -> PathBuf {
        chosen.clone().unwrap_or_else(|| format!("{name}-{}", self.arguments.target).into())
    }

    /// Both compilers read this command line.
    fn build(&self, compiler: &Path, script: &Path, output: &Path, base: Option<&Path>) -> Command {
        let mut command = Command::new(compiler);
        command.env_remove("MINIHBC_BASE");
        command.args(["-O", "-w", "-emit-binary", "-out"]).arg(output);
        if !self.arguments.debug_info {
            command.arg("-output-source-map");
        }
        if let Some(base) = base {
            command.arg("-base-bytecode").arg(base);
        }
        command.arg(script);
        command
    }

    fn minihbc(&self, script: &Path, output: &Path, base: Option<&Path>) -> Command {
        let mut command = self.build(&self.arguments.minihbc, script, output, base);
        command.arg(format!("-target={}", self.arguments.target));
        command
    }

    fn both_builds(&self, script: &Path) -> [Command; 2] {
        [self.minihbc(script, &self.fresh, None), self.minihbc(script, &self.new, Some(&self.old))]
    }

    fn patch_bytes(&self) -> Result<u64> {
        run(Command::new("bsdiff").args([&self.old, &self.new, &self.patch]))?;
        size_of_file(&self.patch)
    }

    /// Of the update build over the fresh one.
    fn growth(&self) -> Result<String> {
        let ratio = size_of_file(&self.new)? as f64 / size_of_file(&self.fresh)? as f64;
        Ok(format!("{:+.1}%", 100.0 * (ratio - 1.0)))
    }
}

/// What a command that must succeed prints.
fn run(command: &mut Command) -> Result<Vec<u8>> {
    Ok(measure::alternate(std::slice::from_mut(command), 1)?.swap_remove(0).printed)
}

fn size_of_file(file: &Path) -> Result<u64> {
    Ok(fs::metadata(file).with_context(|| format!("cannot read {}", file.display()))?.len())
}

fn name_of(file: &Path) -> String {
    file.file_name().unwrap_or_default().display().to_string()
}
