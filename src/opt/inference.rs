//! Finds which types each register can hold. In `for (let i = 0; i < 9; i++) sum += i * i`, all but
//! the sum is known to be a number.

use super::type_sets::{ANY, Types, is_only, result_of};
use crate::ir::{Builtin, Function, Inst, Op, Reg, UnaryOp};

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

/// The index of each instruction that has an argument of which something is known, with the types
/// of its first two.
pub fn known_arguments(function: &Function) -> Vec<(usize, [Types; 2])> {
    let registers = vec![Knowledge::default(); function.register_count as usize];
    let mut inference = Inference { registers, stretch: 0, is_settled: false };
    let mut known = Vec::with_capacity(function.code.len() / 4);
    for round in 0.. {
        if round == MAX_ROUNDS {
            for register in &mut inference.registers {
                register.ever = ANY;
            }
        }
        (inference.stretch, inference.is_settled) = (inference.stretch + 1, true);
        known.clear();
        for (index, inst) in function.code.iter().enumerate() {
            let types = inference.step(inst, function);
            if types != [ANY; 2] {
                known.push((index, types));
            }
        }
        // With no way back, no write can reach a read that the walk has passed.
        if inference.is_settled || !function.may_loop {
            break;
        }
    }
    known
}

impl Inference {
    /// Returns the types of the instruction's first two arguments, where they matter.
    #[inline(always)]
    fn step(&mut self, inst: &Inst, function: &Function) -> [Types; 2] {
        let (mut types, mut result) = ([ANY; 2], ANY);
        match inst.op {
            Op::Label(_) => self.stretch += 1,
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
            | Op::TypeOfIs(_)
            | Op::Branch { .. }
            | Op::StoreSlot { .. }
            | Op::CallBuiltin(Builtin::ExponentiationOperator) => {
                for (types, &arg) in types.iter_mut().zip(function.args(inst)) {
                    *types = self.read(arg);
                }
                result = result_of(inst.op, types);
            }
            Op::Const(_)
            | Op::Closure(..)
            | Op::RegExp(_)
            | Op::NewObject
            | Op::ObjectFromBuffer { .. }
            | Op::NewArray { .. }
            | Op::ArrayFromBuffer { .. } => result = result_of(inst.op, types),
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
