//! One walk down the dominator tree that folds constants, sees through copies, and reuses a value
//! that every path has computed already, as the global object in `print(a); print(b)`.

use std::{
    collections::hash_map::Entry,
    mem::{Discriminant, discriminant},
};

use rustc_hash::FxHashMap;

use super::{
    Context, Pass,
    fold::{case_for, fold, may_fold},
    recent_slots::{RecentSlots, Slot},
};
use crate::ir::{Block, Constant, Dominators, Function, Graph, Inst, Need, Op, Reg, UnaryOp};

pub const PASS: Pass = Pass { name: "values", needs: &[Need::PlacedVariables], run };

/// A value that was last wanted longer ago than this is loaded again, which bounds the registers
/// that reuse can tie up.
const MAX_REUSE_DISTANCE: u32 = 2000;

/// How many dominators up a value that nearly all code wants may move.
const MAX_RAISE: usize = 32;
/// The same for any other constant, and how often that may happen in a function that is not hot.
const MAX_EXTRA_RAISE: usize = 8;
const MAX_EXTRA_RAISES: u32 = 24;

fn run(function: &mut Function, context: &mut Context) {
    let graph = Graph::new(function);
    let dominators = Dominators::new(&graph);
    let facts = (0..).zip(function.write_counts()).map(|(register, writes)| Facts {
        is_fixed: writes <= 1,
        is_outer: false,
        same_as: Reg(register),
        valid_until: Validity::Always,
        constant_at: None,
        written_at: 0,
    });
    let room = (function.code.len() / 3).min(4096);
    let mut walk = Walk {
        facts: facts.collect(),
        available: FxHashMap::with_capacity_and_hasher(room, Default::default()),
        slots: RecentSlots::default(),
        dominators: &dominators,
        raised: Vec::new(),
        // Loading a value again is cheaper than saving it with a generator.
        can_raise: !function.can_suspend(),
        extra_raises_left: if function.is_hot { 0 } else { MAX_EXTRA_RAISES },
        block: Block::ENTRY,
        instruction: 0,
        now: 0,
        last_join: 0,
        last_yield: 0,
    };
    for &block in dominators.order() {
        if graph.predecessors(block) != [walk.block] || graph.handler(walk.block) == Some(block) {
            walk.last_join = walk.now + 1;
            walk.slots.clear();
        }
        walk.block = block;
        for index in graph.instructions(block) {
            walk.visit(function, index as u32, context);
        }
    }
    raise(function, &graph, walk.raised);
}

fn raise(function: &mut Function, graph: &Graph, mut raised: Vec<Raised>) {
    // An environment goes in front of what is loaded from it. Of two moves, the later one counts.
    raised.reverse();
    raised.sort_by_key(|it| {
        (!function.code[it.instruction as usize].args.range().is_empty(), it.instruction)
    });
    raised.dedup_by_key(|it| it.instruction);
    let mut additions = Vec::with_capacity(raised.len());
    for Raised { instruction, to } in raised {
        let code = graph.instructions(to);
        let last = function.code[code.clone()].last();
        let ends_in_jump = last.is_some_and(|last| function.targets(last.op).next().is_some());
        additions.push((code.end - usize::from(ends_in_jump), function.code[instruction as usize]));
        function.code[instruction as usize].remove();
    }
    function.insert(additions);
}

/// What is known of one register. Times count the instructions that the walk has visited.
#[derive(Clone, Copy)]
struct Facts {
    /// Only one instruction writes it, so what is learnt there holds wherever it is read.
    is_fixed: bool,
    /// It holds an environment of another function, whose stable slots were set before this call.
    is_outer: bool,
    same_as: Reg,
    valid_until: Validity,
    /// The `Const` instruction that wrote it last.
    constant_at: Option<u32>,
    written_at: u32,
}

#[derive(Clone, Copy, PartialEq)]
enum Validity {
    Always,
    /// A copy of a variable is good until the variable changes or paths join.
    NextChange,
}

/// An operation and its argument as plain numbers, which are quicker to hash and compare.
#[derive(PartialEq, Eq, Hash)]
struct Key {
    kind: Discriminant<Op>,
    detail: u64,
    argument: u32,
}

