//! One backward walk that removes pure instructions whose result nothing reads, and lets an
//! instruction write straight to the variable that its result is copied to, as in `i = i + 1`.
//! A parameter, a closure or a regex that is read once moves down to there, where it ties up no
//! register, and costs nothing on the paths that do not need it.

use super::{Context, Pass};
use crate::ir::{BinaryOp, Constant, Cycles, Function, Inst, Need, Op, Reg, Test};

pub const PASS: Pass = Pass { name: "copies", needs: &[Need::NoGaps], run };

#[derive(Clone, Copy, Default)]
struct Usage {
    reads: u32,
    writes: u32,
    /// How many of the reads only put a value into the literal that it holds.
    fills: u32,
    last_reader: u32,
    last_writer: u32,
}

impl Usage {
    /// What gives it its value, if only one instruction does.
    fn source(self, code: &[Inst]) -> Option<Op> {
        (self.writes == 1).then(|| code[self.last_writer as usize].op)
    }
}

fn run(function: &mut Function, _: &mut Context) {
    let mut usage = count_usage(function);
    let loops = Cycles::new(function);
    let mut sunk = Vec::new();
    // The instruction after the current one, if it is a `Move`.
    let mut next_move: Option<usize> = None;
    for index in (0..function.code.len()).rev() {
        let inst = &function.code[index];
        if is_unused(function, inst, &usage) {
            if fills_literal(inst.op) {
                usage[function.args(inst)[0].index()].fills -= 1;
            }
            for arg in function.reads(inst) {
                usage[arg.index()].reads -= 1;
            }
            function.code[index].remove();
            continue;
        }
        let is_move = matches!(inst.op, Op::Move);
        if let Op::Branch { .. } = inst.op {
            test_undefined_directly(function, index, &mut usage);
        } else if let Some(copy) = next_move
            && let Some(dst) = inst.dst
            && function.args(&function.code[copy]) == [dst]
            && usage[dst.index()].reads == 1
            && usage[dst.index()].writes == 1
            && can_write_anywhere(inst.op)
        {
            function.code[index].dst = function.code[copy].dst;
            function.code[copy].remove();
        } else if let Some(reader) = place_to_sink(function, index, &usage, &loops) {
            sunk.push((reader, *inst));
            function.code[index].remove();
        }
        next_move = is_move.then_some(index);
    }
    sunk.reverse();
    function.insert(sunk);
    function.sweep();
}

/// Filling a literal is of no use either if nothing else is done with it.
#[inline]
fn is_unused(function: &Function, inst: &Inst, usage: &[Usage]) -> bool {
    match inst.dst {
        Some(dst) => usage[dst.index()].reads == 0 && inst.op.is_pure(),
        None if fills_literal(inst.op) => {
            let literal = usage[function.args(inst)[0].index()];
            literal.reads == literal.fills
                && literal.source(&function.code).is_some_and(makes_literal)
        }
        None => false,
    }
}

fn makes_literal(op: Op) -> bool {
    matches!(
        op,
        Op::NewObject
            | Op::ObjectFromBuffer { .. }
            | Op::NewArray { .. }
            | Op::ArrayFromBuffer { .. }
    )
}

fn fills_literal(op: Op) -> bool {
    matches!(op, Op::DefineSlot(_) | Op::DefineElement(_) | Op::DefineById(_))
}

/// The only reader of a value that is the same whenever it is made, unless that is in a loop.
fn place_to_sink(
    function: &Function,
    index: usize,
    usage: &[Usage],
    loops: &Cycles,
) -> Option<usize> {
    let inst = &function.code[index];
    if !matches!(inst.op, Op::Param(_) | Op::SloppyThis | Op::Closure(..) | Op::RegExp(_)) {
        return None;
    }
    let Usage { reads, writes, last_reader, .. } = usage[inst.dst?.index()];
    let reader = last_reader as usize;
    // That instruction may have gone while an earlier reader stays.
    let still_reads = function.reads(&function.code[reader]).contains(&inst.dst?);
    let is_movable = (reads, writes) == (1, 1)
        && function.args(inst).iter().all(|arg| usage[arg.index()].writes == 1)
        && reader > index + 1;
    (is_movable && still_reads && !loops.contains(reader)).then_some(reader)
}

/// A `yield` writes its result even when it throws, which a handler could see in a variable.
fn can_write_anywhere(op: Op) -> bool {
    !matches!(op, Op::Yield { .. })
}

fn count_usage(function: &Function) -> Vec<Usage> {
    let mut usage = vec![Usage::default(); function.register_count as usize];
    for (index, inst) in (0..).zip(&function.code) {
        for register in function.reads(inst) {
            usage[register.index()].reads += 1;
            usage[register.index()].last_reader = index;
        }
        if fills_literal(inst.op) {
            usage[function.args(inst)[0].index()].fills += 1;
        }
        function.for_each_write(inst, |register| {
            usage[register.index()].writes += 1;
            usage[register.index()].last_writer = index;
        });
    }
    usage
}

/// `x === undefined` has a jump of its own, which needs no register for the constant.
fn test_undefined_directly(function: &mut Function, index: usize, usage: &mut [Usage]) {
    let inst = function.code[index];
    let Op::Branch { test: Test::Compare(operator, _), when, to } = inst.op else { return };
    let when = match operator {
        BinaryOp::StrictEqual => when,
        BinaryOp::StrictNotEqual => !when,
        _ => return,
    };
    let is_undefined = |it: &Reg| {
        matches!(usage[it.index()].source(&function.code), Some(Op::Const(Constant::Undefined)))
    };
    if let Some(side) = function.args(&inst).iter().rposition(is_undefined) {
        let operands = &mut function.operands[inst.args.range()];
        usage[operands[side].index()].reads -= 1;
        operands[0] = operands[1 - side];
        function.code[index].replace(Op::Branch { test: Test::Undefined, when, to }, 1);
    }
}
