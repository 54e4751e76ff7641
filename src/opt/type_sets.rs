//! Sets of types, and the types that each operation gives.

use crate::ir::{BinaryOp, Builtin, Constant, Op, UnaryOp};

/// A set of types, with the same bits as the VM's [`TypeSet`](crate::ir::TypeSet).
pub type Types = u16;
pub const UNDEFINED: Types = 1;
pub const OBJECT: Types = 1 << 1;
pub const STRING: Types = 1 << 2;
pub const SYMBOL: Types = 1 << 3;
pub const BOOLEAN: Types = 1 << 4;
pub const NUMBER: Types = 1 << 5;
pub const BIGINT: Types = 1 << 6;
pub const FUNCTION: Types = 1 << 7;
pub const NULL: Types = 1 << 8;
pub const ANY: Types = (1 << 9) - 1;
pub const NULLISH: Types = UNDEFINED | NULL;
/// These are always truthy, and may turn into anything else.
pub const OTHER: Types = OBJECT | FUNCTION | SYMBOL;
pub const NOT_ON_HEAP: Types = NUMBER | BOOLEAN | NULLISH;

pub fn is_only(types: Types, allowed: Types) -> bool {
    types & !allowed == 0
}

/// What an operation can give, from what its first two arguments can be.
#[inline(always)]
pub fn result_of(op: Op, [left, right]: [Types; 2]) -> Types {
    use {BinaryOp::*, UnaryOp::*};
    let may_be_bigint = |types| types & (BIGINT | OTHER) != 0;
    let numeric = |may_be_bigint| if may_be_bigint { NUMBER | BIGINT } else { NUMBER };
    // Arithmetic gives a BigInt only from two BigInts.
    let arithmetic = || numeric(may_be_bigint(left) && may_be_bigint(right));
    match op {
        Op::Const(Constant::Number(_)) | Op::Unary(ToNumber | ToInt32 | ToUint32) => NUMBER,
        Op::Const(Constant::String(_)) | Op::Unary(TypeOf | AddEmptyString) => STRING,
        Op::Const(Constant::Bool(_)) | Op::Unary(Not) | Op::TypeOfIs(_) => BOOLEAN,
        Op::Const(Constant::Undefined) => UNDEFINED,
        Op::Const(Constant::Null) => NULL,
        Op::Closure(..) => FUNCTION,
        Op::NewObject | Op::ObjectFromBuffer { .. } | Op::RegExp(_) => OBJECT,
        Op::NewArray { .. } | Op::ArrayFromBuffer { .. } => OBJECT,
        Op::Move => left,
        Op::Unary(ToPropertyKey) if left & OTHER == 0 => STRING,
        Op::Unary(Negate | BitNot | Increment | Decrement | ToNumeric) => {
            numeric(may_be_bigint(left))
        }
        Op::Binary(ShiftRightUnsigned, _) => NUMBER,
        Op::Binary(operator, _) if !operator.is_arithmetic() => BOOLEAN,
        Op::Binary(Add, _) if left == STRING || right == STRING => STRING,
        Op::Binary(Add, _) if (left | right) & (STRING | OTHER) != 0 => STRING | arithmetic(),
        Op::Binary(..) | Op::CallBuiltin(Builtin::ExponentiationOperator) => arithmetic(),
        _ => ANY,
    }
}
