//! Simplifies one instruction, given which of its operands are constants.

use super::{
    Context,
    type_sets::{ANY, is_among, result_of},
};
use crate::{
    ir::{
        BinaryOp, Builtin, Constant, Inst, JumpTable, Keys, Label, Op, Reg, Test, TypeSet, UnaryOp,
        array_index,
    },
    strings::{Interner, LiteralString},
};

/// Each step of `"a" + "b" + "c"` makes a new string, so a long chain would take quadratic time.
const MAX_JOINED_BYTES: usize = 1024;

const EMPTY: Option<Constant> = Some(Constant::String(LiteralString::EMPTY));

#[inline]
pub fn may_fold(op: Op) -> bool {
    matches!(op, Op::Move | Op::Unary(_) | Op::Binary(..) | Op::TypeOfIs(_) | Op::Branch { .. })
        || matches!(op, Op::GetByVal | Op::PutByVal(_) | Op::SelectObject)
        || matches!(op, Op::CallBuiltin(Builtin::ExponentiationOperator))
}

pub fn fold(
    inst: &mut Inst,
    args: &mut [Reg],
    constants: [Option<Constant>; 2],
    context: &mut Context,
) {
    if let Some(result) = evaluate(inst.op, constants, context.interner) {
        return inst.replace(Op::Const(result), 0);
    }
    let zero = Some(Constant::number(0));
    // As a jump, the quicker form is the longer one.
    let is_affordable = context.is_hot || matches!(inst.op, Op::Binary(..));
    let can_test_type = context.options.target.has_type_tests() && is_affordable;
    if can_test_type && let Some((value, types)) = as_nullish_test(inst.op, constants) {
        args[0] = args[value];
        return match inst.op {
            Op::Branch { when, to, .. } => {
                inst.replace(Op::Branch { test: Test::TypeOf(types), when, to }, 1)
            }
            _ => inst.replace(Op::TypeOfIs(types), 1),
        };
    }
    match inst.op {
        // Minifiers write `0 | x`.
        Op::Binary(BinaryOp::BitOr, _) if constants.contains(&zero) => {
            args[0] = args[usize::from(constants[0] == zero)];
            inst.replace(Op::Unary(UnaryOp::ToInt32), 1)
        }
        Op::Binary(BinaryOp::ShiftRightUnsigned, _)
            if constants[1] == zero && context.options.target.has_to_uint32() =>
        {
            inst.replace(Op::Unary(UnaryOp::ToUint32), 1)
        }
        Op::Binary(BinaryOp::Add, _) if constants.contains(&EMPTY) => {
            args[0] = args[usize::from(constants[0] == EMPTY)];
            inst.replace(Op::Unary(UnaryOp::AddEmptyString), 1);
        }
        Op::Unary(UnaryOp::ToSloppyThis) if constants[0].is_some_and(is_nullish) => {
            inst.replace(Op::GlobalObject, 0)
        }
        Op::GetByVal if let Some(op) = read_of_key(constants[1], context) => inst.replace(op, 1),
        Op::PutByVal(mode) if let Some(name) = as_name(constants[1], context.interner) => {
            args[1] = args[2];
            inst.replace(Op::PutById(name, mode), 2);
        }
        // An inlined constructor that returns nothing.
        Op::SelectObject if constants[1].is_some() => inst.replace(Op::Move, 1),
        Op::Branch { test, .. } if let Some(outcome) = decide(test, constants) => {
            context.has_settled_string_test |= matches!(constants[0], Some(Constant::String(_)));
            settle(inst, outcome);
        }
        _ => {}
    }
}

/// Turns a branch whose test has this outcome into a jump, or removes it.
pub fn settle(branch: &mut Inst, outcome: bool) {
    match branch.op {
        Op::Branch { when, to, .. } if when == outcome => branch.replace(Op::Jump(to), 0),
        _ => branch.remove(),
    }
}

