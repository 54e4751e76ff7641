//! Puts a function's code in the place of a call to it. Each instruction keeps its place in the
//! source, so an error in it still points at its own line.

use smallvec::SmallVec;

use super::traits::loaded_constant;
use crate::{
    ir::{
        BinaryOp, Constant, Function, Inst, Label, Mode, Op, Operands, Reg, Test, UnaryOp,
        VariableId,
    },
    opt::summary::Value,
};

#[derive(Clone, Copy)]
pub struct Call {
    /// Of the `Call` or the `Construct`.
    pub index: usize,
    /// The callee's variable is known to be set, without a test at run time.
    pub is_initialized: bool,
    pub check: Check,
}

/// What must be true of the value that is called, for the callee's code to run.
#[derive(Clone, Copy, PartialEq)]
pub enum Check {
    None,
    /// `f(); var f = function () {}` must still throw.
    IsSet,
    /// Any other value is called as before.
    Equals(VariableId),
}

/// Replaces a caller's calls, in code order.
pub struct Splicer<'a> {
    caller: &'a mut Function,
    additions: Vec<(usize, Inst)>,
    /// The call that is being replaced, and the handler that it is under.
    index: usize,
    handler: Option<Label>,
}

impl<'a> Splicer<'a> {
    pub fn new(caller: &'a mut Function) -> Self {
        Self { caller, additions: Vec::new(), index: 0, handler: None }
    }

    /// A class makes its own `this`, and always returns an object. So of the three instructions for
    /// `new Point()`, those before and after the call have nothing to do.
    pub fn leave_this_to_class(&mut self, call: Call) {
        let [create, construct, select] =
            [call.index - 1, call.index, call.index + 1].map(|it| self.caller.code[it]);
        if let (Op::CreateThis, Op::SelectObject, Some(result)) =
            (create.op, select.op, construct.dst)
            && self.caller.args(&select)[1] == result
        {
            self.caller.code[call.index - 1].replace(Op::Const(Constant::Undefined), 0);
            self.caller.code[call.index + 1] =
                self.caller.instruction(Op::Move, select.dst, &[result], select.at);
        }
    }

    /// `values` is what each variable is known to hold.
    pub fn replace(&mut self, call: Call, mut callee: Function, values: &[Value]) {
        if callee.signature.strict != self.caller.signature.strict {
            keep_mode(&mut callee);
        }
        self.advance_to(call.index);
        let site = self.caller.code[call.index];
        self.caller.code[call.index].remove();
        let operands = SmallVec::<[Reg; 8]>::from_slice(self.caller.args(&site));
        let (function, arguments) = (operands[0], &operands[1..]);
        let end = self.caller.new_label();
        match call.check {
            Check::None => {}
            Check::IsSet => self.throw_unless_set(function, site.at),
            Check::Equals(witness) => self.call_unless_equal(site, witness, end),
        }
        // The caller's own code stays aside, or it would be copied to make room.
        let own_code = std::mem::take(&mut self.caller.code);
        self.caller.append(callee);
        let mut has_handlers = false;
        for mut inst in std::mem::replace(&mut self.caller.code, own_code) {
            let (dst, at) = (inst.dst, inst.at);
            match inst.op {
                Op::Param(index) if (index as usize) < arguments.len() => {
                    self.add(Op::Move, dst, &[arguments[index as usize]], at)
                }
                // `new` has just made it, so it is an object.
                Op::SloppyThis if site.op == Op::Construct => {
                    self.add(Op::Move, dst, &[arguments[0]], at)
                }
                Op::SloppyThis => {
                    self.add(Op::Unary(UnaryOp::ToSloppyThis), dst, &[arguments[0]], at)
                }
                Op::NewTarget if site.op == Op::Construct => {
                    self.add(Op::Move, dst, &[function], at)
                }
                Op::Param(_) | Op::NewTarget => {
                    self.add(Op::Const(Constant::Undefined), dst, &[], at)
                }
                Op::Return => {
                    self.add(Op::Move, site.dst, &[self.caller.args(&inst)[0]], at);
                    self.add(Op::Jump(end), None, &[], at);
                }
                Op::Handler(handler) => {
                    self.add(Op::Handler(handler.or(self.handler)), None, &[], at);
                    has_handlers = true;
                }
                op if let Some(constant) = loaded_constant(op, values) => {
                    self.add(Op::Const(constant), dst, &[], at)
                }
                // It was set before the callee was, but it may no longer move above that test.
                Op::LoadVariable { variable, .. } if !call.is_initialized => {
                    inst.op = Op::LoadVariable { variable, is_initialized: false };
                    self.additions.push((self.index, inst));
                }
                _ => self.additions.push((self.index, inst)),
            }
        }
        let jumps_to_end =
            |(index, inst): &(usize, Inst)| *index == call.index && inst.op == Op::Jump(end);
        self.additions.pop_if(|last| jumps_to_end(last));
        if has_handlers {
            self.add(Op::Handler(self.handler), None, &[], site.at);
        }
        // A label would end the stretch of code in which copies are seen through.
        let mut own = self.additions.iter().rev().take_while(|(index, _)| *index == call.index);
        if own.any(jumps_to_end) {
            self.add(Op::Label(end), None, &[], site.at);
        }
    }

    fn advance_to(&mut self, index: usize) {
        for inst in &self.caller.code[self.index..index] {
            if let Op::Handler(handler) = inst.op {
                self.handler = handler;
            }
        }
        self.index = index;
    }

    /// Calls `undefined`, so that the error is the VM's own.
    fn throw_unless_set(&mut self, function: Reg, at: u32) {
        let (is_set, undefined) = (self.caller.new_label(), self.caller.new_register());
        self.add(Op::Branch { test: Test::Truthy, when: true, to: is_set }, None, &[function], at);
        self.add(Op::Const(Constant::Undefined), Some(undefined), &[], at);
        let result = self.caller.new_register();
        self.add(Op::Call, Some(result), &[undefined, undefined], at);
        self.add(Op::Label(is_set), None, &[], at);
    }

    fn call_unless_equal(&mut self, site: Inst, variable: VariableId, end: Label) {
        let (is_equal, witness) = (self.caller.new_label(), self.caller.new_register());
        let (function, test) =
            (self.caller.args(&site)[0], Test::Compare(BinaryOp::StrictEqual, Operands::Any));
        self.add(Op::LoadVariable { variable, is_initialized: false }, Some(witness), &[], site.at);
        self.add(
            Op::Branch { test, when: true, to: is_equal },
            None,
            &[function, witness],
            site.at,
        );
        self.additions.push((self.index, site));
        self.add(Op::Jump(end), None, &[], site.at);
        self.add(Op::Label(is_equal), None, &[], site.at);
    }

    fn add(&mut self, op: Op, dst: Option<Reg>, args: &[Reg], at: u32) {
        self.additions.push((self.index, self.caller.instruction(op, dst, args, at)));
    }

    pub fn finish(self) {
        self.caller.has_inlined_code = true;
        self.caller.code.reserve_exact(self.additions.len());
        self.caller.insert(self.additions);
        self.caller.sweep();
    }
}

fn keep_mode(callee: &mut Function) {
    let own = if callee.signature.strict { Mode::Strict } else { Mode::Sloppy };
    for inst in &mut callee.code {
        if let Some(mode @ Mode::Own) = inst.op.mode_mut() {
            *mode = own;
        }
    }
}
