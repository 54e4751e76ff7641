//! Finds which types each register can hold, and picks the instructions that skip the VM's checks.
//! In `for (let i = 0; i < 9; i++) sum += i * i`, all but the sum is known to be a number.

use super::{
    Context, Pass,
    type_sets::{ANY, BIGINT, BOOLEAN, NOT_ON_HEAP, NUMBER, STRING, Types, is_only, result_of},
};
use crate::ir::{BinaryOp, Builtin, Function, Inst, Op, Operands, Reg, Test, UnaryOp};

pub const PASS: Pass = Pass { name: "types", needs: &[], run };

/// Each round carries what it learns back around one more loop. Real code needs two or three.
const MAX_ROUNDS: usize = 8;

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

/// It changes no instruction's place or registers, so the liveness still holds.
fn run(function: &mut Function, context: &mut Context) {
    if !function.code.iter().any(|inst| has_quicker_form(inst.op)) {
        return;
    }
    let registers = vec![Knowledge::default(); function.register_count as usize];
    let mut inference = Inference { registers, stretch: 0, is_settled: false };
    let has_string_add = context.options.target.has_string_add();
    let (mut changes, mut harmless) = (Vec::new(), Vec::new());
    for round in 0.. {
        if round == MAX_ROUNDS {
            for register in &mut inference.registers {
                register.ever = ANY;
            }
        }
        (inference.stretch, inference.is_settled) = (inference.stretch + 1, true);
        changes.clear();
        harmless.clear();
        for (index, inst) in function.code.iter().enumerate() {
            let types = inference.step(inst, function);
            if types != [ANY; 2] {
                changes.extend(quicker_form(inst.op, types, has_string_add).map(|op| (index, op)));
                if context.is_hot && is_harmless(inst.op, types) {
                    harmless.push(index);
                }
            }
        }
        // With no way back, no write can reach a read that the walk has passed.
        if inference.is_settled || !function.may_loop {
            break;
        }
    }
    for (index, op) in changes {
        context.pure_arithmetic += u32::from(op.is_pure_arithmetic());
        function.code[index].op = op;
    }
    if !harmless.is_empty() {
        remove_unread(function, harmless);
    }
}

/// Whether an operation that could call a `valueOf` cannot do so with these types.
fn is_harmless(op: Op, [left, right]: [Types; 2]) -> bool {
    use {BinaryOp::*, UnaryOp::*};
    match op {
        Op::Unary(Negate | BitNot | ToInt32 | ToUint32) => is_only(left, NOT_ON_HEAP),
        Op::Binary(Less | LessEqual | Greater | GreaterEqual, _) => {
            is_only(left | right, NOT_ON_HEAP)
        }
        _ => false,
    }
}

/// As `i < size` is, once an empty `assert(i < size)` has been inlined.
fn remove_unread(function: &mut Function, candidates: Vec<usize>) {
    let reads = function.read_counts();
    for index in candidates {
        if function.code[index].dst.is_some_and(|dst| reads[dst.index()] == 0) {
            function.code[index].remove();
        }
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
            Op::Param(_)
            | Op::LoadSlot { .. }
            | Op::Unary(UnaryOp::CheckInitialized)
            | Op::Call => {
                let known = inst.dst.and_then(|dst| function.register_types.get(dst.index()));
                result = known.copied().unwrap_or(ANY);
            }
            Op::Move
            | Op::Unary(_)
            | Op::Binary(..)
            | Op::Branch { .. }
            | Op::StoreSlot { .. }
            | Op::CallBuiltin(Builtin::ExponentiationOperator) => {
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
        Op::Binary(operator, _) if operator.is_arithmetic() && is_only(both, NOT_ON_HEAP) => {
            let operands = if both == NUMBER { Operands::Numbers } else { Operands::Scalars };
            Some(Op::Binary(operator, operands))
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
