//! Does arithmetic on known numbers once: in front of a loop that does not change its operands,
//! and at the first of several places that ask for it, as in `to[y * w + x] = from[y * w + x]`.

use super::{Context, Pass, dead, hoist::hoist};
use crate::ir::{Constant, Cycles, Function, Label, Op, Reg};

pub const PASS: Pass = Pass { name: "arithmetic", needs: &[], run };

/// They are searched one by one, and each that is reused ties up a register.
const MAX_KNOWN: usize = 32;

fn run(function: &mut Function, context: &mut Context) {
    // A generator would have to save each value.
    if context.pure_arithmetic == 0 || function.generator_slots.is_some() {
        return;
    }
    // Only now is it known that an unused `i * 2` calls no `valueOf`.
    if context.is_hot {
        (dead::PASS.run)(function, context);
    }
    let cycles = Cycles::new(function);
    let mut code = function.code.iter().enumerate();
    let is_in_loop = code.any(|(at, inst)| inst.op.is_pure_arithmetic() && cycles.contains(at));
    // Folding has made new constants since `hoist` ran.
    let is_wanted =
        |op: Op| op.is_pure_arithmetic() || matches!(op, Op::Const(Constant::Number(_)));
    let has_hoisted = is_in_loop && hoist(function, is_wanted);
    let has_reused = context.pure_arithmetic > 1 && reuse(function);
    if has_hoisted || has_reused {
        context.liveness = None;
    }
}

/// A result that is still in its register.
struct Known {
    op: Op,
    operands: [Reg; 2],
    result: Reg,
    index: usize,
}

/// One walk in code order. Tells whether it changed anything.
fn reuse(function: &mut Function) -> bool {
    let (writes, first_jumps) = (function.write_counts(), first_jumps(function));
    let mut names: Vec<_> = (0..function.register_count).map(Reg).collect();
    let mut known: Vec<Known> = Vec::new();
    let mut has_changed = false;
    for index in 0..function.code.len() {
        let inst = function.code[index];
        if let Op::Label(label) = inst.op {
            // Only what comes before every jump to here has been worked out on every path.
            known.retain(|it| it.index < first_jumps[label.index()]);
        } else if let Some(dst) = inst.dst.filter(|dst| writes[dst.index()] == 1)
            && inst.op.is_pure_arithmetic()
        {
            let operands = [0, 1].map(|nth| names[function.args(&inst)[nth].index()]);
            if let Some(same) = known.iter().find(|it| (it.op, it.operands) == (inst.op, operands))
            {
                names[dst.index()] = same.result;
                function.code[index].remove();
                has_changed = true;
            } else {
                known.drain(..(known.len() + 1).saturating_sub(MAX_KNOWN));
                known.push(Known { op: inst.op, operands, result: dst, index });
            }
        } else {
            for variable in function.writes(&inst).filter(|it| writes[it.index()] > 1) {
                known.retain(|it| !it.operands.contains(&variable));
            }
        }
    }
    for operand in &mut function.operands {
        *operand = names[operand.index()];
    }
    has_changed
}

/// For each label, the index of the first jump to it. If an exception or a jump back leads there,
/// anything may have run, so it is 0.
fn first_jumps(function: &Function) -> Vec<usize> {
    let mut first = vec![usize::MAX; function.label_count as usize];
    let mut is_passed = vec![false; first.len()];
    for (index, inst) in function.code.iter().enumerate() {
        match inst.op {
            Op::Label(label) => is_passed[label.index()] = true,
            Op::Handler(Some(label)) => first[label.index()] = 0,
            op => {
                for label in function.targets(op).map(Label::index) {
                    first[label] = if is_passed[label] { 0 } else { first[label].min(index) };
                }
            }
        }
    }
    first
}
