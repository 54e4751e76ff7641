//! Sets of types, and the types that each operation gives.

use crate::ir::{BinaryOp, Builtin, Constant, Op, TypeSet, UnaryOp};

/// The bits of a [`TypeSet`], which are easier to combine and match as a number.
pub type Types = u16;
pub const UNDEFINED: Types = TypeSet::UNDEFINED.0;
pub const OBJECT: Types = TypeSet::OBJECT.0;
pub const STRING: Types = TypeSet::STRING.0;
pub const SYMBOL: Types = TypeSet::SYMBOL.0;
pub const BOOLEAN: Types = TypeSet::BOOLEAN.0;
pub const NUMBER: Types = TypeSet::NUMBER.0;
pub const BIGINT: Types = TypeSet::BIGINT.0;
pub const FUNCTION: Types = TypeSet::FUNCTION.0;
pub const NULL: Types = TypeSet::NULL.0;
pub const NULLISH: Types = TypeSet::NULLISH.0;
pub const ANY: Types = TypeSet::ANY.0;
/// These are always truthy, and may turn into anything else.
pub const OTHER: Types = OBJECT | FUNCTION | SYMBOL;
pub const NOT_ON_HEAP: Types = NUMBER | BOOLEAN | NULLISH;

pub fn is_only(types: Types, allowed: Types) -> bool {
    types & !allowed == 0
}

/// Whether a value is of a wanted type, unless that depends on which of its types it has.
pub fn is_among(types: Types, wanted: Types) -> Option<bool> {
    match types & wanted {
        0 => Some(false),
        shared if shared == types => Some(true),
        _ => None,
    }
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
