//! Calls, `new`, `super(…)` and optional chains.

use swc_common::{BytePos, Spanned};
use swc_ecma_ast::{CallExpr, Callee, Expr, ExprOrSpread, NewExpr, OptChainBase, OptChainExpr};

use super::{Lowering, builder::Registers, places::Place};
use crate::{
    Warning,
    frontend::{runtime::Helper, syntax},
    ir::{Builtin, Constant, Label, Op, Reg},
};

/// A call instruction counts its arguments, with `this`, in one byte.
const MAX_LISTED_ARGUMENTS: usize = 254;

pub enum Arguments {
    Listed(Registers),
    /// In an array, since they are spread or too many.
    Gathered(Reg),
}

/// A function, and the object that it was read from.
#[derive(Clone, Copy)]
pub struct Callable {
    pub function: Reg,
    pub this: Option<Reg>,
}

impl<'a> Lowering<'a> {
    pub fn call(&mut self, call: &'a CallExpr) -> Reg {
        let callee = match &call.callee {
            Callee::Expr(callee) => callee,
            Callee::Super(_) => {
                return self.super_call(syntax::offset(call.span.lo), Some(&call.args));
            }
            Callee::Import(_) => return self.dynamic_import(call),
        };
        if let Some(result) = self.intrinsic_call(callee, &call.args) {
            return result;
        }
        if self.may_remove_arguments(callee, &call.args) {
            return self.noticing_removed_arguments(|this| this.ordinary_call(callee, &call.args));
        }
        self.ordinary_call(callee, &call.args)
    }

    fn ordinary_call(&mut self, callee: &'a Expr, arguments: &'a [ExprOrSpread]) -> Reg {
        let mut callable = self.callable(callee);
        let name = callee.unwrap_parens().as_ident();
        if name.is_some_and(|it| it.sym == "eval" && self.declared(it).is_none()) {
            callable.function = self.direct_eval(callable.function);
        }
        match self.forwarded_call(callee, callable, arguments) {
            Some(result) => result,
            None => self.call_with_syntax(callable, arguments, callee.span().hi),
        }
    }

    fn call_with_syntax(
        &mut self,
        callable: Callable,
        arguments: &'a [ExprOrSpread],
        at: BytePos,
    ) -> Reg {
        let arguments = self.arguments(arguments);
        self.locate(at);
        self.invoke(callable, arguments)
    }

    pub fn invoke(&mut self, callable: Callable, arguments: Arguments) -> Reg {
        let this = match callable.this {
            Some(this) => this,
            None => self.no_receiver(),
        };
        match arguments {
            Arguments::Listed(list) => self.call_with(callable.function, this, &list),
            Arguments::Gathered(array) => {
                self.builtin(Builtin::Apply, &[callable.function, array, this])
            }
        }
    }

    pub fn callable(&mut self, callee: &'a Expr) -> Callable {
        if let Some(member) = callee.as_member()
            && let Some(function) = self.intrinsic_value(member)
        {
            return Callable { function, this: None };
        }
        match callee.unwrap_parens() {
            Expr::Member(member) if let Some(method) = self.string_method(member) => method,
            Expr::Ident(_) | Expr::Member(_) | Expr::SuperProp(_) => {
                let place = syntax::descend(|| self.place_of(callee));
                self.callable_at(place)
            }
            Expr::OptChain(chain) => self.parenthesized_chain(chain),
            other => Callable { function: self.expression(other), this: None },
        }
    }

    fn callable_at(&mut self, place: Place<'a>) -> Callable {
        let this = match place {
            Place::Property { object, .. }
            | Place::With(_, object)
            | Place::Super { this: object, .. } => Some(object),
            Place::Variable(_) | Place::Invalid => None,
        };
        Callable { function: self.read(place), this }
    }

    pub fn arguments(&mut self, arguments: &'a [ExprOrSpread]) -> Arguments {
        if can_be_listed(arguments) {
            Arguments::Listed(self.listed_arguments(arguments))
        } else {
            Arguments::Gathered(self.array(arguments.iter().map(Some)))
        }
    }

    pub fn listed_arguments(&mut self, arguments: &'a [ExprOrSpread]) -> Registers {
        let mut values = Registers::new();
        for argument in arguments {
            values.push(self.expression(&argument.expr));
        }
        values
    }