/// Where a `switch` goes.
pub fn case_for(value: Constant, table: &JumpTable) -> Label {
    let position = match (&table.keys, value) {
        (&Keys::Integers(first), Constant::Number(number)) => {
            let offset = number.get() - f64::from(first);
            (number.get().fract() == 0.0 && offset >= 0.0).then_some(offset as usize)
        }
        (Keys::Strings { strings, .. }, Constant::String(text)) => {
            strings.iter().position(|&it| it == text)
        }
        _ => None,
    };
    position.and_then(|it| table.cases.get(it).copied()).unwrap_or(table.default)
}

/// After `const KEY = "size"`, `a[KEY]` is `a.size`, which the VM can cache.
fn read_of_key(key: Option<Constant>, context: &Context) -> Option<Op> {
    match key? {
        Constant::Number(number) if context.options.target.has_direct_slots() => {
            u8::try_from(number.as_integer()?).ok().map(Op::GetByIndex)
        }
        _ => as_name(key, context.interner).map(Op::GetById),
    }
}

fn as_name(key: Option<Constant>, interner: &Interner) -> Option<LiteralString> {
    let Constant::String(name) = key? else { return None };
    array_index(&interner.text(name)).is_none().then_some(name)
}

/// `x == null` looks only at the type, which is far quicker than the VM's `==`.
/// Gives the position of `x`, and the types to test for.
fn as_nullish_test(op: Op, constants: [Option<Constant>; 2]) -> Option<(usize, TypeSet)> {
    let (Op::Binary(operator, _) | Op::Branch { test: Test::Compare(operator, _), .. }) = op else {
        return None;
    };
    let value = match constants {
        [Some(left), None] if is_nullish(left) => 1,
        [None, Some(right)] if is_nullish(right) => 0,
        _ => return None,
    };
    match operator {
        BinaryOp::Equal => Some((value, TypeSet::NULLISH)),
        BinaryOp::NotEqual => Some((value, TypeSet::NULLISH.complement())),
        _ => None,
    }
}

fn evaluate(op: Op, [left, right]: [Option<Constant>; 2], interner: &Interner) -> Option<Constant> {
    match (op, left?, right) {
        (Op::Move, constant, _) => Some(constant),
        (Op::Unary(UnaryOp::ToPropertyKey | UnaryOp::AddEmptyString), operand, _) => {
            as_text(operand, interner).map(Constant::String)
        }
        (Op::Unary(UnaryOp::TypeOf), operand, _) => {
            Some(Constant::String(interner.intern(type_name(operand)?.as_bytes())))
        }
        (Op::Unary(operator), operand, _) => unary(operator, operand),
        (Op::TypeOfIs(types), operand, _) => has_type(operand, types).map(Constant::Bool),
        (Op::Binary(BinaryOp::Add, _), left, Some(right))
            if [left, right].iter().any(|it| matches!(it, Constant::String(_))) =>
        {
            join(as_text(left, interner)?, as_text(right, interner)?, interner)
        }
        (Op::Binary(operator, _), left, Some(right)) => binary(operator, left, right),
        (
            Op::CallBuiltin(Builtin::ExponentiationOperator),
            Constant::Number(base),
            Some(Constant::Number(exponent)),
        ) => exact_power(base.as_integer()?, exponent.as_integer()?),
        _ => None,
    }
}

/// As in `2 ** 32`. A result that has to be rounded is left to the VM, since libraries differ there.
fn exact_power(base: i32, exponent: i32) -> Option<Constant> {
    let power = i64::from(base).checked_pow(exponent.try_into().ok()?)?;
    (power.unsigned_abs() <= 1 << f64::MANTISSA_DIGITS).then(|| Constant::number(power as f64))
}

/// Fractions are left to the VM, which knows how to print them.
fn as_text(constant: Constant, interner: &Interner) -> Option<LiteralString> {
    match constant {
        Constant::String(text) => Some(text),
        Constant::Number(it) => Some(interner.intern(it.as_integer()?.to_string().as_bytes())),
        _ => None,
    }
}

