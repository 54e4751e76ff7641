//! Joins the texts that are added one after the other, as in `"<" + name + ">" + "\n"`, or in what
//! inlining makes of it. Each `+` would make a string of its own.

use std::cell::OnceCell;

use super::{Context, Pass, constants::Constants, fold::join};
use crate::ir::{BinaryOp, Constant, Function, Inst, Op, Reg};

pub const PASS: Pass = Pass { name: "joins", needs: &[], run };

fn run(function: &mut Function, context: &mut Context) {
    // Looking at all of an app would slow the compiler down for little gain.
    if !context.is_hot && !function.may_loop {
        return;
    }
    let (constants, is_temporary) = (Constants::default(), OnceCell::new());
    // The register and the text of the latest join, which `constants` does not know of.
    let mut latest = None;
    for index in 0..function.code.len() {
        let Some(earlier) = earlier_sum(function, index) else { continue };
        let (first, second) = (function.code[earlier], function.code[index]);
        let (&[value, start], &[sum, end]) = (function.args(&first), function.args(&second)) else {
            continue;
        };
        let constant = |register: Reg| match latest {
            Some((joined, text)) if joined == register => Some(text),
            _ => constants.of(register, function),
        };
        // The first `+` can throw, so it may not move past a write to a variable.
        let is_silent = |inst: &Inst| inst.dst.is_none_or(|dst| constant(dst).is_some());
        if let (Some(Constant::String(start)), Some(Constant::String(end))) =
            (constant(start), constant(end))
            && function.code[earlier + 1..index].iter().all(is_silent)
            && is_temporary.get_or_init(|| find_temporaries(function))[sum.index()]
            && let Some(text) = join(start, end, context.interner)
        {
            function.code[earlier].replace(Op::Const(text), 0);
            function.code[index] =
                function.instruction(first.op, second.dst, &[value, sum], first.at);
            latest = Some((sum, text));
        }
    }
}

/// For the second `+` of `a + b + c`, the index of the first, if only constants come between them.
#[inline]
fn earlier_sum(function: &Function, index: usize) -> Option<usize> {
    let adds = |inst: &Inst| matches!(inst.op, Op::Binary(BinaryOp::Add, _));
    let second = Some(&function.code[index]).filter(|it| adds(it))?;
    let is_work = |inst: &Inst| !matches!(inst.op, Op::Const(_) | Op::Nop);
    let earlier = function.code[..index].iter().rposition(is_work)?;
    let first = &function.code[earlier];
    (adds(first) && first.dst == Some(function.args(second)[0])).then_some(earlier)
}

/// For each register, whether it is written once and read once.
fn find_temporaries(function: &Function) -> Vec<bool> {
    let counts = function.write_counts().into_iter().zip(function.read_counts());
    counts.map(|counts| counts == (1, 1)).collect()
}
