//! Counts up to an integer from the one before it, which takes half the bytes of loading it.
//! A bundle numbers its modules so: `__d(factory, 1200, […]); __d(factory, 1201, […]);`.

use super::{Context, Pass};
use crate::ir::{Constant, Function, Op, Reg, UnaryOp};

pub const PASS: Pass = Pass { name: "counting", needs: &[], run };

/// A smaller integer is loaded in three bytes anyway.
const FIRST_WIDE: i32 = 256;
/// A shorter function has too few of them to be worth a look.
const MIN_LENGTH: usize = 500;

/// It adds reads only to the block of their write, so the liveness still holds.
fn run(function: &mut Function, context: &mut Context) {
    if context.is_hot || function.code.len() < MIN_LENGTH {
        return;
    }
    let writes = function.write_counts();
    let mut previous: Option<(i32, Reg)> = None;
    // A handler would have to be ready for an `Increment`, and need not be for a `Const`.
    let mut is_in_try = false;
    for index in 0..function.code.len() {
        let inst = function.code[index];
        if let Op::Handler(handler) = inst.op {
            is_in_try = handler.is_some();
        }
        if is_in_try || (inst.op.shapes_flow() && inst.op != Op::Nop) {
            previous = None;
        } else if let Op::Const(Constant::Number(number)) = inst.op
            && let Some(integer @ FIRST_WIDE..) = number.as_integer()
            && let Some(dst) = inst.dst.filter(|dst| writes[dst.index()] == 1)
            && let Some((before, register)) = previous.replace((integer, dst))
            && before == integer - 1
        {
            let op = Op::Unary(UnaryOp::Increment);
            function.code[index] = function.instruction(op, inst.dst, &[register], inst.at);
        }
    }
}
