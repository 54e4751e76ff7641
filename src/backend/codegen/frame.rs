//! The layout of a frame: locals first, and at the very end the arguments of outgoing calls, in
//! reverse order, followed by a few registers that the VM fills in for the callee.

use crate::{
    Target,
    ir::{Inst, Op},
};

/// Most instructions name a register in one byte.
pub const NEAR_REGISTERS: u32 = 256;
/// From here to [`NEAR_REGISTERS`], nothing is allocated: far registers pass through these.
pub const FIRST_SCRATCH: u32 = 250;
/// `Call1` to `Call4` name their arguments, `this` included, and the VM moves them.
pub const MAX_NAMED_ARGUMENTS: usize = 4;

/// How a call passes its arguments.
#[derive(Clone, Copy)]
pub struct Outgoing {
    /// How many of the instruction's operands come before the arguments.
    pub skipped: usize,
    /// The position of the first one. `this` is position 0, and a builtin gets none.
    pub first: u32,
    /// With `this`.
    pub count: u32,
    /// Whether the caller has to put them at the end of the frame.
    pub is_placed_by_caller: bool,
}

impl Outgoing {
    #[inline]
    pub fn of(inst: &Inst) -> Option<Self> {
        let (skipped, first) = match inst.op {
            Op::Call | Op::Construct => (1, 0),
            Op::ConstructSuper => (2, 0),
            Op::CallBuiltin(_) => (0, 1),
            _ => return None,
        };
        let listed = inst.args.range().len() - skipped;
        let is_placed_by_caller = !matches!(inst.op, Op::Call) || listed > MAX_NAMED_ARGUMENTS;
        Some(Self { skipped, first, count: first + listed as u32, is_placed_by_caller })
    }
}

/// The register in which a callee finds the argument at this position.
pub fn argument_register(target: Target, frame_size: u32, position: u32) -> u32 {
    frame_size - target.call_header_registers() - position - 1
}

pub fn frame_size(target: Target, locals: u32, most_arguments: u32) -> u32 {
    let outgoing =
        if most_arguments > 0 { most_arguments + target.call_header_registers() } else { 0 };
    let overlaps_scratch = locals + outgoing > NEAR_REGISTERS;
    outgoing + if overlaps_scratch { locals.max(NEAR_REGISTERS) } else { locals }
}
