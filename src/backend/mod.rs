//! IR → the parts of a module. [`link`] makes one program, [`string_table`] numbers its strings,
//! and [`codegen`] gives it registers and instructions. With a base, [`delta`] decides where
//! things go in each step, never what they are.

pub mod codegen;
pub mod delta;
pub mod link;
pub mod matching;
mod string_table;
mod twins;

use crate::{Error, hbc::FormatError, strings::TableError};
pub use string_table::{count_strings, freeze, string_section};

impl From<TableError> for Error {
    fn from(error: TableError) -> Self {
        Self::Internal(error.to_string())
    }
}

impl From<FormatError> for Error {
    fn from(error: FormatError) -> Self {
        Self::Internal(error.to_string())
    }
}
