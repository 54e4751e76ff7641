//! Tidies control flow: jumps to jumps, code that nothing reaches, and jumps that go nowhere.

use crate::ir::{Function, Inst, Label, Op, Test};

pub fn simplify(function: &mut Function) {
    if function.label_count > 0 {
        thread_jumps(function);
    }
    remove_unreachable(function);
    if function.label_count > 0 {
        remove_needless_jumps(function);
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
        table
            .cases
            .iter_mut()
            .chain([&mut table.default])
            .for_each(|to| *to = destinations[to.index()]);
    }
}

/// One forward walk is enough, since a jump backwards only goes where control has been.
pub fn remove_unreachable(function: &mut Function) {
    let mut is_target = vec![false; function.label_count as usize];
    let mut code = std::mem::take(&mut function.code);
    let (mut is_reachable, mut kept) = (true, 0);
    // A `Handler` is kept only once an instruction needs it.
    let (mut waiting, mut handler): (Option<Inst>, _) = (None, Op::Handler(None));
    for index in 0..code.len() {
        let inst = code[index];
        match inst.op {
            Op::Nop => continue,
            Op::Handler(_) => {
                waiting = Some(inst).filter(|inst| inst.op != handler);
                continue;
            }
            Op::Label(label) => is_reachable |= is_target[label.index()],
            _ => {}
        }
        if !is_reachable {
            continue;
        }
        if let Some(marker) = waiting.take_if(|_| !matches!(inst.op, Op::Label(_))) {
            (handler, code[kept]) = (marker.op, marker);
            kept += 1;
            if let Op::Handler(Some(label)) = handler {
                is_target[label.index()] = true;
            }
        }
        code[kept] = inst;
        kept += 1;
        function.for_each_target(inst.op, |label| is_target[label.index()] = true);
        is_reachable = !inst.op.is_terminator();
    }
    code.truncate(kept);
    function.code = code;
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
        match inst.op {
            Op::Handler(Some(label)) => is_used[label.index()] = true,
            op => function.for_each_target(op, |label| is_used[label.index()] = true),
        }
    }
    function.code.retain(|inst| match inst.op {
        Op::Label(label) => is_used[label.index()],
        op => !matches!(op, Op::Nop),
    });
}
