//! Why something cannot be written as bytecode.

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
