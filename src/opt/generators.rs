//! Turns a generator body into a state machine, for the VMs that cannot suspend a function.
//!
//! Those VMs call the body afresh for each `next`, `throw` and `return`, with the action and its
//! value as arguments. So the body jumps to where it left off, and keeps each register that is live
//! across a `yield` in an environment.

use super::{Context, Pass};
use crate::{
    error::Problem,
    ir::{
        BinaryOp, Builtin, Constant, Function, Inst, JumpTable, Keys, Label, Need, Op, Operands,
        Reg, Test,
    },
    strings::Interner,
};

pub const PASS: Pass = Pass { name: "generators", needs: &[Need::PlacedVariables], run };

/// The VM's number for this action. `next` is 0, and `return` is 2.
const THROW: u32 = 1;

/// The most slots that an environment has.
const MAX_SAVED: usize = 1 << 16;

// The state is `undefined` at first, and the number of a `yield` while suspended.
const RUNNING: Constant = Constant::Bool(true);
const FINISHED: Constant = Constant::Null;

fn run(function: &mut Function, context: &mut Context) {
    let Some([state_slot, frame_slot]) = function.generator_slots else { return };
    let is_yield = |&index: &usize| matches!(function.code[index].op, Op::Yield { .. });
    let yields: Vec<_> = (0..function.code.len()).filter(is_yield).collect();
    let saved = context.take_liveness(function).live_across(function, &yields);
    if saved.len() > MAX_SAVED {
        let message = "this generator keeps more than 65,536 values while it is suspended";
        context.problem = Some(Problem::limit(function.signature.at, message));
        return;
    }
    let mut slots = vec![None; function.register_count as usize];
    for (slot, register) in saved.iter().enumerate() {
        slots[register.index()] = Some(slot as u16);
    }
    let body = std::mem::take(&mut function.code);
    let [outer, frame, action, sent, result] = [(); 5].map(|()| function.new_register());
    let [suspend, finish, failed] = [(); 3].map(|()| function.new_label());
    let resume_points = yields.iter().map(|_| function.new_label()).collect();
    let mut machine = Machine {
        at: function.signature.at,
        function,
        interner: context.interner,
        slots,
        state_slot,
        frame_slot,
        outer,
        frame,
        action,
        sent,
        result,
        suspend,
        finish,
        failed,
        resume_points,
        yields_seen: 0,
    };
    machine.dispatch(saved.len() as u32);
    for inst in body {
        machine.translate(inst);
    }
    machine.exits();
}

struct Machine<'a> {
    function: &'a mut Function,
    interner: &'a Interner,
    at: u32,
    slots: Vec<Option<u16>>,
    state_slot: u16,
    frame_slot: u16,
    /// The environment that has those two slots.
    outer: Reg,
    /// The environment of the saved registers.
    frame: Reg,
    action: Reg,
    sent: Reg,
    /// The value for `suspend` or `finish` to return.
    result: Reg,
    suspend: Label,
    finish: Label,
    failed: Label,
    resume_points: Vec<Label>,
    yields_seen: usize,
}

