//! Tests a value's type where the code compares its name, as in `var type = typeof x` and then
//! `type === "string"`. Getting that name and comparing two strings are both slow.

use super::{Context, Pass, constants::Constants};
use crate::ir::{BinaryOp, Constant, Function, Op, Reg, Test, TypeSet, UnaryOp};

pub const PASS: Pass = Pass { name: "type names", needs: &[], run };

fn run(function: &mut Function, context: &mut Context) {
    let gets_name = |op| matches!(op, Op::Unary(UnaryOp::TypeOf));
    if !context.options.target.has_type_tests() || !function.code.iter().any(|it| gets_name(it.op))
    {
        return;
    }
    let writes = function.write_counts();
    // For a register that holds the name of a type, the value that has that type.
    let mut subjects = vec![None; writes.len()];
    for inst in function.code.iter().filter(|it| gets_name(it.op)) {
        if let (Some(name), &[value]) = (inst.dst, function.args(inst))
            && writes[name.index()] == 1
            && writes[value.index()] == 1
        {
            subjects[name.index()] = Some(value);
        }
    }
    let constants = Constants::default();
    for index in 0..function.code.len() {
        let inst = function.code[index];
        let (Op::Binary(operator, _) | Op::Branch { test: Test::Compare(operator, _), .. }) =
            inst.op
        else {
            continue;
        };
        let test_of = |name: Reg, other: Reg| {
            let subject = subjects[name.index()]?;
            let Constant::String(text) = constants.of(other, function)? else { return None };
            Some((subject, accepted_types(operator, &context.interner.text(text))?))
        };
        let args = function.args(&inst);
        if let Some((subject, types)) = test_of(args[0], args[1]).or(test_of(args[1], args[0])) {
            let op = match inst.op {
                Op::Branch { when, to, .. } => Op::Branch { test: Test::TypeOf(types), when, to },
                _ => Op::TypeOfIs(types),
            };
            function.code[index] = function.instruction(op, inst.dst, &[subject], inst.at);
        }
    }
}

fn accepted_types(operator: BinaryOp, name: &[u8]) -> Option<TypeSet> {
    let types = TypeSet::named(str::from_utf8(name).ok()?)?;
    match operator {
        BinaryOp::Equal | BinaryOp::StrictEqual => Some(types),
        BinaryOp::NotEqual | BinaryOp::StrictNotEqual => Some(types.complement()),
        _ => None,
    }
}
