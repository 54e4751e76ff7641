//! Removes the pure instructions whose result is not live, as the first value in
//! `let x = 0; x = f()`, and jumps on a comparison itself where its result is wanted for no more.

use super::{Context, Pass};
use crate::ir::{Function, Inst, LiveNow, Op, Test, UnaryOp};

pub const PASS: Pass = Pass { name: "dead", needs: &[], run };

/// Leaves gaps, so that the liveness still holds.
fn run(function: &mut Function, context: &mut Context) {
    let liveness = context.take_liveness(function);
    let first_writes = function.can_suspend().then(|| first_writes(function));
    let mut live = LiveNow::new(&liveness);
    for block in liveness.graph.blocks() {
        live.block = block;
        let code = liveness.graph.instructions(block);
        while code.len() > 1 && fuse_branch(function, code.clone(), &live) {}
        for index in code.rev() {
            let inst = &function.code[index];
            if let Some(dst) = inst.dst
                && !live.contains(dst)
                && inst.op.is_pure()
                // In `data = null; await never`, the write is what frees the old value.
                && first_writes.as_ref().is_none_or(|first| first[dst.index()] == index)
            {
                function.code[index].remove();
            } else {
                live.step_back_over(inst, function);
            }
        }
    }
    context.liveness = Some(liveness);
}

fn first_writes(function: &Function) -> Vec<usize> {
    let mut first = vec![0; function.register_count as usize];
    for (index, inst) in function.code.iter().enumerate().rev() {
        for register in function.writes(inst) {
            first[register.index()] = index;
        }
    }
    first
}

/// `const ok = a < b; if (!ok) …`, or an inlined `isOk(a, b)`, needs no boolean.
fn fuse_branch(function: &mut Function, code: std::ops::Range<usize>, live: &LiveNow) -> bool {
    let last = code.end - 1;
    let branch = function.code[last];
    let Op::Branch { test: Test::Truthy, when, to } = branch.op else { return false };
    let Some(index) = (code.start..last).rfind(|&it| !matches!(function.code[it].op, Op::Nop))
    else {
        return false;
    };
    let (source, condition) = (function.code[index], function.args(&branch)[0]);
    if source.dst != Some(condition) || live.contains(condition) {
        return false;
    }
    let (test, when) = match source.op {
        Op::Binary(operator, operands) if operator.is_comparison() => {
            (Test::Compare(operator, operands), when)
        }
        Op::TypeOfIs(types) => (Test::TypeOf(types), when),
        Op::Unary(UnaryOp::Not) => (Test::Truthy, !when),
        Op::Move => (Test::Truthy, when),
        _ => return false,
    };
    function.code[last] = Inst { op: Op::Branch { test, when, to }, dst: None, ..source };
    function.code[index].remove();
    true
}
