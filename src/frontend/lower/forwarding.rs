//! `f.call(…)` and `f.apply(x, arguments)`. Where the VM can check that the method is still the
//! built-in one, `f` is called directly: no native frame, and no `arguments` object.

use swc_common::{BytePos, Spanned};
use swc_ecma_ast::{Expr, ExprOrSpread};

use super::{
    Lowering,
    builder::Registers,
    calls::{Arguments, Callable},
};
use crate::ir::{Builtin, JumpTable, Keys, Label, Op, Reg, Test};

/// As many as the short call instructions can name.
const MAX_PASSED_DIRECTLY: usize = 3;

impl<'a> Lowering<'a> {
    /// Lowers the rest of a call whose callee has been evaluated, if it is one of these two.
    pub fn forwarded_call(
        &mut self,
        callee: &Expr,
        method: Callable,
        arguments: &'a [ExprOrSpread],
    ) -> Option<Reg> {
        let (name, at) = (&callee.as_member()?.prop.as_ident()?.sym, callee.span().hi);
        let function = method.this.filter(|_| self.context.target.has_builtin_tests())?;
        match (name.as_str(), arguments) {
            ("call", _) => Some(self.function_call(function, method, arguments, at)),
            ("apply", [this, list]) if this.spread.or(list.spread).is_none() => {
                let lazy = self.lazy_arguments(&list.expr)?;
                let this = self.expression(&this.expr);
                self.locate(at);
                Some(self.apply_arguments(function, method, this, lazy))
            }
            _ => None,
        }
    }

    fn jump_unless_builtin(&mut self, method: Callable, builtin: Builtin, to: Label) {
        self.effect(
            Op::Branch { test: Test::Builtin(builtin), when: false, to },
            &[method.function],
        );
    }

    fn function_call(
        &mut self,
        function: Reg,
        method: Callable,
        arguments: &'a [ExprOrSpread],
        at: BytePos,
    ) -> Reg {
        let arguments = self.arguments(arguments);
        self.locate(at);
        let Arguments::Listed(list) = arguments else { return self.invoke(method, arguments) };
        self.either(
            |this, replaced| {
                this.jump_unless_builtin(method, Builtin::FunctionPrototypeCall, replaced);
                match list.split_first() {
                    Some((&receiver, rest)) => this.call_with(function, receiver, rest),
                    None => {
                        let receiver = this.undefined();
                        this.call_with(function, receiver, &[])
                    }
                }
            },
            |this| this.call_with(method.function, function, &list),
        )
    }

    fn apply_arguments(
        &mut self,
        function: Reg,
        method: Callable,
        receiver: Reg,
        arguments: Reg,
    ) -> Reg {
        self.either(
            |this, slow| {
                this.jump_unless_builtin(method, Builtin::FunctionPrototypeApply, slow);
                // Once the object exists, it may have been changed.
                this.jump_if(arguments, true, slow);
                if this.context.options.optimize {
                    this.pass_few_arguments_directly(function, receiver, arguments)
                } else {
                    this.pass_own_arguments(function, receiver)
                }
            },
            |this| {
                this.reify_arguments(arguments);
                this.call_with(method.function, function, &[receiver, arguments])
            },
        )
    }

    fn pass_own_arguments(&mut self, function: Reg, receiver: Reg) -> Reg {
        let new_target = self.undefined();
        self.builtin(Builtin::ApplyArguments, &[function, receiver, new_target])
    }

    /// That built-in starts the interpreter afresh, which a plain call does not.
    fn pass_few_arguments_directly(&mut self, function: Reg, receiver: Reg, arguments: Reg) -> Reg {
        let count = self.value(Op::ArgumentsLength, &[arguments]);
        let cases = [(); MAX_PASSED_DIRECTLY + 1].map(|()| self.label());
        let (default, result) = (self.label(), self.function.new_register());
        let table = JumpTable { keys: Keys::Integers(0), cases: cases.into(), default };
        self.function.jump_tables.push(table);
        self.effect(Op::Switch(self.function.jump_tables.len() as u32 - 1), &[count]);
        self.skippable(|this, end| {
            for (count, case) in (0..).zip(cases) {
                this.place(case);
                let mut list = Registers::new();
                for index in 1..=count {
                    list.push(this.value(Op::Param(index), &[]));
                }
                let value = this.call_with(function, receiver, &list);
                this.copy_to(result, value);
                this.jump(end);
            }
            this.place(default);
            let value = this.pass_own_arguments(function, receiver);
            this.copy_to(result, value);
        });
        result
    }
}
