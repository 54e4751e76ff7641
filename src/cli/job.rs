//! One compilation, from files to files, whichever command line asked for it.
//! Nothing is written unless everything before it succeeded.

use std::{
    env,
    io::{self, IsTerminal},
    path::{Path, PathBuf},
    time::Instant,
};

use anyhow::{Context, Result, bail, ensure};
use minihbc::{Error, Locations, Options, Output, Target};

use super::{
    base,
    detect::{self, Build, Choice},
    input::Input,
    memory,
    output::{self, Destination},
    progress, report,
    warnings::Policy,
};

/// For the tools that pass no flags of the user's, such as Xcode and Expo.
const DEAD_ZONE_VARIABLE: &str = "MINIHBC_DEAD_ZONE_CHECKS";

#[derive(Default)]
pub struct Job {
    pub input: Input,
    pub output: Destination,
    /// The command line is `hermesc`'s.
    pub is_hermesc: bool,
    /// The options that a flag sets directly. The fields below decide the others.
    pub options: Options,
    /// `None` leaves it to [`detect`].
    pub target: Option<Target>,
    /// `None` leaves it to [`DEAD_ZONE_VARIABLE`].
    pub dead_zone_checks: Option<bool>,
    /// Write `OUTPUT.map`.
    pub source_map: bool,
    pub no_debug_info: bool,
    pub input_source_map: Option<PathBuf>,
    /// `None` leaves it to [`base`].
    pub base: Option<PathBuf>,
    pub warnings: Policy,
    pub verbose: bool,
}

impl Job {
    /// Compiles, and writes the bytecode and its map.
    pub fn run(&self) -> Result<()> {
        ensure!(
            !(matches!(self.output, Destination::Stdout) && io::stdout().is_terminal()),
            "bytecode is not text: name an output file, or redirect standard output"
        );
        let map_file = if self.source_map { Some(self.map_destination()?) } else { None };
        self.protect_inputs(map_file.as_ref())?;
        let source_bytes = self.input.path().metadata().map_or(0, |it| it.len());
        let compiled = self.with_chore(|| memory::prepare(source_bytes), || self.compile())?;
        let mut files = Vec::new();
        if let (Some(file), Some(map)) = (&map_file, &compiled.source_map) {
            files.push((file, map.as_bytes()));
        }
        // The bytecode goes last: whoever sees it can count on its map.
        files.push((&self.output, &compiled.bytecode));
        self.with_chore(memory::release, || output::write_all(&files))?;
        if self.verbose {
            for (file, bytes) in files {
                report::size("wrote", file, bytes.len());
            }
        }
        Ok(())
    }

    /// `--jobs 1` asks for no second thread.
    fn with_chore<T>(&self, chore: impl FnOnce() + Send, work: impl FnOnce() -> T) -> T {
        let is_alone = self.options.jobs.is_some_and(|jobs| jobs.get() == 1);
        if is_alone { work() } else { memory::beside(chore, work) }
    }

    pub fn compile(&self) -> Result<Output> {
        let source = self.input.read_source()?;
        let mut options = self.options()?;
        let base = base::read(self.base.as_deref(), &self.output)?;
        let (base_name, base_bytes) = base.map(|base| (base.name, base.bytes)).unzip();
        options.base = base_bytes;
        let start = Instant::now();
        let compiled = match (progress::compile(&source, options), &base_name) {
            (Ok(compiled), _) => compiled,
            (Err(error @ (Error::Base(_) | Error::BaseTarget { .. })), Some(base)) => {
                bail!("cannot compile {} on {base}: {error}", self.input)
            }
            (Err(error), _) => return Err(report::compile_error(&self.input, error)),
        };
        report::warnings(&self.input, &compiled.warnings, &self.warnings)?;
        if !self.warnings.is_quiet {
            report::wasteful_base(&compiled);
        }
        if self.verbose {
            report::timings(&compiled.timings, start.elapsed());
            report::size("read", &self.input, source.len());
            if let Some(base) = base_name {
                report::size("dead from", base, compiled.dead_bytes);
            }
        }
        Ok(compiled)
    }

    pub fn choose_target(&self) -> Result<Choice> {
        let build = Build::current(self.input.file(), self.output.replaceable(), self.is_hermesc);
        detect::choose(self.target, &build)
    }

    /// What [`minihbc::compile`] gets, but for the base.
    pub fn options(&self) -> Result<Options> {
        let choice = self.choose_target()?;
        if self.verbose {
            report::say(format_args!("target: HBC {}, {}", choice.target, choice.reason));
        }
        let mut options = self.options.clone();
        options.target = choice.target;
        options.source_name = self.input.base_name();
        options.dead_zone_checks = match self.dead_zone_checks {
            Some(is_on) => is_on,
            None => dead_zone_checks_by_variable()?,
        };
        options.locations = match (self.source_map, self.no_debug_info) {
            (true, _) => Locations::SourceMap,
            (false, true) => Locations::Omitted,
            (false, false) => Locations::Embedded,
        };
        if let Some(map) = &self.input_source_map {
            let text = String::from_utf8(Input::File(map.clone()).read()?);
            options.input_source_map = Some(text.context("the input source map is not UTF-8")?);
        }
        Ok(options)
    }

    /// Update tools have `hermesc` replace a bundle with its bytecode, and a map with the new map.
    /// That is safe, since nothing is replaced until all is written. Anything else is a slip.
    fn protect_inputs(&self, map_file: Option<&Destination>) -> Result<()> {
        self.protect_input_map(&self.output)?;
        if !self.is_hermesc {
            self.protect_script(&self.output)?;
        }
        if let Some(map_file) = map_file {
            self.protect_script(map_file)?;
        }
        Ok(())
    }

    pub fn protect_script(&self, destination: &Destination) -> Result<()> {
        protect(self.input.path(), destination)
    }

    pub fn protect_input_map(&self, destination: &Destination) -> Result<()> {
        match &self.input_source_map {
            Some(map) => protect(map, destination),
            None => Ok(()),
        }
    }

    fn map_destination(&self) -> Result<Destination> {
        let Some(path) = self.output.replaceable() else {
            bail!("a source map goes beside an output file, and {} is not one", self.output);
        };
        Ok(Destination::File(path.with_added_extension("map")))
    }
}

fn protect(input: &Path, destination: &Destination) -> Result<()> {
    ensure!(
        !destination.would_replace(input),
        "the output would overwrite the input {destination}: choose another name"
    );
    Ok(())
}

fn dead_zone_checks_by_variable() -> Result<bool> {
    let value = env::var_os(DEAD_ZONE_VARIABLE).unwrap_or_default();
    match value.to_string_lossy().trim() {
        "" | "1" | "true" => Ok(true),
        "0" | "false" => Ok(false),
        other => bail!("{DEAD_ZONE_VARIABLE} is {other:?}: set it to 0 or 1"),
    }
}
