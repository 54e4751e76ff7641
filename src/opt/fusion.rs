//! Joins a jump on a value with the instruction that has just worked that value out.

use std::ops::Range;

use crate::ir::{Function, Inst, Op, Reg, Test, UnaryOp};

pub struct Fusion {
    /// The index of the instruction that writes `value`, which it would no longer do.
    pub source: usize,
    pub value: Reg,
    /// The truth of `value` when the jump is taken.
    pub truth: bool,
    branch: usize,
    joined: Inst,
}

impl Fusion {
    /// For the code of a block.
    #[inline]
    pub fn at_end_of(function: &Function, mut code: Range<usize>) -> Option<Self> {
        let branch = code.next_back()?;
        let Op::Branch { test: Test::Truthy, when: truth, to } = function.code[branch].op else {
            return None;
        };
        let value = function.args(&function.code[branch])[0];
        let source = code.rfind(|&it| !matches!(function.code[it].op, Op::Nop))?;
        let inst = Some(function.code[source]).filter(|inst| inst.dst == Some(value))?;
        let (test, when) = match inst.op {
            Op::Binary(operator, operands) if operator.is_comparison() => {
                (Test::Compare(operator, operands), truth)
            }
            Op::TypeOfIs(types) => (Test::TypeOf(types), truth),
            Op::Unary(UnaryOp::Not) => (Test::Truthy, !truth),
            Op::Move => (Test::Truthy, truth),
            _ => return None,
        };
        let joined = Inst { op: Op::Branch { test, when, to }, dst: None, ..inst };
        Some(Self { source, value, truth, branch, joined })
    }

    /// Leaves a gap in the place of the source.
    pub fn apply(&self, function: &mut Function) {
        function.code[self.branch] = self.joined;
        function.code[self.source].remove();
    }
}
