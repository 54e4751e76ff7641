//! Joins two tests of one value's type into one, as in `x === null || x === undefined` or
//! `typeof x === "object" && x !== null`.

use super::{Context, Pass, constants::Constants, jumps};
use crate::ir::{BinaryOp, Constant, Function, Inst, Label, Need, Op, Reg, Test, TypeSet};

pub const PASS: Pass = Pass { name: "type tests", needs: &[Need::NoGaps], run };

/// A jump that is taken if a value has one of these types.
struct TypeTest {
    value: Reg,
    types: TypeSet,
    to: Label,
}

fn run(function: &mut Function, context: &mut Context) {
    if function.label_count == 0 || !context.options.target.has_type_tests() {
        return;
    }
    let constants = Constants::default();
    let (mut previous, mut has_changed) = (None, false);
    for index in 0..function.code.len() {
        if !matches!(function.code[index].op, Op::Branch { .. }) {
            continue;
        }
        if let Some(first) = previous.replace(index)
            && let Some(TypeTest { value, types, to }) = joined(function, first, index, &constants)
        {
            let op = Op::Branch { test: Test::TypeOf(types), when: true, to };
            function.code[index] =
                function.instruction(op, None, &[value], function.code[index].at);
            function.code[first].remove();
            has_changed = true;
        }
    }
    if has_changed {
        jumps::simplify(function);
    }
}

/// The one test that does the work of the branches at these two places.
fn joined(
    function: &Function,
    first: usize,
    second: usize,
    constants: &Constants,
) -> Option<TypeTest> {
    let code = &function.code;
    let loaded = match code[first + 1..second] {
        [] => None,
        [Inst { op: Op::Const(Constant::Null | Constant::Undefined), dst, .. }] => dst,
        _ => return None,
    };
    let shares_operand =
        function.args(&code[first]).iter().any(|it| function.args(&code[second]).contains(it));
    // The load will run on both paths, so it must not be to a variable.
    if !shares_operand || loaded.is_some_and(|it| constants.of(it, function).is_none()) {
        return None;
    }
    let one = as_type_test(&code[first], function, constants)?;
    let other = as_type_test(&code[second], function, constants)?;
    let types = if one.to == other.to {
        one.types.union(other.types)
    } else if code.get(second + 1)?.op == Op::Label(one.to) {
        one.types.union(other.types.complement()).complement()
    } else {
        return None;
    };
    (one.value == other.value).then_some(TypeTest { types, ..other })
}

fn as_type_test(branch: &Inst, function: &Function, constants: &Constants) -> Option<TypeTest> {
    use BinaryOp::{Equal, NotEqual, StrictEqual, StrictNotEqual};
    let Op::Branch { test, when, to } = branch.op else { return None };
    let only_type = |register| match constants.of(register, function)? {
        Constant::Undefined => Some(TypeSet::UNDEFINED),
        Constant::Null => Some(TypeSet::NULL),
        _ => None,
    };
    let (value, types) = match (test, function.args(branch)) {
        (Test::TypeOf(types), &[value]) => (value, types),
        (Test::Compare(operator, _), &[left, right]) => {
            let (value, only) = match only_type(right) {
                Some(only) => (left, only),
                None => (right, only_type(left)?),
            };
            match operator {
                StrictEqual => (value, only),
                StrictNotEqual => (value, only.complement()),
                Equal => (value, TypeSet::NULLISH),
                NotEqual => (value, TypeSet::NULLISH.complement()),
                _ => return None,
            }
        }
        _ => return None,
    };
    Some(TypeTest { value, types: if when { types } else { types.complement() }, to })
}
