//! Finds which types each register can hold, and picks the instructions that skip the VM's checks.
//! In `for (let i = 0; i < 9; i++) sum += i * i`, all but the sum is known to be a number.

use super::{Context, Pass};
use crate::ir::{BinaryOp, Constant, Function, Inst, Op, Operands, Reg, Test, UnaryOp};

pub const PASS: Pass = Pass { name: "types", needs: &[], run };

/// Each round carries what it learns back around one more loop. Real code needs two or three.
const MAX_ROUNDS: usize = 8;

/// A set of types, with one bit for each.
type Types = u8;
const NUMBER: Types = 1;
const STRING: Types = 1 << 1;
const BOOLEAN: Types = 1 << 2;
const NULLISH: Types = 1 << 3;
const BIGINT: Types = 1 << 4;
/// An object or a symbol, which may turn into anything else.
const OTHER: Types = 1 << 5;
const ANY: Types = (1 << 6) - 1;
const NOT_ON_HEAP: Types = NUMBER | BOOLEAN | NULLISH;

#[derive(Clone, Copy, Default)]
struct Knowledge {
    /// What any write gives it.
    ever: Types,
    /// What its last write gave it, which counts until the next label.
    latest: Types,
    written_in: u32,
    /// `ever` has been relied on.
    was_assumed: bool,
}

struct Inference {
    registers: Vec<Knowledge>,
    /// Advances at each label.
    stretch: u32,
    is_settled: bool,
}

/// It changes no instruction's registers, so the liveness still holds.
fn run(function: &mut Function, context: &mut Context) {
    if !function.code.iter().any(|inst| has_quicker_form(inst.op)) {
        return;
    }
    let registers = vec![Knowledge::default(); function.register_count as usize];
    let mut inference = Inference { registers, stretch: 0, is_settled: false };
    let has_string_add = context.options.target.has_string_add();
    let mut changes = Vec::new();
    for round in 0.. {
        if round == MAX_ROUNDS {
            for register in &mut inference.registers {
                register.ever = ANY;
            }
        }
        (inference.stretch, inference.is_settled) = (inference.stretch + 1, true);
        changes.clear();
        for (index, inst) in function.code.iter().enumerate() {
            let types = inference.step(inst, function);
            if types != [ANY; 2] {
                changes.extend(quicker_form(inst.op, types, has_string_add).map(|op| (index, op)));
            }
        }
        // With no way back, no write can reach a read that the walk has passed.
        if inference.is_settled || !function.may_loop {
            break;
        }
    }
    for (index, op) in changes {
        function.code[index].op = op;
    }
}

impl Inference {
    /// Returns the types of the instruction's first two arguments, where they matter.
    #[inline(always)]
    fn step(&mut self, inst: &Inst, function: &Function) -> [Types; 2] {
        let (mut types, mut result) = ([ANY; 2], ANY);
        match inst.op {
            Op::Label(_) => self.stretch += 1,
            Op::Const(_) | Op::TypeOfIs(_) => result = result_of(inst.op, types),
            Op::Move | Op::Unary(_) | Op::Binary(..) | Op::Branch { .. } | Op::StoreSlot { .. } => {
                for (types, &arg) in types.iter_mut().zip(function.args(inst)) {
                    *types = self.read(arg);
                }
                result = result_of(inst.op, types);
            }
            _ => {}
        }
        function.for_each_write(inst, |register| {
            let known = &mut self.registers[register.index()];
            self.is_settled &= !known.was_assumed || is_only(result, known.ever);
            (known.ever, known.latest, known.written_in) =
                (known.ever | result, result, self.stretch);
        });
        types
    }

    fn read(&mut self, register: Reg) -> Types {
        let known = &mut self.registers[register.index()];
        if known.written_in == self.stretch {
            return known.latest;
        }
        known.was_assumed = true;
        known.ever
    }
}

fn is_only(types: Types, allowed: Types) -> bool {
    types & !allowed == 0
}

fn result_of(op: Op, [left, right]: [Types; 2]) -> Types {
    use {BinaryOp::*, UnaryOp::*};
    let may_be_bigint = |types| types & (BIGINT | OTHER) != 0;
    let numeric = |may_be_bigint| if may_be_bigint { NUMBER | BIGINT } else { NUMBER };
    // Arithmetic gives a BigInt only from two BigInts.
    let arithmetic = || numeric(may_be_bigint(left) && may_be_bigint(right));
    match op {
        Op::Const(Constant::Number(_)) | Op::Unary(ToNumber | ToInt32 | ToUint32) => NUMBER,
        Op::Const(Constant::String(_)) | Op::Unary(TypeOf | AddEmptyString) => STRING,
        Op::Const(Constant::Bool(_)) | Op::Unary(Not) | Op::TypeOfIs(_) => BOOLEAN,
        Op::Const(Constant::Undefined | Constant::Null) => NULLISH,
        Op::Move => left,
        Op::Unary(ToPropertyKey) if left & OTHER == 0 => STRING,
        Op::Unary(Negate | BitNot | Increment | Decrement | ToNumeric) => {
            numeric(may_be_bigint(left))
        }
        Op::Binary(ShiftRightUnsigned, _) => NUMBER,
        Op::Binary(In | InstanceOf, _) => BOOLEAN,
        Op::Binary(operator, _) if operator.is_comparison() => BOOLEAN,
        Op::Binary(Add, _) if left == STRING || right == STRING => STRING,
        Op::Binary(Add, _) if (left | right) & (STRING | OTHER) != 0 => STRING | arithmetic(),
        Op::Binary(..) => arithmetic(),
        _ => ANY,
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
        Op::Binary(operator @ (Add | Subtract | Multiply | Divide), _) if both == NUMBER => {
            Some(Op::Binary(operator, Operands::Numbers))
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