pub fn join(left: LiteralString, right: LiteralString, interner: &Interner) -> Option<Constant> {
    let (left, right) = (interner.text(left), interner.text(right));
    // The halves of a surrogate pair are written differently once they meet.
    let is_plain = left.len() + right.len() <= MAX_JOINED_BYTES && right.first() != Some(&0xED);
    is_plain.then(|| Constant::String(interner.intern(&[&left[..], &right[..]].concat())))
}

pub fn decide(test: Test, constants: [Option<Constant>; 2]) -> Option<bool> {
    match test {
        Test::Truthy => Some(is_truthy(constants[0]?)),
        Test::Undefined => Some(constants[0]? == Constant::Undefined),
        Test::Compare(operator, _) => binary(operator, constants[0]?, constants[1]?).map(is_truthy),
        Test::TypeOf(types) => has_type(constants[0]?, types),
        Test::Builtin(_) => None,
    }
}

fn has_type(constant: Constant, types: TypeSet) -> Option<bool> {
    is_among(result_of(Op::Const(constant), [ANY; 2]), types.0)
}

fn type_name(constant: Constant) -> Option<&'static str> {
    match constant {
        Constant::Undefined => Some("undefined"),
        Constant::Null => Some("object"),
        Constant::Bool(_) => Some("boolean"),
        Constant::Number(_) => Some("number"),
        Constant::String(_) => Some("string"),
        Constant::Uninitialized => None,
    }
}

fn is_nullish(constant: Constant) -> bool {
    matches!(constant, Constant::Undefined | Constant::Null)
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
            Some(Constant::number(!to_int32(number.get())))
        }
        (UnaryOp::ToNumber | UnaryOp::ToNumeric, Constant::Number(_)) => Some(operand),
        (UnaryOp::CheckInitialized, _) if operand != Constant::Uninitialized => Some(operand),
        (UnaryOp::Increment, _) => binary(BinaryOp::Add, operand, Constant::number(1)),
        (UnaryOp::Decrement, _) => binary(BinaryOp::Subtract, operand, Constant::number(1)),
        _ => None,
    }
}

fn binary(operator: BinaryOp, left: Constant, right: Constant) -> Option<Constant> {
    use BinaryOp::*;
    let (Constant::Number(left), Constant::Number(right)) = (left, right) else {
        let are_equal = match operator {
            StrictEqual | StrictNotEqual => left == right,
            Equal | NotEqual if is_nullish(left) || is_nullish(right) => {
                is_nullish(left) && is_nullish(right)
            }
            _ => return None,
        };
        return Some(Constant::Bool(are_equal == matches!(operator, Equal | StrictEqual)));
    };
    let (a, b) = (left.get(), right.get());
    Some(match operator {
        Add => Constant::number(a + b),
        Subtract => Constant::number(a - b),
        Multiply => Constant::number(a * b),
        Divide => Constant::number(a / b),
        Remainder => Constant::number(a % b),
        BitAnd => Constant::number(to_int32(a) & to_int32(b)),
        BitOr => Constant::number(to_int32(a) | to_int32(b)),
        BitXor => Constant::number(to_int32(a) ^ to_int32(b)),
        ShiftLeft => Constant::number(to_int32(a).wrapping_shl(to_uint32(b))),
        ShiftRight => Constant::number(to_int32(a).wrapping_shr(to_uint32(b))),
        ShiftRightUnsigned => Constant::number(to_uint32(a).wrapping_shr(to_uint32(b))),
        Equal | StrictEqual => Constant::Bool(a == b),
        NotEqual | StrictNotEqual => Constant::Bool(a != b),
        Less => Constant::Bool(a < b),
        LessEqual => Constant::Bool(a <= b),
        Greater => Constant::Bool(a > b),
        GreaterEqual => Constant::Bool(a >= b),
        In | InstanceOf => return None,
    })
}

/// The low 32 bits of the whole part. `NaN` and the infinities give 0.
fn to_uint32(number: f64) -> u32 {
    number.trunc().rem_euclid(4_294_967_296.0) as u32
}

fn to_int32(number: f64) -> i32 {
    to_uint32(number).cast_signed()
}
