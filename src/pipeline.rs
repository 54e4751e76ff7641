//! Runs the stages in order, from source bytes to a bytecode file.

use crate::{Error, Options, Output, syntax};

/// Compiles a script.
pub fn compile(source: &[u8], options: &Options) -> Result<Output, Error> {
    let text = syntax::decode(source).map_err(Error::Source)?;
    let mut statements = syntax::Statements::new(&text);
    while statements.next().map_err(|problem| Error::Source(problem.locate(&text)))?.is_some() {}
    Err(Error::Internal(format!("no code generator for HBC {}", options.target)))
}
