//! Folds again once a test of a string has gone. With `if (typeof key !== "symbol") key += ""`
//! inlined for a constant key, only one write of `key` counts, so its readers can see the constant.

use super::{Context, Pass, dead, jumps, values};
use crate::ir::{Function, Need};

pub const PASS: Pass = Pass { name: "refolding", needs: &[Need::PlacedVariables], run };

/// A round may settle another branch.
const MAX_ROUNDS: usize = 2;

fn run(function: &mut Function, context: &mut Context) {
    for _ in 0..MAX_ROUNDS {
        if !std::mem::take(&mut context.has_settled_string_test) {
            return;
        }
        fold_again(function, context);
    }
}

pub fn fold_again(function: &mut Function, context: &mut Context) {
    (dead::PASS.run)(function, context);
    context.liveness = None;
    (values::PASS.run)(function, context);
    jumps::simplify(function);
}
