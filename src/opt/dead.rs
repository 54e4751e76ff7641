//! Removes the pure instructions whose result is not live, as the first value in
//! `let x = 0; x = f()`, and jumps on a comparison itself where its result is wanted for no more.

use super::{Context, Pass, fusion::Fusion};
use crate::ir::{Function, LiveNow};

pub const PASS: Pass = Pass { name: "dead", needs: &[], run };

/// Leaves gaps, so that the liveness still holds.
fn run(function: &mut Function, context: &mut Context) {
    let liveness = context.take_liveness(function);
    let first_writes = function.can_suspend().then(|| first_writes(function));
    let mut live = LiveNow::new(&liveness);
    for block in liveness.graph.blocks() {
        live.block = block;
        let code = liveness.graph.instructions(block);
        // `const ok = a < b; if (!ok) …`, or an inlined `isOk(a, b)`, needs no boolean.
        while let Some(fusion) = Fusion::at_end_of(function, code.clone())
            && !live.contains(fusion.value)
        {
            fusion.apply(function);
        }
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
