//! Finds the registers that only ever hold numbers, so that arithmetic on them can skip the VM's
//! type checks and conversions.

use crate::ir::{BinaryOp, Constant, Function, Inst, Op, Operands, Test, UnaryOp};

/// Each round carries what it learns back around one more loop. Real code needs two or three.
const MAX_ROUNDS: usize = 8;

pub fn specialize(function: &mut Function) {
    if !function.code.iter().any(|inst| has_numeric_form(inst.op)) {
        return;
    }
    let Some(is_number) = find_numbers(function) else { return };
    for inst in &mut function.code {
        if has_numeric_form(inst.op)
            && function.operands[inst.args.range()].iter().all(|arg| is_number[arg.index()])
        {
            inst.op = match inst.op {
                Op::Binary(operator, _) => Op::Binary(operator, Operands::Numbers),
                Op::Branch { test: Test::Compare(operator, _), when, to } => {
                    Op::Branch { test: Test::Compare(operator, Operands::Numbers), when, to }
                }
                _ => Op::Move,
            };
        }
    }
}

fn has_numeric_form(op: Op) -> bool {
    use BinaryOp::*;
    matches!(
        op,
        Op::Unary(UnaryOp::ToNumber | UnaryOp::ToNumeric)
            | Op::Binary(Add | Subtract | Multiply | Divide, _)
            | Op::Branch { test: Test::Compare(Less | LessEqual | Greater | GreaterEqual, _), .. }
    )
}

/// Assumes that every register is a number, and drops those with a write that says otherwise.
fn find_numbers(function: &Function) -> Option<Vec<bool>> {
    let mut is_number = vec![true; function.register_count as usize];
    let mut was_read = vec![false; is_number.len()];
    for _ in 0..MAX_ROUNDS {
        let mut is_settled = true;
        for inst in &function.code {
            function.args(inst).iter().for_each(|arg| was_read[arg.index()] = true);
            if !gives_number(function, inst, &is_number) {
                function.for_each_write(inst, |register| {
                    is_settled &= !(std::mem::take(&mut is_number[register.index()])
                        && was_read[register.index()]);
                });
            }
        }
        if is_settled {
            return Some(is_number);
        }
    }
    None
}

fn gives_number(function: &Function, inst: &Inst, is_number: &[bool]) -> bool {
    use {BinaryOp::*, UnaryOp::*};
    let mut numbers = function.args(inst).iter().map(|arg| is_number[arg.index()]);
    match inst.op {
        Op::Const(Constant::Number(_))
        | Op::Unary(ToNumber | ToInt32)
        | Op::Binary(ShiftRightUnsigned, _) => true,
        Op::Move
        | Op::Unary(Negate | BitNot | Increment | Decrement | ToNumeric)
        | Op::Binary(Add, _) => numbers.all(|it| it),
        // These give a BigInt only from two BigInts.
        Op::Binary(
            Subtract | Multiply | Divide | Remainder | ShiftLeft | ShiftRight | BitAnd | BitOr
            | BitXor,
            _,
        ) => numbers.any(|it| it),
        _ => false,
    }
}
