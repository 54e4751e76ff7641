//! Tidies control flow: jumps to jumps, code that nothing reaches, and jumps that go nowhere.

use super::Pass;
use crate::ir::{Function, Graph, Inst, Label, Op, Test};

pub const PASS: Pass = Pass { name: "jumps", needs: &[], run: |function, _| simplify(function) };
pub const UNREACHABLE: Pass =
    Pass { name: "unreachable", needs: &[], run: |function, _| remove_unreachable(function) };

pub fn simplify(function: &mut Function) {
    if function.label_count > 0 {
        thread_jumps(function);
    }
    remove_unreachable(function);
    if function.label_count > 0 {
        remove_needless_jumps(function);
    }
}

/// In `x = c ? x : y`, one arm is empty once both sides of its move have the same register.
pub fn tidy_after_allocation(function: &mut Function) {
    let has_empty_arm = |pair: &[Inst]| {
        matches!(
            (pair[0].op, pair[1].op),
            (Op::Branch { .. } | Op::Label(_), Op::Jump(_)) | (Op::Label(_), Op::Label(_))
        )
    };
    if function.label_count > 0 && function.code.windows(2).any(has_empty_arm) {
        simplify(function);
    }
}

/// Sends each jump to where it ends up, and turns a jump to a `return` into that `return`.
fn thread_jumps(function: &mut Function) {
    let mut destinations: Vec<_> = (0..function.label_count).map(Label).collect();
    let mut returns = vec![None; destinations.len()];
    let mut next: Option<Inst> = None;
    for inst in function.code.iter().rev() {
        match (inst.op, next.map(|next| next.op)) {
            (Op::Label(label), Some(Op::Jump(to))) => {
                destinations[label.index()] = destinations[to.index()]
            }
            (Op::Label(label), Some(Op::Return)) => {
                returns[label.index()] = next.map(|it| function.args(&it)[0])
            }
            (Op::Label(_) | Op::Handler(_) | Op::Nop, _) => {}
            _ => next = Some(*inst),
        }
    }
    for index in 0..function.code.len() {
        if let Op::Jump(to) | Op::Branch { to, .. } = &mut function.code[index].op {
            *to = destinations[to.index()];
        }
        if let Op::Jump(to) = function.code[index].op
            && let Some(value) = returns[to.index()]
        {
            function.code[index] =
                function.instruction(Op::Return, None, &[value], function.code[index].at);
        }
    }
    for table in &mut function.jump_tables {
        for to in table.cases.iter_mut().chain([&mut table.default]) {
            *to = destinations[to.index()];
        }
    }
}

fn remove_unreachable(function: &mut Function) {
    let graph = Graph::new(function);
    let is_reached = graph.reachable();
    let code = &mut function.code;
    let mut kept = 0;
    // A `Handler` is kept only once an instruction needs it.
    let (mut waiting, mut handler): (Option<Inst>, _) = (None, Op::Handler(None));
    for block in graph.blocks() {
        for index in graph.instructions(block) {
            let inst = code[index];
            if let Op::Handler(_) = inst.op {
                waiting = Some(inst).filter(|inst| inst.op != handler);
            } else if is_reached[block.index()] && !matches!(inst.op, Op::Nop) {
                if let Some(marker) =
                    waiting.take_if(|_| !matches!(inst.op, Op::Label(_) | Op::Catch))
                {
                    (handler, code[kept]) = (marker.op, marker);
                    kept += 1;
                }
                code[kept] = inst;
                kept += 1;
            }
        }
    }
    code.truncate(kept);
}

fn remove_needless_jumps(function: &mut Function) {
    remove_unused_labels(function);
    let code = &mut function.code;
    for index in 0..code.len() {
        let Op::Jump(far) = code[index].op else { continue };
        let comes_next = |label| {
            let markers = code[index + 1..]
                .iter()
                .take_while(|it| matches!(it.op, Op::Label(_) | Op::Handler(_)));
            markers.into_iter().any(|it| it.op == Op::Label(label))
        };
        match index.checked_sub(1).map(|previous| code[previous].op) {
            _ if comes_next(far) => {}
            // `if (x) break;` is a branch over a jump.
            Some(Op::Branch { test, when, to }) if test != Test::Undefined && comes_next(to) => {
                code[index - 1].op = Op::Branch { test, when: !when, to: far };
            }
            _ => continue,
        }
        code[index].remove();
    }
    remove_unused_labels(function);
}

fn remove_unused_labels(function: &mut Function) {
    let mut is_used = vec![false; function.label_count as usize];
    for inst in &function.code {
        if let Op::Handler(Some(label)) = inst.op {
            is_used[label.index()] = true;
        }
        for label in function.targets(inst.op) {
            is_used[label.index()] = true;
        }
    }
    function.code.retain(|inst| match inst.op {
        Op::Label(label) => is_used[label.index()],
        op => !matches!(op, Op::Nop),
    });
}
