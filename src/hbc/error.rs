//! Why something cannot be written as bytecode, or read as bytecode.

use std::fmt::Display;

use super::Opcode;
use crate::Target;

/// Something that the file format cannot express.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum FormatError {
    #[error("HBC {1} has no {0:?} instruction")]
    MissingOpcode(Opcode, Target),
    #[error("{0:?} does not take the operands {1:?}")]
    WrongOperands(Opcode, Vec<u32>),
    #[error("no form of {0:?} is wide enough for the operands {1:?}")]
    OperandTooWide(Opcode, Vec<u32>),
    #[error("label {0} is not bound to exactly one instruction")]
    BadLabel(u32),
    #[error("{0} is too large for the bytecode format")]
    TooLarge(&'static str),
    #[error("the module is inconsistent: {0}")]
    Inconsistent(&'static str),
}

/// Why some bytes cannot be read as Hermes bytecode.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum BytecodeError {
    /// The bytes do not start with Hermes' magic number.
    #[error("not a Hermes bytecode file")]
    NotBytecode,
    /// The file is of this bytecode version, which is not a [`Target`].
    #[error("bytecode version {0} is not supported: the versions are 89, 96, 98 and 99")]
    UnsupportedVersion(u32),
    /// The file ends too early.
    #[error("the bytecode file is truncated: it has {actual} bytes and needs {expected}")]
    #[non_exhaustive]
    Truncated { actual: usize, expected: usize },
    /// The file does not match its hash, or contradicts itself. The text says how.
    #[error("the bytecode file is damaged: {0}")]
    Damaged(String),
}

impl BytecodeError {
    #[cold]
    pub(crate) fn damaged(how: impl Into<String>) -> Self {
        Self::Damaged(how.into())
    }

    #[cold]
    pub(crate) fn out_of_bounds(what: &str, id: u32, count: usize) -> Self {
        Self::Damaged(format!("{what} {id} is out of bounds: the file has {count}"))
    }

    /// Says where the damage is.
    #[cold]
    pub(crate) fn at(self, place: impl Display) -> Self {
        match self {
            Self::Damaged(how) => Self::Damaged(format!("{place}: {how}")),
            other => other,
        }
    }

    /// The address counts from the start of the function.
    #[cold]
    pub(crate) fn in_function(self, function: u32, address: u32) -> Self {
        self.at(format_args!("function {function}, offset {address}"))
    }
}
