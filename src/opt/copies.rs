//! One backward walk that removes pure instructions whose result nothing reads, and lets an
//! instruction write straight to the variable that its result is copied to, as in `i = i + 1`.

use super::{Context, Pass};
use crate::ir::{BinaryOp, Constant, Function, Need, Op, Reg, Test};

pub const PASS: Pass = Pass { name: "copies", needs: &[Need::NoGaps], run };

#[derive(Clone, Copy, Default)]
struct Usage {
    reads: u32,
    writes: u32,
    was_set_to_undefined: bool,
}

fn run(function: &mut Function, _: &mut Context) {
    let mut usage = count_usage(function);
    // The instruction after the current one, if it is a `Move`.
    let mut next_move: Option<usize> = None;
    for index in (0..function.code.len()).rev() {
        let inst = function.code[index];
        if inst.op.is_pure() && inst.dst.is_some_and(|dst| usage[dst.index()].reads == 0) {
            for arg in function.args(&inst) {
                usage[arg.index()].reads -= 1;
            }
            function.code[index].remove();
            continue;
        }
        if let Some((copy, dst)) = next_move.zip(inst.dst)
            && function.args(&function.code[copy]) == [dst]
            && usage[dst.index()].reads == 1
            && usage[dst.index()].writes == 1
            && can_write_anywhere(inst.op)
        {
            function.code[index].dst = function.code[copy].dst;
            function.code[copy].remove();
        }
        test_undefined_directly(function, index, &mut usage);
        next_move = matches!(inst.op, Op::Move).then_some(index);
    }
    function.sweep();
}

/// A `yield` writes its result even when it throws, which a handler could see in a variable.
fn can_write_anywhere(op: Op) -> bool {
    !matches!(op, Op::Yield { .. })
}

fn count_usage(function: &Function) -> Vec<Usage> {
    let mut usage = vec![Usage::default(); function.register_count as usize];
    for inst in &function.code {
        for register in function.reads(inst) {
            usage[register.index()].reads += 1;
        }
        for register in function.writes(inst) {
            usage[register.index()].writes += 1;
            usage[register.index()].was_set_to_undefined =
                matches!(inst.op, Op::Const(Constant::Undefined));
        }
    }
    usage
}

/// `x === undefined` has a jump of its own, which needs no register for the constant.
fn test_undefined_directly(function: &mut Function, index: usize, usage: &mut [Usage]) {
    let inst = &mut function.code[index];
    let (Op::Branch { test: Test::Compare(operator, _), when, to }, &[_, Reg(right)]) =
        (inst.op, &function.operands[inst.args.range()])
    else {
        return;
    };
    let jumps_if_equal =
        operator == if when { BinaryOp::StrictEqual } else { BinaryOp::StrictNotEqual };
    let right = &mut usage[right as usize];
    if jumps_if_equal && right.was_set_to_undefined && right.writes == 1 {
        right.reads -= 1;
        inst.replace(Op::Branch { test: Test::Undefined, when: true, to }, 1);
    }
}
