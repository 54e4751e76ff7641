//! Tidies control flow: jumps to jumps, code that nothing reaches, and jumps that go nowhere.

use std::ops::Range;

use super::Pass;
use crate::ir::{Function, Inst, Label, Op};

pub const PASS: Pass = Pass { name: "jumps", needs: &[], run: |function, _| simplify(function) };
pub const UNREACHABLE: Pass = Pass {
    name: "unreachable",
    needs: &[],
    run: |function, _| {
        let points = sweep_and_list(function);
        remove_unreachable(function, &points);
    },
};

pub fn simplify(function: &mut Function) {
    let points = sweep_and_list(function);
    thread_jumps(function, &points);
    let points = remove_unreachable(function, &points);
    if remove_needless_jumps(function, &points) {
        remove_unused_labels(function, &points);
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

/// Closes the gaps, and gives the *points*: the indices of the instructions that shape the flow.
/// They are one in seven, and all that the steps below look at.
fn sweep_and_list(function: &mut Function) -> Vec<usize> {
    let mut points = vec![0; function.code.len()];
    let (mut kept, mut count) = (0, 0);
    // Each is written, and then counted or not. A branch would often be guessed wrong.
    for index in 0..function.code.len() {
        let op = &function.code[index].op;
        let (is_kept, shapes_flow) = (!matches!(op, Op::Nop), op.shapes_flow());
        function.code[kept] = function.code[index];
        points[count] = kept;
        count += usize::from(is_kept & shapes_flow);
        kept += usize::from(is_kept);
    }
    function.code.truncate(kept);
    points.truncate(count);
    points
}

/// Sends each jump to where it ends up, and turns a jump to a `return` into that `return`.
fn thread_jumps(function: &mut Function, points: &[usize]) {
    if function.label_count == 0 {
        return;
    }
    let mut destinations: Vec<_> = (0..function.label_count).map(Label).collect();
    let mut returns = vec![None; destinations.len()];
    let (mut next, mut later_point): (Option<&Inst>, _) = (None, 0);
    for &index in points.iter().rev() {
        next = next.filter(|_| later_point == index + 1);
        later_point = index;
        match (function.code[index].op, next) {
            (Op::Label(label), Some(Inst { op: Op::Jump(to), .. })) => {
                destinations[label.index()] = destinations[to.index()]
            }
            (Op::Label(label), Some(exit @ Inst { op: Op::Return, .. })) => {
                returns[label.index()] = Some(function.args(exit)[0])
            }
            (Op::Label(_) | Op::Handler(_), _) => {}
            _ => next = Some(&function.code[index]),
        }
    }
    for &index in points {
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

/// Also removes the labels that control only falls into. Returns the points that are left.
fn remove_unreachable(function: &mut Function, points: &[usize]) -> Vec<usize> {
    let is_target = find_targets(function, points);
    let (code, length) = (&mut function.code, 0);
    let points_left = Vec::with_capacity(points.len());
    let mut kept = Kept { code, length, points: points_left, handler: None, waiting: None };
    let (mut after_point, mut is_reached) = (0, true);
    for &index in points {
        if is_reached && after_point < index {
            kept.add_ordinary(after_point..index);
        }
        after_point = index + 1;
        match kept.code[index].op {
            Op::Label(label) if is_target[label.index()] => {
                is_reached = true;
                kept.add_point(index);
            }
            Op::Handler(label) => {
                let label = label.filter(|label| is_target[label.index()]);
                kept.waiting = (label != kept.handler).then_some((label, kept.code[index].at));
            }
            Op::Label(_) => {}
            _ if !is_reached => {}
            Op::Catch => kept.add_point(index),
            op => {
                kept.add_waiting_handler();
                kept.add_point(index);
                is_reached = !op.is_terminator();
            }
        }
    }
    kept.code.truncate(kept.length);
    kept.points
}

/// Code that is moved up over what has been removed.
struct Kept<'a> {
    code: &'a mut Vec<Inst>,
    length: usize,
    points: Vec<usize>,
    handler: Option<Label>,
    /// The next handler and its place in the source. It is kept only once an instruction needs it.
    waiting: Option<(Option<Label>, u32)>,
}

impl Kept<'_> {
    fn add_point(&mut self, index: usize) {
        self.code[self.length] = self.code[index];
        self.points.push(self.length);
        self.length += 1;
    }

    fn add_ordinary(&mut self, run: Range<usize>) {
        self.add_waiting_handler();
        if run.start != self.length {
            self.code.copy_within(run.clone(), self.length);
        }
        self.length += run.len();
    }

    fn add_waiting_handler(&mut self) {
        if let Some((handler, at)) = self.waiting.take() {
            self.handler = handler;
            self.code[self.length] =
                Inst { op: Op::Handler(handler), dst: None, args: Default::default(), at };
            self.add_point(self.length);
        }
    }
}

/// For each label, whether code that can run jumps or throws to it. That takes no graph.
fn find_targets(function: &Function, points: &[usize]) -> Vec<bool> {
    /// Where a walk through the code begins.
    #[derive(Clone, Copy, Default)]
    struct Start {
        instruction: u32,
        point: u32,
        handler: Option<Label>,
    }
    let mut is_target = vec![false; function.label_count as usize];
    if is_target.is_empty() {
        return is_target;
    }
    // A label loses its start once a walk has passed it.
    let (mut starts, mut handler) = (vec![None; is_target.len()], None);
    for (point, &index) in (1..).zip(points) {
        match function.code[index].op {
            Op::Label(label) => {
                starts[label.index()] =
                    Some(Start { instruction: index as u32 + 1, point, handler })
            }
            Op::Handler(label) => handler = label,
            _ => {}
        }
    }
    let mut pending = Vec::with_capacity(is_target.len() + 1);
    pending.push(Start::default());
    while let Some(Start { instruction, point, mut handler }) = pending.pop() {
        let mut after_point = instruction as usize;
        for &index in &points[point as usize..] {
            let mut reach = |label: Label| {
                is_target[label.index()] = true;
                if let Some(start) = starts[label.index()].take() {
                    pending.push(start);
                }
            };
            let may_throw =
                || function.code[after_point..=index].iter().any(|it| it.op.may_reach_handler());
            if let Some(label) = handler.take_if(|_| may_throw()) {
                reach(label);
            }
            after_point = index + 1;
            let op = function.code[index].op;
            for label in function.targets(op) {
                reach(label);
            }
            match op {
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
fn remove_needless_jumps(function: &mut Function, points: &[usize]) -> bool {
    let (code, mut has_removed) = (&mut function.code, false);
    for &index in points {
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
            Some(Op::Branch { test, when, to }) if comes_next(to) => {
                code[index - 1].op = Op::Branch { test, when: !when, to: far };
            }
            _ => continue,
        }
        code[index].remove();
        has_removed = true;
    }
    has_removed
}

/// For each label, how many of these jumps and handler markers name it.
pub fn label_uses(function: &Function, ops: impl Iterator<Item = Op>) -> Vec<u32> {
    let mut uses = vec![0; function.label_count as usize];
    for op in ops {
        if let Op::Handler(Some(label)) = op {
            uses[label.index()] += 1;
        }
        for label in function.targets(op) {
            uses[label.index()] += 1;
        }
    }
    uses
}

fn remove_unused_labels(function: &mut Function, points: &[usize]) {
    let uses = label_uses(function, points.iter().map(|&index| function.code[index].op));
    for &index in points {
        if matches!(function.code[index].op, Op::Label(label) if uses[label.index()] == 0) {
            function.code[index].remove();
        }
    }
    function.sweep();
}
