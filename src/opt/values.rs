//! One forward walk that folds constants, sees through copies, and reuses a value where an earlier
//! instruction on every path has computed it.
//!
//! It needs no dominator tree. Lowered code jumps backwards only to the top of a loop, so the values
//! in hand form a stack, and a label cuts it back to what every jump to that label had.

use rustc_hash::FxHashMap;

use super::fold;
use crate::ir::{Constant, Function, Inst, Op, Reg, UnaryOp};

/// A value that was last wanted longer ago than this is loaded again, which bounds the registers
/// that reuse can tie up.
const MAX_REUSE_DISTANCE: u32 = 160;

pub fn reuse_values(function: &mut Function) {
    let facts = (0..).zip(function.write_counts()).map(|(register, writes)| Facts {
        is_fixed: writes <= 1,
        same_as: Reg(register),
        valid_until: Validity::Always,
        constant_at: None,
        written_at: 0,
    });
    let mut pass = Pass {
        facts: facts.collect(),
        available: FxHashMap::with_capacity_and_hasher(
            (function.code.len() / 4).min(1024),
            Default::default(),
        ),
        dominating: Vec::new(),
        cut_at: vec![u32::MAX; function.label_count as usize],
        last_label: 0,
    };
    for index in 0..function.code.len() as u32 {
        pass.visit(function, index);
    }
}

/// What is known of one register.
#[derive(Clone, Copy)]
struct Facts {
    /// Only one instruction writes it, so what is learnt there holds wherever it is read.
    is_fixed: bool,
    same_as: Reg,
    valid_until: Validity,
    /// The `Const` instruction that gives its value.
    constant_at: Option<u32>,
    written_at: u32,
}

#[derive(Clone, Copy, PartialEq)]
enum Validity {
    Always,
    /// A copy of a variable is good until the variable changes or paths join.
    NextChange,
}

struct Available {
    register: Reg,
    /// The instruction that computed it, which is at `depth` in the stack for as long as it counts.
    instruction: u32,
    depth: u32,
    last_wanted: u32,
}

struct Pass {
    facts: Vec<Facts>,
    available: FxHashMap<(Op, Option<Reg>), Available>,
    /// The instructions with a reusable value that run before this point on every path.
    dominating: Vec<u32>,
    /// For each label, the first instruction that some jump to it did not pass through.
    cut_at: Vec<u32>,
    last_label: u32,
}

impl Pass {
    fn visit(&mut self, function: &mut Function, index: u32) {
        let mut inst = function.code[index as usize];
        let args = &mut function.operands[inst.args.range()];
        let read_only = args.len() - inst.op.written_args();
        args[..read_only].iter_mut().for_each(|arg| *arg = self.original(*arg));
        if (1..=2).contains(&args.len()) {
            let constant = |arg: &Reg| self.constant(&function.code, *arg);
            let constants = [constant(&args[0]), args.get(1).and_then(constant)];
            fold::fold(&mut inst, args, constants);
        }
        self.follow_control(function, inst.op, index);
        if self.is_redundant(inst, function.args(&inst), index) {
            inst.remove();
        }
        function.for_each_write(&inst, |register| self.facts[register.index()].written_at = index);
        function.code[index as usize] = inst;
    }

    fn original(&self, register: Reg) -> Reg {
        let Facts { same_as, valid_until, written_at, .. } = self.facts[register.index()];
        let is_stale =
            || written_at < self.last_label || written_at < self.facts[same_as.index()].written_at;
        if valid_until == Validity::NextChange && is_stale() { register } else { same_as }
    }

    fn constant(&self, code: &[Inst], register: Reg) -> Option<Constant> {
        match code[self.facts[register.index()].constant_at? as usize].op {
            Op::Const(constant) => Some(constant),
            _ => None,
        }
    }

    fn is_fixed(&self, register: Reg) -> bool {
        self.facts[register.index()].is_fixed
    }

    fn follow_control(&mut self, function: &Function, op: Op, index: u32) {
        let passed = self.dominating.last().map_or(0, |last| last + 1);
        let mut jump_to = |label: crate::ir::Label| {
            self.cut_at[label.index()] = passed.min(self.cut_at[label.index()])
        };
        match op {
            Op::Handler(Some(handler)) => jump_to(handler),
            Op::Label(label) => {
                while self.dominating.pop_if(|last| *last >= self.cut_at[label.index()]).is_some() {
                }
                self.last_label = index;
            }
            // Loading a value again is cheaper than saving it with the generator.
            Op::Yield { .. } => self.dominating.clear(),
            _ => function.for_each_target(op, jump_to),
        }
    }

    /// Learns what an instruction gives, and tells whether another register has that already.
    fn is_redundant(&mut self, inst: Inst, args: &[Reg], index: u32) -> bool {
        if let (Op::StoreSlot { slot, stable: true }, &[environment, value]) = (inst.op, args)
            && self.is_fixed(environment)
            && self.is_fixed(value)
        {
            self.remember((Op::LoadSlot { slot, stable: true }, Some(environment)), value, index);
        }
        // In `a[++i]`, reading `i` instead of the sum lets the sum be written straight to `i`.
        if let (Op::Move, Some(variable), &[value]) = (inst.op, inst.dst, args)
            && !self.is_fixed(variable)
            && self.is_fixed(value)
            && self.facts[value.index()].written_at + 1 == index
        {
            let facts = &mut self.facts[value.index()];
            (facts.same_as, facts.valid_until, facts.written_at) =
                (variable, Validity::NextChange, index);
        }
        let Some(dst) = inst.dst.filter(|&dst| self.is_fixed(dst)) else { return false };
        let has_fixed_args = || args.iter().all(|&arg| self.is_fixed(arg));
        let earlier = match inst.op {
            Op::Move if has_fixed_args() => Some(args[0]),
            Op::Move => {
                let facts = &mut self.facts[dst.index()];
                (facts.same_as, facts.valid_until) = (args[0], Validity::NextChange);
                None
            }
            op if (op.is_invariant() || op == Op::Unary(UnaryOp::CheckInitialized))
                && has_fixed_args() =>
            {
                self.facts[dst.index()].constant_at = matches!(op, Op::Const(_)).then_some(index);
                self.reuse_or_remember((op, args.first().copied()), dst, index)
            }
            _ => None,
        };
        earlier.inspect(|&earlier| self.facts[dst.index()].same_as = earlier).is_some()
    }

    fn reuse_or_remember(&mut self, key: (Op, Option<Reg>), dst: Reg, index: u32) -> Option<Reg> {
        let is_wanted_everywhere = matches!(
            key.0,
            Op::GlobalObject
                | Op::OuterEnvironment(_)
                | Op::RuntimeEnvironment
                | Op::Const(Constant::Undefined)
        );
        if let Some(value) = self.available.get_mut(&key)
            && self.dominating.get(value.depth as usize) == Some(&value.instruction)
            && (is_wanted_everywhere || index - value.last_wanted <= MAX_REUSE_DISTANCE)
        {
            value.last_wanted = index;
            return Some(value.register);
        }
        self.remember(key, dst, index);
        None
    }

    fn remember(&mut self, key: (Op, Option<Reg>), register: Reg, instruction: u32) {
        let depth = self.dominating.len() as u32;
        self.dominating.push(instruction);
        self.available
            .insert(key, Available { register, instruction, depth, last_wanted: instruction });
    }
}
