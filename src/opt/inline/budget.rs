//! How much larger inlining may make the code. Sizes are estimates, in bytes of bytecode.

use crate::ir::{Constant, Op};

/// Fetching a function and calling it.
pub const CALL_BYTES: u32 = 9;
/// A function's headers, name, closure and variable, which all go with its last call.
pub const FUNCTION_BYTES: u32 = 70;
/// Worth copying into any call.
const SMALL_BYTES: u32 = 32;
/// Worth copying into a loop, or into a function that is likely to run often.
const HOT_BYTES: u32 = 48;
/// Worth copying into a loop in such a function.
const LOOP_BYTES: u32 = 80;
/// A larger function is copied into such places if a copy at each of its calls would add no more.
const HOT_GROWTH_BYTES: u32 = 300;
/// Copies may add this many instructions to a caller, and as many again as it had.
const FREE_GROWTH: usize = 300;
/// The same for the copies in its loops, in a small script.
const LOOP_GROWTH: usize = 1200;

/// What may be spent on one call.
#[derive(Clone, Copy)]
pub struct Budget {
    pub one_copy: u32,
    /// For a callee with few calls: what copying it into all of them may add.
    pub all_copies: u32,
    /// In instructions, for all the copies in the caller.
    pub free_growth: usize,
}

impl Budget {
    pub fn new(is_hot: bool, is_in_loop: bool, bytes_are_cheap: bool) -> Self {
        let (one_copy, all_copies) = match (is_hot, is_in_loop) {
            (true, true) => (LOOP_BYTES, HOT_GROWTH_BYTES),
            (true, false) | (false, true) => (HOT_BYTES, HOT_GROWTH_BYTES),
            (false, false) => (SMALL_BYTES, 0),
        };
        let factor = if bytes_are_cheap { 2 } else { 1 };
        let free_growth = if bytes_are_cheap && is_in_loop { LOOP_GROWTH } else { FREE_GROWTH };
        Self { one_copy: factor * one_copy, all_copies: factor * all_copies, free_growth }
    }
}

pub fn estimated_bytes(op: Op) -> u32 {
    match op {
        Op::Label(_) | Op::Move | Op::Param(_) | Op::Const(Constant::Undefined) => 0,
        Op::Return => 1,
        Op::Jump(_) | Op::GlobalObject => 2,
        Op::Const(_) | Op::Unary(_) => 3,
        Op::Branch { .. } | Op::Binary(..) => 4,
        Op::RegExp(_) => 14,
        // An entry in a table, which takes a large header to point at.
        Op::Handler(Some(_)) => 40,
        _ => 5,
    }
}
