//! Generators and async functions. Both are a function that binds the parameters, and a body that
//! can be suspended. `await` is a `yield` to a driver, which resumes the body when the promise settles.

use swc_ecma_ast::{AwaitExpr, YieldExpr};

use super::Lowering;
use crate::{
    frontend::runtime::Helper,
    ir::{Builtin, Constant, FunctionId, FunctionKind, Op, Reg},
};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Suspension {
    Generator,
    Async,
    /// Its driver gets `[promise]` for an `await`, and `[value, true]` for a `yield`.
    AsyncGenerator,
}

/// How a delegating generator was resumed, as the `Delegate` helper counts.
const NEXT: u32 = 0;
const THROW: u32 = 1;
const RETURN: u32 = 2;

impl<'a> Lowering<'a> {
    /// The whole of an async function: hands its generator form to the VM's driver.
    pub fn spawn_async(&mut self, generator: FunctionId) {
        let closure = self.value(Op::Closure(generator, FunctionKind::Generator), &[]);
        let (this, arguments) = (self.value(Op::Param(0), &[]), self.undefined());
        self.effect(Op::ReifyArguments, &[arguments]);
        let spawn = self.value(Op::BuiltinClosure(Builtin::SpawnAsync), &[]);
        let promise = self.call_function(spawn, &[closure, this, arguments]);
        self.effect(Op::Return, &[promise]);
    }

    /// Returns what the generator is resumed with, and whether that was by `return()`.
    fn suspend(&mut self, value: Reg, delegated: bool) -> (Reg, Reg) {
        if delegated && self.context.target.has_native_generators() {
            self.builtin(Builtin::GeneratorSetDelegated, &[]);
        }
        let is_return = self.function.new_register();
        (self.value(Op::Yield { delegated }, &[value, is_return]), is_return)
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
        self.suspend(request, false).0
    }

    /// An async generator awaits what it yields and what it returns.
    pub fn await_in_async_generator(&mut self, value: Reg) -> Reg {
        if self.is_async_generator() { self.await_value(value) } else { value }
    }

    fn yield_value(&mut self, value: Reg) -> (Reg, Reg) {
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
        let (received, is_return) = self.yield_value(value);
        self.skippable(|this, end| {
            this.jump_if(is_return, false, end);
            let value = this.await_in_async_generator(received);
            this.return_value(Some(value));
        });
        received
    }

    /// `yield*`: passes each `next`, `throw` and `return` on to another iterator until it is done.
    fn delegate(&mut self, iterable: Reg) -> Reg {
        let is_async = self.is_async_generator();
        let source =
            if is_async { self.call_helper(Helper::AsyncIterator, &[iterable]) } else { iterable };
        let is_async = self.constant(Constant::Bool(is_async));
        let forward = self.call_helper(Helper::Delegate, &[source, is_async]);
        let (action, sent, start) = (self.number(NEXT), self.undefined(), self.label());
        let result = self.skippable(|this, done| {
            this.place(start);
            let result = this.call_function(forward, &[action, sent]);
            let result = this.await_in_async_generator(result);
            this.jump_if_done(result, done);
            this.pass_result_out(result, action, sent);
            this.jump(start);
            result
        });
        let value = self.get(result, "value");
        self.skippable(|this, end| {
            this.jump_if_equals(action, Constant::number(RETURN), false, end);
            this.return_value(Some(value));
        });
        value
    }

    /// Yields an inner iterator's result, and notes how and with what this generator is resumed.
    fn pass_result_out(&mut self, result: Reg, action: Reg, sent: Reg) {
        let value = self.is_async_generator().then(|| self.get(result, "value"));
        let resumed_by = |this: &mut Self, how: u32, received: Reg| {
            this.write(action, Op::Const(Constant::number(how)), &[]);
            this.copy_to(sent, received);
        };
        let yield_result = |this: &mut Self| {
            let (received, is_return) = match value {
                Some(value) => this.yield_value(value),
                None => this.suspend(result, true),
            };
            resumed_by(this, NEXT, received);
            this.skippable(|this, end| {
                this.jump_if(is_return, false, end);
                let awaited = this.await_in_async_generator(received);
                resumed_by(this, RETURN, awaited);
            });
        };
        self.catching(yield_result, |this, exception| resumed_by(this, THROW, exception));
    }
}