impl Machine<'_> {
    /// Goes to where the generator left off, or falls through to the start of its body.
    fn dispatch(&mut self, slot_count: u32) {
        let [idle, not_suspended, over, start] = [(); 4].map(|()| self.function.new_label());
        let state = self.function.new_register();
        self.write(self.outer, Op::OuterEnvironment(0), &[]);
        self.write(self.action, Op::Param(1), &[]);
        self.write(self.sent, Op::Param(2), &[]);
        self.write(state, Op::LoadSlot { slot: self.state_slot, stable: false }, &[self.outer]);
        self.write(
            self.frame,
            Op::LoadSlot { slot: self.frame_slot, stable: false },
            &[self.outer],
        );
        self.jump_if_equals(state, RUNNING, false, idle);
        let message =
            self.constant(Constant::String(self.interner.intern(b"Generator is already running")));
        self.write(self.result, Op::CallBuiltin(Builtin::ThrowTypeError), &[message]);

        self.effect(Op::Label(idle), &[]);
        self.set_state(RUNNING);
        self.effect(Op::Handler(Some(self.failed)), &[]);
        if !self.resume_points.is_empty() {
            self.function.jump_tables.push(JumpTable {
                keys: Keys::Integers(0),
                cases: self.resume_points.clone(),
                default: not_suspended,
            });
            self.effect(Op::Switch(self.function.jump_tables.len() as u32 - 1), &[state]);
        }
        self.effect(Op::Label(not_suspended), &[]);
        self.effect(Op::Branch { test: Test::Truthy, when: true, to: over }, &[self.action]);
        self.effect(Op::Branch { test: Test::Undefined, when: true, to: start }, &[state]);
        self.write(self.sent, Op::Const(Constant::Undefined), &[]);

        // It has finished, or is told to before it starts.
        self.effect(Op::Label(over), &[]);
        self.write(self.result, Op::Move, &[self.sent]);
        self.jump_if_equals(self.action, Constant::number(THROW), false, self.finish);
        self.effect(Op::Throw, &[self.sent]);

        self.effect(Op::Label(start), &[]);
        if slot_count > 0 {
            self.write(self.frame, Op::RootEnvironment(slot_count), &[]);
            self.effect(
                Op::StoreSlot { slot: self.frame_slot, stable: false },
                &[self.outer, self.frame],
            );
        }
    }

    fn translate(&mut self, inst: Inst) {
        self.at = inst.at;
        for (register, slot) in self.saved(self.function.reads(&inst).iter().copied()) {
            self.write(register, Op::LoadSlot { slot, stable: false }, &[self.frame]);
        }
        match inst.op {
            Op::Nop => {}
            Op::Handler(None) => self.effect(Op::Handler(Some(self.failed)), &[]),
            Op::Yield { delegated } => self.yield_and_resume(inst, delegated),
            Op::Return => self.leave_through(self.finish, self.function.args(&inst)[0]),
            _ => self.function.code.push(inst),
        }
        for (register, slot) in self.saved(self.function.writes(&inst)) {
            self.effect(Op::StoreSlot { slot, stable: false }, &[self.frame, register]);
        }
    }

    fn saved(&self, registers: impl Iterator<Item = Reg>) -> Vec<(Reg, u16)> {
        registers.filter_map(|register| Some((register, self.slots[register.index()]?))).collect()
    }

    fn yield_and_resume(&mut self, inst: Inst, delegated: bool) {
        let (&[value, is_return], Some(received)) = (self.function.args(&inst), inst.dst) else {
            unreachable!("a yield has two arguments and a result");
        };
        self.set_state(Constant::number(self.yields_seen as u32));
        if delegated {
            self.effect(Op::Return, &[value])
        } else {
            self.leave_through(self.suspend, value)
        }

        let resumed = self.function.new_label();
        self.effect(Op::Label(self.resume_points[self.yields_seen]), &[]);
        self.yields_seen += 1;
        self.jump_if_equals(self.action, Constant::number(THROW), false, resumed);
        self.effect(Op::Throw, &[self.sent]);
        self.effect(Op::Label(resumed), &[]);
        self.write(received, Op::Move, &[self.sent]);
        // With `throw` ruled out, the action is truthy only for `return`.
        self.write(is_return, Op::Move, &[self.action]);
    }

    fn leave_through(&mut self, exit: Label, value: Reg) {
        self.write(self.result, Op::Move, &[value]);
        self.effect(Op::Jump(exit), &[]);
    }

    fn exits(&mut self) {
        self.effect(Op::Handler(None), &[]);
        if self.function.code.iter().any(|inst| inst.op == Op::Jump(self.suspend)) {
            self.effect(Op::Label(self.suspend), &[]);
            self.return_result(false);
        }
        self.effect(Op::Label(self.finish), &[]);
        self.set_state(FINISHED);
        self.return_result(true);

        self.effect(Op::Label(self.failed), &[]);
        self.write(self.result, Op::Catch, &[]);
        self.set_state(FINISHED);
        self.effect(Op::Throw, &[self.result]);
    }

    fn return_result(&mut self, done: bool) {
        let [value_key, done_key] =
            [&b"value"[..], b"done"].map(|key| Constant::String(self.interner.intern(key)));
        let (start, object) = (self.function.literals.len() as u32, self.function.new_register());
        self.function.literals.extend([value_key, done_key, Constant::Null, Constant::Bool(done)]);
        self.write(object, Op::ObjectFromBuffer { start, count: 2 }, &[]);
        self.effect(Op::DefineSlot(0), &[object, self.result]);
        self.effect(Op::Return, &[object]);
    }

    fn set_state(&mut self, state: Constant) {
        let value = self.constant(state);
        self.effect(Op::StoreSlot { slot: self.state_slot, stable: false }, &[self.outer, value]);
        if state == FINISHED {
            // Lets the collector have what the body held.
            self.effect(
                Op::StoreSlot { slot: self.frame_slot, stable: false },
                &[self.outer, value],
            );
        }
    }

    fn jump_if_equals(&mut self, value: Reg, constant: Constant, when: bool, to: Label) {
        let constant = self.constant(constant);
        let test = Test::Compare(BinaryOp::StrictEqual, Operands::Any);
        self.effect(Op::Branch { test, when, to }, &[value, constant]);
    }

    fn constant(&mut self, constant: Constant) -> Reg {
        let register = self.function.new_register();
        self.write(register, Op::Const(constant), &[]);
        register
    }

    fn write(&mut self, dst: Reg, op: Op, args: &[Reg]) {
        self.function.push(op, Some(dst), args, self.at);
    }

    fn effect(&mut self, op: Op, args: &[Reg]) {
        self.function.push(op, None, args, self.at);
    }
}
