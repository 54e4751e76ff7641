//! `hermesc`'s command line → a [`Job`], so that build tools need no change.
//! A flag takes one dash or two, and its value after a space or `=`, which clap cannot express.

use std::{
    ffi::{OsStr, OsString},
    path::PathBuf,
    slice,
    str::FromStr,
};

use anyhow::{Context, Result, bail, ensure};
use clap_lex::OsStrExt;

use super::{
    detect, disasm,
    job::Job,
    output::{self, Destination},
    report,
};

const HELP: &str = "\
minihbc, standing in for hermesc

Usage: minihbc -emit-binary [FLAGS] -out OUTPUT INPUT

  -emit-binary             Write bytecode
  -dump-bytecode           Print a listing; with -b, the input is bytecode already
  -out FILE                Where to write [default: standard output]
  -O                       Optimise (the default); -Og and -O0 do not
  -g, -g1, -g2, -g3        Keep lines and columns for stack traces (the default); -g0 does not
  -output-source-map       Write OUTPUT.map, and leave debug info out of OUTPUT
  -source-map FILE         Report locations through this source map of the input
  -base-bytecode FILE      Keep the layout of an earlier file, so that a patch is small
  -w                       Print no warnings
  -max-diagnostic-width N  Accepted; source lines are always clipped to 80 columns
  -version                 Print our version, and the bytecode version for this folder
  -target VERSION, -jobs N, -verbose
                           As in `minihbc compile`

Example:
  minihbc -emit-binary -O -output-source-map -out index.hbc index.bundle
";

#[derive(Default)]
struct Request {
    job: Job,
    inputs: Vec<PathBuf>,
    emit_binary: bool,
    dump_bytecode: bool,
    input_is_bytecode: bool,
    version: bool,
    help: bool,
}

pub fn run(arguments: &[OsString]) -> Result<()> {
    let request = Request::parse(arguments)?;
    match request {
        Request { help: true, .. } => output::print(HELP),
        Request { version: true, .. } => print_version(&request.job),
        Request { emit_binary: true, dump_bytecode: false, input_is_bytecode: false, .. } => {
            request.job.run()
        }
        Request { emit_binary: false, dump_bytecode: true, .. } => request.dump(),
        _ => bail!("give either -emit-binary, or -dump-bytecode with or without -b (see -help)"),
    }
}

/// Update tools read the second line, as `hermesc` words it.
fn print_version(job: &Job) -> Result<()> {
    output::print(concat!("minihbc ", env!("CARGO_PKG_VERSION"), "\n"))?;
    match detect::choose(job.target, &job.input) {
        Ok(choice) => output::print(format!("HBC bytecode version: {}\n", choice.target))?,
        Err(error) => report::say(format_args!("warning: {error:#}")),
    }
    Ok(())
}

impl Request {
    fn parse(arguments: &[OsString]) -> Result<Self> {
        let mut request = Self::default();
        let mut rest = arguments.iter();
        while let Some(argument) = rest.next() {
            if argument == "--" {
                request.inputs.extend(rest.by_ref().map(PathBuf::from));
            } else if argument.starts_with("-") && argument != "-" {
                request.apply(Flag::new(argument, &mut rest))?;
            } else {
                request.inputs.push(argument.into());
            }
        }
        let count = request.inputs.len();
        ensure!(count <= 1, "expected one input and got {count}: bundle them first");
        request.job.input = request.inputs.pop().map(Into::into).unwrap_or_default();
        Ok(request)
    }

    fn apply(&mut self, mut flag: Flag) -> Result<()> {
        let job = &mut self.job;
        match flag.name() {
            "emit-binary" => self.emit_binary = flag.is_on()?,
            "dump-bytecode" => self.dump_bytecode = flag.is_on()?,
            "b" => self.input_is_bytecode = flag.is_on()?,
            "version" => self.version = flag.is_on()?,
            "help" | "h" => self.help = flag.is_on()?,
            "out" => job.output = flag.path()?.into(),
            "O" | "O4" => job.unoptimized = !flag.is_on()?,
            "O0" | "Og" => job.unoptimized = flag.is_on()?,
            "g" | "g1" | "g2" | "g3" => job.no_debug_info = !flag.is_on()?,
            "g0" => job.no_debug_info = flag.is_on()?,
            "w" => job.no_warnings = flag.is_on()?,
            "max-diagnostic-width" => _ = flag.parse::<u32>()?,
            "output-source-map" => job.source_map = flag.is_on()?,
            "source-map" => job.input_source_map = Some(flag.path()?),
            "base-bytecode" => job.base = Some(flag.path()?),
            "target" => job.target = Some(flag.parse()?),
            "jobs" => job.jobs = Some(flag.parse()?),
            "verbose" => job.verbose = flag.is_on()?,
            _ => bail!(
                "unknown flag `{}`: see `minihbc -help` for hermesc's flags, \
                 or `minihbc --help` for the subcommands",
                flag.spelling
            ),
        }
        Ok(())
    }

    fn dump(&self) -> Result<()> {
        self.job.protect_inputs(&self.job.output)?;
        let listing = if self.input_is_bytecode {
            disasm::listing(&self.job.input)?
        } else {
            minihbc::disassemble(&self.job.compile()?.bytecode)?
        };
        match &self.job.output {
            Destination::Stdout => output::print(listing),
            file => output::write_all(&[(file, listing.as_bytes())]),
        }
    }
}

/// One flag, and the arguments that its value may come from.
struct Flag<'a, 'b> {
    spelling: String,
    after_equals: Option<&'a OsStr>,
    rest: &'b mut slice::Iter<'a, OsString>,
}

impl<'a, 'b> Flag<'a, 'b> {
    fn new(argument: &'a OsStr, rest: &'b mut slice::Iter<'a, OsString>) -> Self {
        let (spelling, after_equals) = argument.split_once("=").unzip();
        Self { spelling: spelling.unwrap_or(argument).display().to_string(), after_equals, rest }
    }

    fn name(&self) -> &str {
        self.spelling.strip_prefix("--").unwrap_or(&self.spelling[1..])
    }

    fn is_on(&self) -> Result<bool> {
        match self.after_equals.map(OsStr::to_str) {
            None | Some(Some("true" | "1")) => Ok(true),
            Some(Some("false" | "0")) => Ok(false),
            Some(_) => bail!("`{}` takes no value but true or false", self.spelling),
        }
    }

    fn value(&mut self) -> Result<&'a OsStr> {
        let value = self.after_equals.or_else(|| self.rest.next().map(OsString::as_os_str));
        value
            .filter(|it| !it.is_empty())
            .with_context(|| format!("`{}` needs a value", self.spelling))
    }

    fn path(&mut self) -> Result<PathBuf> {
        self.value().map(PathBuf::from)
    }

    fn parse<T: FromStr<Err: std::error::Error + Send + Sync + 'static>>(&mut self) -> Result<T> {
        let value = self.value()?.to_string_lossy();
        value.parse().with_context(|| format!("invalid value `{value}` for `{}`", self.spelling))
    }
}