impl Key {
    /// `None` for an operation that is not known to give the same value each time.
    #[inline(always)]
    fn new(op: &Op, argument: Option<Reg>) -> Option<Self> {
        let of_register = argument.map_or(0, |it| it.0);
        // A constant has no argument, so its type takes that place.
        let (detail, argument) = match *op {
            Op::Const(Constant::Undefined) => (0, 0),
            Op::Const(Constant::Null) => (0, 1),
            Op::Const(Constant::Uninitialized) => (0, 2),
            Op::Const(Constant::Bool(value)) => (value.into(), 3),
            // Integers differ only in their high bits, and the hash is weak in those.
            Op::Const(Constant::Number(number)) => (number.get().to_bits().swap_bytes(), 4),
            Op::Const(Constant::String(string)) => (string.index() as u64, 5),
            Op::OuterEnvironment(levels) | Op::EnvironmentAbove(levels) => {
                (levels.into(), of_register)
            }
            Op::LoadSlot { slot, stable: true } => (slot.into(), of_register),
            Op::GlobalObject | Op::RuntimeEnvironment | Op::Unary(UnaryOp::CheckInitialized) => {
                (0, of_register)
            }
            _ => return None,
        };
        Some(Self { kind: discriminant(op), detail, argument })
    }
}

struct Available {
    register: Reg,
    instruction: u32,
    block: Block,
    last_wanted: u32,
}

/// An instruction that is to move up to the end of a block, so that two branches can share it.
struct Raised {
    instruction: u32,
    to: Block,
}

struct Walk<'a> {
    facts: Vec<Facts>,
    available: FxHashMap<Key, Available>,
    slots: RecentSlots,
    dominators: &'a Dominators,
    raised: Vec<Raised>,
    can_raise: bool,
    extra_raises_left: u32,
    block: Block,
    instruction: u32,
    now: u32,
    /// Since then, the walk has followed the only path there is.
    last_join: u32,
    last_yield: u32,
}

