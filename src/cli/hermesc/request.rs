//! What a `hermesc` command line asks for. The flags fill it in.

use std::path::PathBuf;

use crate::cli::job::Job;

#[derive(Default)]
pub struct Request {
    pub job: Job,
    pub inputs: Vec<PathBuf>,
    pub emit_binary: bool,
    pub dump_bytecode: bool,
    pub input_is_bytecode: bool,
    pub non_strict: bool,
    pub version: bool,
    pub help: bool,
    pub help_hidden: bool,
}
