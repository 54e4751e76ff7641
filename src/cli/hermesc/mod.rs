//! Stands in for `hermesc`, so that build tools need no change.

mod flags;
mod help;
mod parse;
mod request;

use std::ffi::OsString;

use anyhow::{Result, bail};

use super::{
    disasm,
    job::Job,
    output::{self, Destination},
    report,
};
use request::Request;

pub fn run(arguments: &[OsString]) -> Result<()> {
    let request = parse::parse(arguments)?;
    match request {
        Request { help_hidden: true, .. } => output::print(help::full()),
        Request { help: true, .. } => output::print(help::short()),
        Request { version: true, .. } => print_version(&request.job),
        Request { emit_binary: true, dump_bytecode: false, input_is_bytecode: false, .. } => {
            request.job.run()
        }
        Request { emit_binary: false, dump_bytecode: true, .. } => dump(&request),
        _ => bail!("give either -emit-binary, or -dump-bytecode with or without -b (see -help)"),
    }
}

/// Update tools read the second line, as `hermesc` words it.
fn print_version(job: &Job) -> Result<()> {
    output::print(concat!("minihbc ", env!("CARGO_PKG_VERSION"), "\n"))?;
    match job.choose_target() {
        Ok(choice) => output::print(format!("HBC bytecode version: {}\n", choice.target))?,
        Err(error) => report::say(format_args!("warning: {error:#}")),
    }
    Ok(())
}

fn dump(Request { job, input_is_bytecode, .. }: &Request) -> Result<()> {
    job.protect_script(&job.output)?;
    job.protect_input_map(&job.output)?;
    let listing = if *input_is_bytecode || job.input.is_named_bytecode() {
        disasm::listing(&job.input)?
    } else {
        minihbc::disassemble(&job.compile()?.bytecode)?
    };
    match &job.output {
        Destination::Stdout => output::print(listing),
        file => output::write_all(&[(file, listing.as_bytes())]),
    }
}