impl Walk<'_> {
    #[inline(always)]
    fn visit(&mut self, function: &mut Function, index: u32, context: &mut Context) {
        (self.instruction, self.now) = (index, self.now + 1);
        let mut has_constant = false;
        for arg in &mut function.operands[function.code[index as usize].args.read_only()] {
            *arg = self.original(*arg);
            has_constant |= self.facts[arg.index()].constant_at.is_some();
        }
        if has_constant {
            self.fold(function, index as usize, context);
        }
        let inst = &function.code[index as usize];
        if let Some(earlier) = self.learn(inst, function)
            && let Some(dst) = inst.dst
        {
            self.facts[dst.index()].same_as = earlier;
            return function.code[index as usize].remove();
        }
        function.for_each_write(inst, |register| {
            let facts = &mut self.facts[register.index()];
            facts.written_at = self.now;
            facts.constant_at = matches!(inst.op, Op::Const(_)).then_some(index);
        });
    }

    fn fold(&self, function: &mut Function, index: usize, context: &mut Context) {
        let inst = &function.code[index];
        if let Op::Switch(table) = inst.op
            && let Some(value) = self.constant(&function.code, function.args(inst)[0])
        {
            let to = case_for(value, &function.jump_tables[table as usize]);
            return function.code[index].replace(Op::Jump(to), 0);
        }
        if !may_fold(inst.op) {
            return;
        }
        let args = &mut function.operands[inst.args.range()];
        let constant = |arg: &Reg| self.constant(&function.code, *arg);
        let constants = [constant(&args[0]), args.get(1).and_then(constant)];
        if constants[0].is_some() || constants[1].is_some() {
            fold(&mut function.code[index], args, constants, context);
        }
    }

    #[inline(always)]
    fn original(&self, register: Reg) -> Reg {
        let Facts { same_as, valid_until, written_at, .. } = self.facts[register.index()];
        let is_stale =
            || written_at < self.last_join || written_at < self.facts[same_as.index()].written_at;
        if valid_until == Validity::NextChange && is_stale() { register } else { same_as }
    }

    #[inline]
    fn constant(&self, code: &[Inst], register: Reg) -> Option<Constant> {
        let Facts { is_fixed, constant_at, written_at, .. } = self.facts[register.index()];
        match code[constant_at? as usize].op {
            Op::Const(constant) if is_fixed || written_at >= self.last_join => Some(constant),
            _ => None,
        }
    }

    fn is_fixed(&self, register: Reg) -> bool {
        self.facts[register.index()].is_fixed
    }

    /// Notes what an instruction gives, and returns a register that has that already.
    #[inline(always)]
    fn learn(&mut self, inst: &Inst, function: &Function) -> Option<Reg> {
        // What can throw can also call a getter or a `valueOf`.
        if !self.slots.is_empty() && inst.op.can_throw() {
            self.slots.clear();
        }
        match inst.op {
            // Loading a value again is cheaper than saving it with the generator.
            Op::Yield { .. } => self.last_yield = self.now,
            Op::StoreSlot { slot, stable } => self.learn_store(function.args(inst), slot, stable),
            Op::LoadSlot { slot: index, stable: false } => {
                let (dst, environment) = (inst.dst?, function.args(inst)[0]);
                if self.is_fixed(dst) && self.is_fixed(environment) {
                    return self.slots.load(Slot { environment, index }, dst);
                }
            }
            Op::Move => return self.learn_copy(inst.dst?, function.args(inst)[0]),
            op if op.is_invariant() || matches!(op, Op::Unary(UnaryOp::CheckInitialized)) => {
                let (dst, arg) = (inst.dst?, function.args(inst).first().copied());
                if self.is_fixed(dst) && arg.is_none_or(|it| self.is_fixed(it)) {
                    return self.reuse_or_remember(&inst.op, arg, dst);
                }
            }
            _ => {}
        }
        None
    }

    fn learn_store(&mut self, args: &[Reg], index: u16, stable: bool) {
        let (environment, value) = (args[0], args[1]);
        self.slots.forget(index);
        if !self.is_fixed(environment) || !self.is_fixed(value) {
            return;
        }
        self.slots.remember(Slot { environment, index }, value);
        if let Some(key) = Key::new(&Op::LoadSlot { slot: index, stable }, Some(environment)) {
            self.available.insert(key, self.available_in(value));
        }
    }

    fn learn_copy(&mut self, dst: Reg, value: Reg) -> Option<Reg> {
        let (copy, variable) = match (self.is_fixed(dst), self.is_fixed(value)) {
            (true, true) => return Some(value),
            (true, false) => (dst, value),
            // In `a[++i]`, reading `i` instead of the sum lets the sum be written straight to `i`.
            (false, true) if self.facts[value.index()].written_at + 1 == self.now => (value, dst),
            (false, _) => return None,
        };
        let facts = &mut self.facts[copy.index()];
        (facts.same_as, facts.valid_until, facts.written_at) =
            (variable, Validity::NextChange, self.now);
        None
    }

    fn reuse_or_remember(&mut self, op: &Op, arg: Option<Reg>, dst: Reg) -> Option<Reg> {
        self.facts[dst.index()].is_outer = matches!(op, Op::OuterEnvironment(_));
        let fresh = self.available_in(dst);
        let value = match self.available.entry(Key::new(op, arg)?) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(unknown) => {
                unknown.insert(fresh);
                return None;
            }
        };
        let is_wanted_everywhere = matches!(
            op,
            Op::GlobalObject | Op::OuterEnvironment(_) | Op::Const(Constant::Undefined)
        );
        let is_constant = match (op, arg) {
            (Op::LoadSlot { .. }, Some(environment)) => self.facts[environment.index()].is_outer,
            _ => matches!(op, Op::Const(_)),
        };
        if value.last_wanted > self.last_yield
            && (is_wanted_everywhere || self.now - value.last_wanted <= MAX_REUSE_DISTANCE)
        {
            // Sharing with another branch saves bytes, but costs the paths that need neither.
            let steps = match self.can_raise {
                true if is_wanted_everywhere => MAX_RAISE,
                true if is_constant && self.extra_raises_left > 0 => MAX_EXTRA_RAISE,
                _ => 0,
            };
            let above =
                std::iter::successors(Some(value.block), |&it| Some(self.dominators.parent(it)));
            if let Some(common) =
                above.take(1 + steps).find(|&it| self.dominators.dominates(it, self.block))
            {
                if common != value.block {
                    self.raised.push(Raised { instruction: value.instruction, to: common });
                    self.extra_raises_left -= u32::from(!is_wanted_everywhere);
                }
                (value.block, value.last_wanted) = (common, self.now);
                return Some(value.register);
            }
        }
        *value = fresh;
        None
    }

    fn available_in(&self, register: Reg) -> Available {
        let Self { instruction, block, now, .. } = *self;
        Available { register, instruction, block, last_wanted: now }
    }
}
