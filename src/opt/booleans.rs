//! In `x = a === 1 || a === 2 || f()`, a comparison is the result only if it is true. So `x` is given
//! `true` once, and the comparisons become jumps, which is shorter and quicker than making each boolean.

use super::{Context, Pass, fusion::Fusion};
use crate::ir::{Block, Constant, Function, Inst, Liveness, Op, Reg};

pub const PASS: Pass = Pass { name: "booleans", needs: &[], run };

fn run(function: &mut Function, context: &mut Context) {
    if function.label_count == 0 {
        return;
    }
    let liveness = context.take_liveness(function);
    let (mut earlier, mut has_longer_lives) = (None, false);
    for block in liveness.graph.blocks() {
        let loaded = std::mem::take(&mut earlier);
        let Some(Fusion { source, value, truth, .. }) = fuse(function, block, &liveness) else {
            continue;
        };
        earlier = Some((value, truth));
        let before = &function.code[liveness.graph.instructions(block).start..source];
        if loaded == earlier && before.iter().all(|inst| keeps(value, inst, function)) {
            has_longer_lives = true;
        } else {
            let load = Op::Const(Constant::Bool(truth));
            function.code[source] =
                function.instruction(load, Some(value), &[], function.code[source].at);
        }
    }
    context.liveness = (!has_longer_lives).then_some(liveness);
}

/// Joins the block's jump with its boolean, if only the code that it leads to reads that.
fn fuse(function: &mut Function, block: Block, liveness: &Liveness) -> Option<Fusion> {
    let code = liveness.graph.instructions(block);
    let first = Fusion::at_end_of(function, code.clone())?;
    // The result will be loaded before the test, so the test must not need its old value.
    let reads_result = |fusion: &Fusion, function: &Function| {
        function.args(&function.code[fusion.source]).contains(&first.value)
    };
    if function.code[first.source].op == Op::Move
        || reads_result(&first, function)
        || liveness.is_live_at_start(first.value, Block(block.0 + 1))
        || liveness.is_live_throughout(first.value, block)
    {
        return None;
    }
    first.apply(function);
    // `!!a || b`
    while let Some(next) = Fusion::at_end_of(function, code.clone())
        && !liveness.is_live_at_end(next.value, block)
        && !reads_result(&next, function)
    {
        next.apply(function);
    }
    Some(first)
}

/// Whether the register holds after the instruction what it held before. A label lets other paths in.
fn keeps(register: Reg, inst: &Inst, function: &Function) -> bool {
    !matches!(inst.op, Op::Label(_)) && function.writes(inst).all(|written| written != register)
}
