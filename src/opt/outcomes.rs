//! Settles the tests whose outcome the types decide. Inlining makes them: a default value
//! where the argument is a number, or `callback?.()` where it is a closure.

use super::{
    Context, Pass,
    fold::settle,
    inference::known_arguments,
    jumps,
    refolding::fold_again,
    type_sets::{ANY, NULL, NULLISH, OTHER, Types, UNDEFINED, is_among, is_only},
};
use crate::ir::{BinaryOp, Constant, Function, Need, Op, Operands, Test, TypeSet, UnaryOp};

pub const PASS: Pass = Pass { name: "outcomes", needs: &[Need::PlacedVariables], run };

/// Once an arm has gone, the variables that it wrote may have fewer types.
const MAX_ROUNDS: usize = 2;

fn run(function: &mut Function, context: &mut Context) {
    // People seldom test what they know, so looking at other functions would be time lost.
    if !function.has_inlined_code || !(context.is_hot || function.may_loop) {
        return;
    }
    for _ in 0..MAX_ROUNDS {
        if !settle_tests(function, context) {
            return;
        }
        jumps::simplify(function);
        fold_again(function, context);
    }
}

/// Tells whether there were any.
fn settle_tests(function: &mut Function, context: &Context) -> bool {
    let mut has_settled = false;
    for (index, types) in known_arguments(function) {
        let inst = &mut function.code[index];
        match inst.op {
            Op::Branch { test, .. } if let Some(outcome) = decide(test, types) => {
                settle(inst, outcome)
            }
            op if let Some(result) = evaluate(op, types, context) => {
                inst.replace(Op::Const(result), 0)
            }
            _ => continue,
        }
        has_settled = true;
    }
    has_settled
}

fn evaluate(op: Op, types: [Types; 2], context: &Context) -> Option<Constant> {
    let test = match op {
        Op::Unary(UnaryOp::TypeOf) => {
            let name = TypeSet(types[0]).name()?;
            return Some(Constant::String(context.interner.intern(name.as_bytes())));
        }
        Op::Unary(UnaryOp::Not) => {
            return decide(Test::Truthy, types).map(|it| Constant::Bool(!it));
        }
        Op::TypeOfIs(wanted) => Test::TypeOf(wanted),
        Op::Binary(operator, _) => Test::Compare(operator, Operands::Any),
        _ => return None,
    };
    decide(test, types).map(Constant::Bool)
}

pub fn decide(test: Test, [left, right]: [Types; 2]) -> Option<bool> {
    use BinaryOp::*;
    match test {
        Test::Truthy if is_only(left, OTHER) => Some(true),
        Test::Truthy if is_only(left, NULLISH) => Some(false),
        Test::Undefined => is_among(left, UNDEFINED),
        Test::TypeOf(wanted) => is_among(left, wanted.0),
        Test::Compare(StrictEqual, _) => are_same(left, right),
        Test::Compare(StrictNotEqual, _) => are_same(left, right).map(|it| !it),
        Test::Compare(Equal, _) => are_both_nullish(left, right),
        Test::Compare(NotEqual, _) => are_both_nullish(left, right).map(|it| !it),
        _ => None,
    }
}

/// The mark of a dead zone has no bit of its own, and counts as any type.
fn are_same(left: Types, right: Types) -> Option<bool> {
    match (left, right) {
        (ANY, _) | (_, ANY) => None,
        (UNDEFINED, UNDEFINED) | (NULL, NULL) => Some(true),
        _ => (left & right == 0).then_some(false),
    }
}

/// `==` converts its arguments, unless one of them is `null` or `undefined`.
fn are_both_nullish(left: Types, right: Types) -> Option<bool> {
    match (is_among(left, NULLISH)?, is_among(right, NULLISH)?) {
        (false, false) => None,
        (left, right) => Some(left && right),
    }
}
