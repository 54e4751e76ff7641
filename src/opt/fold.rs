//! Simplifies one instruction, given which of its operands are constants.

use crate::{
    ir::{BinaryOp, Constant, Inst, Op, Reg, Test, UnaryOp},
    strings::LiteralString,
};

pub fn fold(inst: &mut Inst, args: &mut [Reg], constants: [Option<Constant>; 2]) {
    const EMPTY: Option<Constant> = Some(Constant::String(LiteralString::EMPTY));
    let result = match (inst.op, constants) {
        (Op::Move, [constant, _]) => constant,
        (Op::Unary(operator), [Some(operand), _]) => unary(operator, operand),
        (Op::Binary(operator, _), [Some(left), Some(right)]) => binary(operator, left, right),
        (Op::Binary(BinaryOp::BitOr, _), [_, Some(zero)]) if zero == Constant::number(0) => {
            return inst.replace(Op::Unary(UnaryOp::ToInt32), 1);
        }
        (Op::Binary(BinaryOp::Add, _), [EMPTY, _] | [_, EMPTY]) => {
            args[0] = args[usize::from(constants[0] == EMPTY)];
            return inst.replace(Op::Unary(UnaryOp::AddEmptyString), 1);
        }
        (Op::Branch { test, when, to }, _) => {
            return match decide(test, constants) {
                Some(outcome) if outcome == when => inst.replace(Op::Jump(to), 0),
                Some(_) => inst.remove(),
                None => {}
            };
        }
        _ => None,
    };
    result.into_iter().for_each(|constant| inst.replace(Op::Const(constant), 0));
}

fn decide(test: Test, constants: [Option<Constant>; 2]) -> Option<bool> {
    match test {
        Test::Truthy => Some(is_truthy(constants[0]?)),
        Test::Compare(operator, _) => binary(operator, constants[0]?, constants[1]?).map(is_truthy),
        Test::Undefined | Test::TypeOf(_) | Test::Builtin(_) => None,
    }
}

fn is_truthy(constant: Constant) -> bool {
    match constant {
        Constant::Undefined | Constant::Null | Constant::Uninitialized => false,
        Constant::Bool(value) => value,
        Constant::Number(number) => number.get() != 0.0 && !number.get().is_nan(),
        Constant::String(string) => string != LiteralString::EMPTY,
    }
}

fn unary(operator: UnaryOp, operand: Constant) -> Option<Constant> {
    match (operator, operand) {
        (UnaryOp::Not, _) => Some(Constant::Bool(!is_truthy(operand))),
        (UnaryOp::Negate, Constant::Number(number)) => Some(Constant::number(-number.get())),
        (UnaryOp::BitNot, Constant::Number(number)) => {
            Some(Constant::number(!number.as_integer()?))
        }
        (UnaryOp::ToNumber | UnaryOp::ToNumeric, Constant::Number(_)) => Some(operand),
        (UnaryOp::ToPropertyKey, Constant::String(_)) => Some(operand),
        _ => None,
    }
}

fn binary(operator: BinaryOp, left: Constant, right: Constant) -> Option<Constant> {
    use BinaryOp::*;
    let (Constant::Number(left), Constant::Number(right)) = (left, right) else {
        return matches!(operator, StrictEqual | StrictNotEqual)
            .then(|| Constant::Bool((left == right) == (operator == StrictEqual)));
    };
    let (a, b) = (left.get(), right.get());
    let integers = || left.as_integer().zip(right.as_integer());
    Some(match operator {
        Add => Constant::number(a + b),
        Subtract => Constant::number(a - b),
        Multiply => Constant::number(a * b),
        Divide => Constant::number(a / b),
        BitAnd => integers().map(|(a, b)| Constant::number(a & b))?,
        BitOr => integers().map(|(a, b)| Constant::number(a | b))?,
        BitXor => integers().map(|(a, b)| Constant::number(a ^ b))?,
        ShiftLeft => integers().map(|(a, b)| Constant::number(a.wrapping_shl(b as u32)))?,
        ShiftRight => integers().map(|(a, b)| Constant::number(a.wrapping_shr(b as u32)))?,
        Equal | StrictEqual => Constant::Bool(a == b),
        NotEqual | StrictNotEqual => Constant::Bool(a != b),
        Less => Constant::Bool(a < b),
        LessEqual => Constant::Bool(a <= b),
        Greater => Constant::Bool(a > b),
        GreaterEqual => Constant::Bool(a >= b),
        Remainder | ShiftRightUnsigned | In | InstanceOf => return None,
    })
}
