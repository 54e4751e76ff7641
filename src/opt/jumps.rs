//! Tidies control flow: jumps to jumps, code that nothing reaches, and jumps that go nowhere.

use super::Pass;
use crate::ir::{Function, Inst, Label, Op, Test};

pub const PASS: Pass = Pass { name: "jumps", needs: &[], run: |function, _| simplify(function) };
pub const UNREACHABLE: Pass =
    Pass { name: "unreachable", needs: &[], run: |function, _| remove_unreachable(function) };

pub fn simplify(function: &mut Function) {
    if function.label_count == 0 {
        return remove_unreachable(function);
    }
    thread_jumps(function);
    remove_unreachable(function);
    if remove_needless_jumps(function) {
        remove_unused_labels(function);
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
    let (mut next, mut jumps): (Option<&Inst>, _) = (None, Vec::with_capacity(2 * returns.len()));
    for (index, inst) in function.code.iter().enumerate().rev() {
        match inst.op {
            op if !op.shapes_flow() => next = None,
            Op::Label(label) => match next {
                Some(Inst { op: Op::Jump(to), .. }) => {
                    destinations[label.index()] = destinations[to.index()]
                }
                Some(exit @ Inst { op: Op::Return, .. }) => {
                    returns[label.index()] = Some(function.args(exit)[0])
                }
                _ => {}
            },
            Op::Handler(_) | Op::Nop => {}
            _ => {
                next = Some(inst);
                jumps.push(index);
            }
        }
    }
    for index in jumps {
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

/// Also removes the gaps, and the labels that control only falls into.
fn remove_unreachable(function: &mut Function) {
    let is_target = find_targets(function);
    let code = &mut function.code;
    let (mut kept, mut is_reached) = (0, true);
    // A `Handler` is kept only once an instruction needs it.
    let (mut waiting, mut handler): (Option<Inst>, _) = (None, None);
    for index in 0..code.len() {
        let is_ordinary = !code[index].op.shapes_flow();
        if is_ordinary && is_reached && waiting.is_none() {
            code[kept] = code[index];
            kept += 1;
            continue;
        }
        let inst = code[index];
        match inst.op {
            Op::Nop => continue,
            Op::Label(label) if !is_target[label.index()] => continue,
            Op::Label(_) => is_reached = true,
            Op::Handler(label) => {
                let label = label.filter(|label| is_target[label.index()]);
                waiting = (label != handler).then_some(Inst { op: Op::Handler(label), ..inst });
                continue;
            }
            _ if !is_reached => continue,
            Op::Catch => {}
            op => {
                if let Some(marker @ Inst { op: Op::Handler(label), .. }) = waiting.take() {
                    (handler, code[kept]) = (label, marker);
                    kept += 1;
                }
                is_reached = !op.is_terminator();
            }
        }
        code[kept] = inst;
        kept += 1;
    }
    code.truncate(kept);
}

/// For each label, whether code that can run jumps or throws to it. That takes no graph.
fn find_targets(function: &Function) -> Vec<bool> {
    /// Where a walk through the code begins.
    #[derive(Clone, Copy, Default)]
    struct Start {
        index: u32,
        handler: Option<Label>,
    }
    let mut is_target = vec![false; function.label_count as usize];
    if is_target.is_empty() {
        return is_target;
    }
    // A label loses its start once a walk has passed it.
    let (mut starts, mut handler) = (vec![None; is_target.len()], None);
    for (index, inst) in (0..).zip(&function.code) {
        match inst.op {
            Op::Label(label) => starts[label.index()] = Some(Start { index: index + 1, handler }),
            Op::Handler(label) => handler = label,
            _ => {}
        }
    }
    let mut pending = Vec::with_capacity(is_target.len() + 1);
    pending.push(Start::default());
    while let Some(Start { index, mut handler }) = pending.pop() {
        for inst in &function.code[index as usize..] {
            let mut reach = |label: Label| {
                is_target[label.index()] = true;
                if let Some(start) = starts[label.index()].take() {
                    pending.push(start);
                }
            };
            if let Some(label) = handler.take_if(|_| inst.op.may_reach_handler()) {
                reach(label);
            }
            if !inst.op.shapes_flow() {
                continue;
            }
            for label in function.targets(inst.op) {
                reach(label);
            }
            match inst.op {
                Op::Label(label) if starts[label.index()].take().is_none() => break,
                Op::Handler(label) => handler = label,
                op if op.is_terminator() => break,
                _ => {}
            }
        }
    }
    is_target
}

/// Tells whether there were any.
fn remove_needless_jumps(function: &mut Function) -> bool {
    let (code, mut has_removed) = (&mut function.code, false);
    for index in 0..code.len() {
        let Op::Jump(far) = code[index].op else { continue };
        let comes_next = |label| {
            let mut markers = code[index + 1..]
                .iter()
                .take_while(|it| matches!(it.op, Op::Label(_) | Op::Handler(_)));
            markers.any(|it| matches!(it.op, Op::Label(next) if next == label))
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
        has_removed = true;
    }
    has_removed
}

/// For each label, how many jumps and handler markers name it.
pub fn label_uses(function: &Function) -> Vec<u32> {
    let mut uses = vec![0; function.label_count as usize];
    for inst in function.code.iter().filter(|inst| inst.op.shapes_flow()) {
        if let Op::Handler(Some(label)) = inst.op {
            uses[label.index()] += 1;
        }
        for label in function.targets(inst.op) {
            uses[label.index()] += 1;
        }
    }
    uses
}

fn remove_unused_labels(function: &mut Function) {
    let uses = label_uses(function);
    function.code.retain(|inst| match inst.op {
        Op::Label(label) => uses[label.index()] > 0,
        op => !matches!(op, Op::Nop),
    });
}
