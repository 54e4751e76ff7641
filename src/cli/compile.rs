//! `minihbc compile`: arguments → a [`Job`].

use std::{num::NonZeroUsize, path::PathBuf};

use anyhow::Result;
use minihbc::{Options, Target};

use super::{input::Input, job::Job, output::Destination, warnings::Policy};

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
    /// Keep the layout of an earlier .hbc, .apk, .aab or .ipa, so that a patch from it is small
    /// [default: MINIHBC_BASE]
    #[arg(long, value_name = "FILE")]
    base: Option<PathBuf>,
    /// Give every call its own frame in a stack trace
    #[arg(long)]
    no_inline: bool,
    /// Compile as if the script began with "use strict"
    #[arg(long)]
    strict: bool,
    /// Do not throw when a let, const or class is used before its declaration, as under hermesc
    #[arg(long)]
    no_dead_zone_checks: bool,
    /// Call built-ins directly, on the promise that nothing replaces them
    #[arg(long, overrides_with = "no_static_builtins")]
    static_builtins: bool,
    /// Do not, even under the directive "use static builtin"
    #[arg(long)]
    no_static_builtins: bool,
    /// Leave the names of functions out
    #[arg(long)]
    strip_function_names: bool,
    /// Let a time limit interrupt every function and loop
    #[arg(long)]
    async_break_checks: bool,
    /// Print only the warnings that predict a failure at run time
    #[arg(short = 'w')]
    quiet: bool,
    /// -Wno-NAME hides a warning, and -Werror or -Werror=NAME makes it an error
    #[arg(short = 'W', value_name = "WARNING")]
    warnings: Vec<String>,
    /// Tell the target and why, the time of each stage, and the sizes
    #[arg(short, long)]
    verbose: bool,
}

pub fn run(args: Args) -> Result<()> {
    args.into_job()?.run()
}

impl Args {
    fn into_job(self) -> Result<Job> {
        let options = self.options();
        let mut warnings = Policy::default();
        warnings.is_quiet = self.quiet;
        for flag in &self.warnings {
            warnings.apply(flag)?;
        }
        let input = Input::from(self.input);
        let output = match (self.output, &input) {
            (Some(path), _) => Destination::from(path),
            (None, Input::File(path)) => Destination::File(path.with_extension("hbc")),
            (None, Input::Stdin) => Destination::Stdout,
        };
        Ok(Job {
            input,
            output,
            options,
            target: self.target,
            dead_zone_checks: self.no_dead_zone_checks.then_some(false),
            source_map: self.source_map,
            base: self.base,
            warnings,
            verbose: self.verbose,
            ..Job::default()
        })
    }

    fn options(&self) -> Options {
        let mut options = Options::default();
        options.jobs = self.jobs;
        options.optimize = self.level > 0;
        options.inline = !self.no_inline;
        options.strict = self.strict;
        if self.static_builtins || self.no_static_builtins {
            options.static_builtins = Some(self.static_builtins);
        }
        options.strip_function_names = self.strip_function_names;
        options.async_break_checks = self.async_break_checks;
        options
    }
}

#[cfg(test)]
mod tests {
    use clap::Parser;

    use super::*;
    use crate::cli::Command;

    fn options_of(flags: &str) -> Options {
        let line = format!("minihbc compile build/main.js --target 96 {flags}");
        let Command::Compile(args) = Command::parse_from(line.split_whitespace()) else {
            panic!("{line} is another subcommand");
        };
        args.into_job().unwrap().options().unwrap()
    }

    #[test]
    fn flags_set_the_options() {
        let plain = options_of("");
        assert_eq!(plain.source_name.as_deref(), Some("main.js"));
        assert!(plain.inline && !options_of("--no-inline").inline);
        assert!(!plain.strict && options_of("--strict").strict);
        assert!(!options_of("--no-dead-zone-checks").dead_zone_checks);
        assert!(!plain.strip_function_names);
        assert!(options_of("--strip-function-names").strip_function_names);
        assert!(!plain.async_break_checks && options_of("--async-break-checks").async_break_checks);
        assert_eq!(plain.static_builtins, None);
        assert_eq!(
            options_of("--no-static-builtins --static-builtins").static_builtins,
            Some(true)
        );
        assert_eq!(
            options_of("--static-builtins --no-static-builtins").static_builtins,
            Some(false)
        );
    }
}
