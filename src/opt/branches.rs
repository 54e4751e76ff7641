//! Skips a test whose outcome the way to it has settled. With `const isAB = x => x.a && x.b`
//! inlined in `if (isAB(x))`, a false `x.a` goes straight to the `else`.

use super::{Context, Pass, fold::decide, jumps};
use crate::ir::{Function, Inst, Label, Need, Op, Reg, Test};

pub const PASS: Pass = Pass { name: "branches", needs: &[Need::NoGaps], run };

/// A label that only leads to `if (value)`.
#[derive(Clone, Copy)]
struct Junction {
    value: Reg,
    /// Where it goes for a false value, and for a true one.
    exits: [Label; 2],
}

fn run(function: &mut Function, _: &mut Context) {
    if function.label_count == 0 {
        return;
    }
    let label_count = function.label_count;
    let mut junctions: Vec<Option<Junction>> = vec![None; label_count as usize];
    let mut additions = Vec::new();
    let mut has_changed = false;
    // From the end, so that a junction's own exits have been settled.
    for index in (0..function.code.len()).rev() {
        let junction = |label: Label| junctions.get(label.index()).copied().flatten();
        let inst = function.code[index];
        match inst.op {
            Op::Label(label) => {
                junctions[label.index()] = match function.code.get(index + 1).map(|next| next.op) {
                    Some(Op::Label(next)) => junction(next),
                    _ => junction_at(function, index + 1, &mut additions),
                };
            }
            Op::Branch { test: Test::Truthy, when, to } => {
                if let Some(next) = junction(to).filter(|it| [it.value] == function.args(&inst)) {
                    let to = next.exits[usize::from(when)];
                    function.code[index].op = Op::Branch { test: Test::Truthy, when, to };
                    has_changed = true;
                }
            }
            Op::Const(constant) => {
                if let Some(Op::Jump(to) | Op::Label(to)) =
                    function.code.get(index + 1).map(|it| it.op)
                    && let Some(next) = junction(to).filter(|it| Some(it.value) == inst.dst)
                    && let Some(truth) = decide(Test::Truthy, [Some(constant), None])
                {
                    let jump = Op::Jump(next.exits[usize::from(truth)]);
                    additions.push((index + 1, function.instruction(jump, None, &[], inst.at)));
                    has_changed = true;
                }
            }
            _ => {}
        }
    }
    if has_changed {
        function.insert(additions);
        jumps::simplify(function);
    } else {
        function.label_count = label_count;
    }
}

/// Also labels the instruction after the branch.
fn junction_at(
    function: &mut Function,
    index: usize,
    additions: &mut Vec<(usize, Inst)>,
) -> Option<Junction> {
    let branch = *function.code.get(index)?;
    let Op::Branch { test: Test::Truthy, when, to } = branch.op else { return None };
    let after = function.new_label();
    additions.push((index + 1, function.instruction(Op::Label(after), None, &[], branch.at)));
    let exits = if when { [after, to] } else { [to, after] };
    Some(Junction { value: function.args(&branch)[0], exits })
}
