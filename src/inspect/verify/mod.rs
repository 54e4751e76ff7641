//! A bytecode file in; the first reason why a VM must not run it out, if there is one.
//!
//! Reading the [`Contents`] has checked the hash, the sections, the opcodes and the IDs. Here
//! [`tables`] checks the rest of the file, [`body`] each distinct body once, and [`function`] each
//! header against what its body needs.

mod body;
mod function;
mod tables;
#[cfg(test)]
mod tests;

use crate::hbc::{BytecodeError, Contents};

type Result<T> = std::result::Result<T, BytecodeError>;

/// Checks a bytecode file, whether minihbc or `hermesc` wrote it, for what a VM takes on trust.
///
/// It checks the checksum, the sections, every opcode, registers and outgoing arguments against
/// the frame, the targets of jumps, switches and handlers, that no function runs off its end, and
/// every index into a table or a cache. The error names the function, the offset in it and the
/// cause. The time is linear in the size of the file.
///
/// It does not follow values through registers, so it cannot tell whether an operand has the right
/// type or an environment has a slot, and it does not look inside a regex. In HBC 98 and 99
/// it takes a function that ends in a call to call one that never returns.
/// Passing it does not make a file from a stranger safe to run.
///
/// ```
/// let mut bytecode = minihbc::compile(b"print(1)", &Default::default())?.bytecode;
/// assert_eq!(minihbc::verify(&bytecode), Ok(()));
/// bytecode[130] ^= 1;
/// assert!(minihbc::verify(&bytecode).is_err());
/// # Ok::<(), minihbc::Error>(())
/// ```
pub fn verify(bytecode: &[u8]) -> std::result::Result<(), BytecodeError> {
    let contents = Contents::read(bytecode)?;
    tables::check(&contents)?;
    let debug_streams = contents.file.debug_streams()?;
    let bodies = body::check_all(&contents)?;
    for (id, &body) in (0..).zip(&contents.body_of) {
        function::check(&contents, id, &bodies[body], &debug_streams)?;
    }
    Ok(())
}

/// Returns from the function with this cause, unless the condition holds.
macro_rules! require {
    ($condition:expr, $($cause:tt)+) => {
        if !$condition {
            return Err($crate::BytecodeError::damaged(format!($($cause)+)));
        }
    };
}
use require;
