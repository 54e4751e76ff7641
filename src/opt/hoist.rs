//! Moves constants, and loads that cannot change, in front of the loops that use them. The VM has
//! no immediate operands, so each would otherwise cost an instruction on every pass.

use crate::ir::{Function, Inst, Label, Op};

/// Code behind more undecided branches than this may not run on most passes, so it stays.
const MAX_OPEN_BRANCHES: u32 = 2;
/// Each hoisted value holds a register for the whole loop.
const MAX_HOISTED_PER_LOOP: u32 = 96;

struct Loop {
    start: usize,
    end: usize,
    /// Labels further down in this loop that something above has jumped to.
    open_branches: u32,
    hoisted: u32,
}

#[derive(Clone, Copy, Default)]
struct LabelUse {
    place: Option<usize>,
    last_jump_back: Option<usize>,
    is_open: bool,
}

pub fn hoist_invariants(function: &mut Function) {
    let Some(mut labels) = find_loops(function) else { return };
    let writes = function.write_counts();
    let mut written_at = vec![0; writes.len()];
    let (mut loops, mut hoisted): (Vec<Loop>, Vec<(usize, Inst)>) = Default::default();
    for index in 0..function.code.len() {
        let inst = function.code[index];
        while loops.pop_if(|innermost| innermost.end < index).is_some() {}
        track_branches(function, index, &mut labels, &mut loops);
        let Some(dst) = inst.dst else { continue };
        written_at[dst.index()] = index;
        let args = function.args(&inst);
        if !inst.op.is_invariant() || args.iter().chain([&dst]).any(|it| writes[it.index()] > 1) {
            continue;
        }
        let can_leave = |it: &&mut Loop| {
            it.open_branches <= MAX_OPEN_BRANCHES
                && it.hoisted < MAX_HOISTED_PER_LOOP
                && args.iter().all(|arg| written_at[arg.index()] <= it.start)
        };
        if let Some(outermost) = loops.iter_mut().rev().take_while(can_leave).last() {
            outermost.hoisted += 1;
            written_at[dst.index()] = outermost.start;
            hoisted.push((outermost.start, inst));
            function.code[index].remove();
        }
    }
    insert(function, hoisted);
}

/// `None` if there is nothing to gain: no loop, or a generator that would have to save each value.
fn find_loops(function: &Function) -> Option<Vec<LabelUse>> {
    if function.label_count == 0 || function.generator_slots.is_some() {
        return None;
    }
    let mut labels = vec![LabelUse::default(); function.label_count as usize];
    for (index, inst) in function.code.iter().enumerate() {
        match inst.op {
            Op::Label(label) => labels[label.index()].place = Some(index),
            Op::Jump(to) | Op::Branch { to, .. } if labels[to.index()].place.is_some() => {
                labels[to.index()].last_jump_back = Some(index);
            }
            _ => {}
        }
    }
    labels.iter().any(|label| label.last_jump_back.is_some()).then_some(labels)
}

fn track_branches(
    function: &Function,
    index: usize,
    labels: &mut [LabelUse],
    loops: &mut Vec<Loop>,
) {
    let op = function.code[index].op;
    if let Some(innermost) = loops.last_mut() {
        function.for_each_target(op, |Label(to)| {
            let label = &mut labels[to as usize];
            if !label.is_open
                && label.place.is_some_and(|place| (index..innermost.end).contains(&place))
            {
                label.is_open = true;
                innermost.open_branches += 1;
            }
        });
        if matches!(op, Op::Label(label) if labels[label.index()].is_open) {
            innermost.open_branches -= 1;
        }
    }
    if let Op::Label(label) = op
        && let Some(end) = labels[label.index()].last_jump_back
    {
        loops.push(Loop { start: index, end, open_branches: 0, hoisted: 0 });
    }
}

/// Puts each instruction in front of the one at its index, and closes the gaps that they left.
fn insert(function: &mut Function, mut additions: Vec<(usize, Inst)>) {
    additions.sort_by_key(|(index, _)| *index);
    let Some(&(first, _)) = additions.first() else { return };
    let mut additions = additions.into_iter().peekable();
    let code = &mut function.code;
    for (index, inst) in (first..).zip(code.split_off(first)) {
        while let Some((_, addition)) = additions.next_if(|(place, _)| *place == index) {
            code.push(addition);
        }
        code.extend((inst.op != Op::Nop).then_some(inst));
    }
}
