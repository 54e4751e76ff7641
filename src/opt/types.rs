//! Picks the instructions that skip the VM's checks, where the types of their arguments are known.

use super::{
    Context, Pass,
    inference::known_arguments,
    type_sets::{BIGINT, BOOLEAN, NOT_ON_HEAP, NUMBER, STRING, Types, is_only},
};
use crate::ir::{BinaryOp, Function, Op, Operands, Test, UnaryOp};

pub const PASS: Pass = Pass { name: "types", needs: &[], run };

/// It changes no instruction's place or registers, so the liveness still holds.
fn run(function: &mut Function, context: &mut Context) {
    if !function.code.iter().any(|inst| has_quicker_form(inst.op)) {
        return;
    }
    let has_string_add = context.options.target.has_string_add();
    let mut harmless = Vec::new();
    for (index, types) in known_arguments(function) {
        let op = &mut function.code[index].op;
        if context.is_hot && is_harmless(*op, types) {
            harmless.push(index);
        }
        if let Some(quicker) = quicker_form(*op, types, has_string_add) {
            context.pure_arithmetic += u32::from(quicker.is_pure_arithmetic());
            *op = quicker;
        }
    }
    if !harmless.is_empty() {
        remove_unread(function, harmless);
    }
}

/// Whether an operation that could call a `valueOf` cannot do so with these types.
fn is_harmless(op: Op, [left, right]: [Types; 2]) -> bool {
    use {BinaryOp::*, UnaryOp::*};
    match op {
        Op::Unary(Negate | BitNot | ToInt32 | ToUint32) => is_only(left, NOT_ON_HEAP),
        Op::Binary(Less | LessEqual | Greater | GreaterEqual, _) => {
            is_only(left | right, NOT_ON_HEAP)
        }
        _ => false,
    }
}

/// As `i < size` is, once an empty `assert(i < size)` has been inlined.
fn remove_unread(function: &mut Function, candidates: Vec<usize>) {
    let reads = function.read_counts();
    for index in candidates {
        if function.code[index].dst.is_some_and(|dst| reads[dst.index()] == 0) {
            function.code[index].remove();
        }
    }
}

fn has_quicker_form(op: Op) -> bool {
    [NUMBER, STRING].into_iter().any(|types| quicker_form(op, [types; 2], true).is_some())
}

#[inline]
fn quicker_form(op: Op, [left, right]: [Types; 2], has_string_add: bool) -> Option<Op> {
    use {BinaryOp::*, UnaryOp::*};
    let both = left | right;
    let compare = |operator| match operator {
        Less | LessEqual | Greater | GreaterEqual if both == NUMBER => {
            Some((operator, Operands::Numbers))
        }
        Equal if both.is_power_of_two() && is_only(both, NUMBER | STRING | BOOLEAN) => {
            Some((StrictEqual, Operands::Any))
        }
        NotEqual if both.is_power_of_two() && is_only(both, NUMBER | STRING | BOOLEAN) => {
            Some((StrictNotEqual, Operands::Any))
        }
        _ => None,
    };
    match op {
        Op::Binary(Add, _) if both == STRING && has_string_add => {
            Some(Op::Binary(Add, Operands::Strings))
        }
        Op::Binary(operator, _) if operator.is_arithmetic() && is_only(both, NOT_ON_HEAP) => {
            let operands = if both == NUMBER { Operands::Numbers } else { Operands::Scalars };
            Some(Op::Binary(operator, operands))
        }
        Op::Branch { test: Test::Compare(operator, _), when, to } => {
            let (operator, operands) = compare(operator)?;
            Some(Op::Branch { test: Test::Compare(operator, operands), when, to })
        }
        Op::Unary(ToNumber) if left == NUMBER => Some(Op::Move),
        Op::Unary(ToNumeric) if is_only(left, NUMBER | BIGINT) => Some(Op::Move),
        Op::Unary(ToPropertyKey | AddEmptyString) if left == STRING => Some(Op::Move),
        Op::StoreSlot { slot, .. } if is_only(right, NOT_ON_HEAP) => {
            Some(Op::StoreNonPointer(slot))
        }
        _ => None,
    }
}