    /// Passes values that have been evaluated already.
    pub fn arguments_of(&mut self, values: Registers) -> Arguments {
        if values.len() > MAX_LISTED_ARGUMENTS {
            Arguments::Gathered(self.array_of(&values))
        } else {
            Arguments::Listed(values)
        }
    }

    fn direct_eval(&mut self, eval: Reg) -> Reg {
        self.warn(
            Warning::DirectEval,
            "direct `eval` sees only global variables on Hermes, not those of the code around it",
        );
        if self.is_strict() { self.call_helper(Helper::StrictEval, &[eval]) } else { eval }
    }

    fn dynamic_import(&mut self, call: &'a CallExpr) -> Reg {
        let arguments = self.listed_arguments(&call.args[..call.args.len().min(2)]);
        self.locate(call.span.lo);
        self.warn(
            Warning::DynamicImport,
            "`import()` cannot load anything on Hermes; its promise will be rejected",
        );
        self.call_helper(Helper::Import, &arguments)
    }

    pub fn new_expression(&mut self, new: &'a NewExpr) -> Reg {
        let callee = self.expression(&new.callee);
        let arguments = self.arguments(new.args.as_deref().unwrap_or_default());
        self.locate(new.span.lo);
        let list = match arguments {
            Arguments::Listed(list) => list,
            Arguments::Gathered(array) => return self.builtin(Builtin::Apply, &[callee, array]),
        };
        let this = if self.context.target.has_class_instructions() {
            self.value(Op::CreateThis, &[callee])
        } else {
            let prototype = self.get(callee, "prototype");
            self.value(Op::CreateThisFrom, &[prototype, callee])
        };
        let operands: Registers = [callee, this].into_iter().chain(list).collect();
        let result = self.value(Op::Construct, &operands);
        self.value(Op::SelectObject, &[this, result])
    }

    pub fn optional_chain(&mut self, chain: &'a OptChainExpr) -> Reg {
        self.either(|this, cut| this.chain_link(chain, cut).function, Self::undefined)
    }

    /// `(a?.b)()` calls whatever the chain gives, but still with `a` as `this`.
    fn parenthesized_chain(&mut self, chain: &'a OptChainExpr) -> Callable {
        let receiver = self.undefined();
        let link = |this: &mut Self, cut| {
            let callable = this.chain_link(chain, cut);
            if let Some(object) = callable.this {
                this.copy_to(receiver, object);
            }
            callable.function
        };
        Callable { function: self.either(link, Self::undefined), this: Some(receiver) }
    }

    pub fn delete_optional(&mut self, chain: &'a OptChainExpr) -> Reg {
        let delete = |this: &mut Self, cut| {
            let place = this.chain_place(chain, cut);
            this.delete(place)
        };
        self.either(delete, |this| this.constant(Constant::Bool(true)))
    }

    /// One step of a chain. A `?.` that meets `null` or `undefined` jumps to `cut`.
    fn chain_link(&mut self, link: &'a OptChainExpr, cut: Label) -> Callable {
        let OptChainBase::Call(call) = &*link.base else {
            let place = self.chain_place(link, cut);
            return self.callable_at(place);
        };
        let callable = match &*call.callee {
            Expr::OptChain(previous) => syntax::descend(|| self.chain_link(previous, cut)),
            start => self.callable(start),
        };
        if link.optional {
            self.jump_if_nullish(callable.function, true, cut);
        }
        let result = match self.cached_require(&call.callee, &call.args) {
            Some(module) => module,
            None => self.call_with_syntax(callable, &call.args, call.callee.span().hi),
        };
        Callable { function: result, this: None }
    }

    fn chain_place(&mut self, link: &'a OptChainExpr, cut: Label) -> Place<'a> {
        let OptChainBase::Member(member) = &*link.base else { return Place::Invalid };
        let object = match &*member.obj {
            Expr::OptChain(previous) => syntax::descend(|| self.chain_link(previous, cut)).function,
            start => self.expression(start),
        };
        if link.optional {
            self.jump_if_nullish(object, true, cut);
        }
        self.property_place(object, &member.prop)
    }
}

/// Whether a call instruction can take these arguments one by one.
pub fn can_be_listed(arguments: &[ExprOrSpread]) -> bool {
    arguments.len() <= MAX_LISTED_ARGUMENTS && arguments.iter().all(|it| it.spread.is_none())
}
