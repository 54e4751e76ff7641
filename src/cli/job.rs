//! One compilation, from files to files, whichever command line asked for it.
//! Nothing is written unless everything before it succeeded.

use std::{
    io::{self, IsTerminal},
    num::NonZeroUsize,
    path::PathBuf,
    time::Instant,
};

use anyhow::{Context, Result, bail, ensure};
use minihbc::{Locations, Options, Output, Target};

use super::{
    detect,
    input::Input,
    output::{self, Destination},
    progress, report,
};

#[derive(Default)]
pub struct Job {
    pub input: Input,
    pub output: Destination,
    /// `None` leaves it to [`detect`].
    pub target: Option<Target>,
    pub jobs: Option<NonZeroUsize>,
    pub unoptimized: bool,
    /// Write `OUTPUT.map`.
    pub source_map: bool,
    pub no_debug_info: bool,
    pub input_source_map: Option<PathBuf>,
    pub base: Option<PathBuf>,
    pub no_warnings: bool,
    pub verbose: bool,
}

impl Job {
    /// Compiles, and writes the bytecode and its map.
    pub fn run(&self) -> Result<()> {
        ensure!(
            !(matches!(self.output, Destination::Stdout) && io::stdout().is_terminal()),
            "bytecode is not text: name an output file, or redirect standard output"
        );
        let map_file = self.source_map.then(|| self.map_destination()).transpose()?;
        for destination in map_file.iter().chain([&self.output]) {
            self.protect_inputs(destination)?;
        }
        let compiled = self.compile()?;
        let map = map_file.as_ref().zip(compiled.source_map.as_deref().map(str::as_bytes));
        // The bytecode goes last: whoever sees it can count on its map.
        let files: Vec<_> = map.into_iter().chain([(&self.output, &*compiled.bytecode)]).collect();
        output::write_all(&files)?;
        if self.verbose {
            files.iter().for_each(|(file, bytes)| report::size("wrote", file, bytes.len()));
        }
        Ok(())
    }

    pub fn compile(&self) -> Result<Output> {
        let source = self.input.read_source()?;
        let options = self.options()?;
        let start = Instant::now();
        let compiled = progress::compile(&source, options)
            .map_err(|error| report::compile_error(&self.input, error))?;
        if !self.no_warnings {
            report::warnings(&self.input, &compiled.warnings);
            report::wasteful_base(&compiled);
        }
        if self.verbose {
            report::timings(&compiled.timings, start.elapsed());
            report::size("read", &self.input, source.len());
            if let Some(base) = &self.base {
                report::size("dead from", base.display(), compiled.dead_bytes);
            }
        }
        Ok(compiled)
    }

    pub fn protect_inputs(&self, destination: &Destination) -> Result<()> {
        let mut inputs = self.input_source_map.as_deref().into_iter().chain([self.input.path()]);
        if inputs.any(|input| destination.would_replace(input)) {
            bail!("the output would overwrite the input {destination}: choose another name");
        }
        Ok(())
    }

    fn map_destination(&self) -> Result<Destination> {
        let Some(path) = self.output.replaceable() else {
            bail!("a source map goes beside an output file, and {} is not one", self.output);
        };
        Ok(Destination::File(path.with_added_extension("map")))
    }

    fn options(&self) -> Result<Options> {
        let choice = detect::choose(self.target, &self.input)?;
        if self.verbose {
            report::say(format_args!("target: HBC {}, {}", choice.target, choice.reason));
        }
        let read =
            |path: &Option<PathBuf>| path.clone().map(|it| Input::File(it).read()).transpose();
        let input_map = read(&self.input_source_map)?.map(String::from_utf8).transpose();
        let mut options = Options::default();
        options.target = choice.target;
        options.jobs = self.jobs;
        options.optimize = !self.unoptimized;
        options.locations = match (self.source_map, self.no_debug_info) {
            (true, _) => Locations::SourceMap,
            (false, true) => Locations::Omitted,
            (false, false) => Locations::Embedded,
        };
        options.input_source_map = input_map.context("the input source map is not UTF-8")?;
        options.base = read(&self.base)?;
        Ok(options)
    }
}
