//! Generators and async functions. Both are a function that binds the parameters, and a body that
//! can be suspended. `await` is a `yield` to a driver, which resumes the body when the promise settles.

use swc_ecma_ast::{AwaitExpr, YieldExpr};

use super::Lowering;
use crate::{
    frontend::runtime::{CALLEE_KEY, Helper},
    ir::{Builtin, Constant, Label, Op, Reg},
};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Suspension {
    Generator,
    Async,
    /// Its driver gets `[promise]` for an `await`, and `[value, true]` for a `yield`.
    AsyncGenerator,
}

/// What a generator is resumed with, and whether that is by `return()`.
struct Resumption {
    received: Reg,
    is_return: Reg,
}

/// The registers of a `yield*`.
#[derive(Clone, Copy)]
struct Delegation {
    iterator: Reg,
    /// The method to pass on: `"throw"`, `"return"`, or `undefined` for `next`.
    action: Reg,
    sent: Reg,
}

impl<'a> Lowering<'a> {
    /// The whole of an async function: hands its generator form to the VM's driver.
    pub fn spawn_async(&mut self, generator: Reg) {
        let this = self.value(Op::Param(0), &[]);
        let arguments = self.undefined();
        self.effect(Op::ReifyArguments, &[arguments]);
        if self.needs_true_callee() {
            let callee = self.get(arguments, "callee");
            let key = self.string(CALLEE_KEY);
            self.effect(Op::DefineByVal { enumerable: false }, &[generator, callee, key]);
        }
        let spawn = self.value(Op::BuiltinClosure(Builtin::SpawnAsync), &[]);
        let promise = self.call_function(spawn, &[generator, this, arguments]);
        self.effect(Op::Return, &[promise]);
    }

    fn suspend(&mut self, value: Reg, delegated: bool) -> Resumption {
        if delegated && self.context.target.has_native_generators() {
            self.builtin(Builtin::GeneratorSetDelegated, &[]);
        }
        let is_return = self.function.new_register();
        let received = self.value(Op::Yield { delegated }, &[value, is_return]);
        Resumption { received, is_return }
    }

    fn is_async_generator(&self) -> bool {
        self.suspension == Some(Suspension::AsyncGenerator)
    }

    pub fn await_expression(&mut self, expression: &'a AwaitExpr) -> Reg {
        let promise = self.expression(&expression.arg);
        self.locate(expression.span.lo);
        self.await_value(promise)
    }

    pub fn await_value(&mut self, promise: Reg) -> Reg {
        let request = if self.is_async_generator() { self.array_of(&[promise]) } else { promise };
        self.suspend(request, false).received
    }

    /// An async generator awaits what it yields and what it returns.
    pub fn await_in_async_generator(&mut self, value: Reg) -> Reg {
        if self.is_async_generator() { self.await_value(value) } else { value }
    }

    fn yield_value(&mut self, value: Reg) -> Resumption {
        if !self.is_async_generator() {
            return self.suspend(value, false);
        }
        let is_yield = self.constant(Constant::Bool(true));
        let request = self.array_of(&[value, is_yield]);
        self.suspend(request, false)
    }

    pub fn yield_expression(&mut self, expression: &'a YieldExpr) -> Reg {
        let operand = match &expression.arg {
            Some(operand) => self.expression(operand),
            None => self.undefined(),
        };
        self.locate(expression.span.lo);
        if expression.delegate {
            return self.delegate(operand);
        }
        let value = self.await_in_async_generator(operand);
        let Resumption { received, is_return } = self.yield_value(value);
        self.skippable(|this, end| {
            this.jump_if(is_return, false, end);
            let value = this.await_in_async_generator(received);
            this.return_value(Some(value));
        });
        received
    }

    /// `yield*`: passes each `next`, `throw` and `return` on to another iterator until it is done.
    /// The calls are made here, so that each level of `yield*` takes no more of the stack than it must.
    fn delegate(&mut self, iterable: Reg) -> Reg {
        let iterator = self.delegate_iterator(iterable);
        let next = self.get(iterator, "next");
        let action = self.undefined();
        let sent = self.undefined();
        let delegation = Delegation { iterator, action, sent };
        let lacks_method = self.label();
        let done = self.label();

        let start = self.loop_start();
        let method = self.copy(next);
        self.skippable(|this, end| {
            this.jump_if_undefined(action, end);
            this.write(method, Op::CallBuiltin(Builtin::GetMethod), &[iterator, action]);
            this.jump_if_undefined(method, lacks_method);
        });
        let result = self.call_with(method, iterator, &[sent]);
        let result = self.await_in_async_generator(result);
        self.jump_if_done(result, done);
        self.pass_result_out(result, delegation);
        self.jump(start);

        self.place(lacks_method);
        self.finish_without_method(delegation);

        self.place(done);
        let value = self.get(result, "value");
        self.skippable(|this, end| {
            this.jump_unless_returning(delegation, end);
            this.return_value(Some(value));
        });
        value
    }

    fn delegate_iterator(&mut self, iterable: Reg) -> Reg {
        if self.is_async_generator() {
            return self.call_helper(Helper::AsyncIterator, &[iterable]);
        }
        let symbol = self.helper(Helper::IteratorSymbol);
        let method = self.value(Op::GetByVal, &[iterable, symbol]);
        let iterator = self.call_with(method, iterable, &[]);
        self.ensure_object(iterator, "iterator is not an object");
        iterator
    }

    fn jump_unless_returning(&mut self, delegation: Delegation, to: Label) {
        self.jump_if_equals(delegation.action, Constant::String(self.intern("return")), false, to);
    }

    /// An iterator may lack `return`. One that lacks `throw` is closed, and is an error.
    fn finish_without_method(&mut self, delegation: Delegation) {
        self.skippable(|this, throwing| {
            this.jump_unless_returning(delegation, throwing);
            let value = this.await_in_async_generator(delegation.sent);
            this.return_value(Some(value));
        });
        self.close_iterator(delegation.iterator, self.is_async_generator());
        let never = self.throw_type_error("The iterator has no 'throw' method");
        self.effect(Op::Throw, &[never]);
    }

    /// Yields an inner iterator's result, and notes how and with what this generator is resumed.
    fn pass_result_out(&mut self, result: Reg, delegation: Delegation) {
        let value = if self.is_async_generator() { Some(self.get(result, "value")) } else { None };
        let resumed_by = |this: &mut Self, action: Option<&str>, received: Reg| {
            let action = action.map_or(Constant::Undefined, |it| Constant::String(this.intern(it)));
            this.write(delegation.action, Op::Const(action), &[]);
            this.copy_to(delegation.sent, received);
        };
        let yield_result = |this: &mut Self| {
            let Resumption { received, is_return } = match value {
                Some(value) => this.yield_value(value),
                None => this.suspend(result, true),
            };
            resumed_by(this, None, received);
            this.skippable(|this, end| {
                this.jump_if(is_return, false, end);
                let awaited = this.await_in_async_generator(received);
                resumed_by(this, Some("return"), awaited);
            });
        };
        self.catching(yield_result, |this, exception| resumed_by(this, Some("throw"), exception));
    }
}
