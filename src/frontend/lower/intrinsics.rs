//! Calls and names that reach into the VM without passing through the program's globals.

use swc_ecma_ast::{Expr, ExprOrSpread, MemberExpr};

use super::{Lowering, calls::can_be_listed};
use crate::{
    frontend::{
        runtime::Helper,
        scope::{Reference, module_id},
    },
    ir::{Builtin, Constant, Op, Reg},
};

impl<'a> Lowering<'a> {
    /// Lowers a call whose callee is not evaluated as written, if this is one.
    pub fn intrinsic_call(
        &mut self,
        callee: &'a Expr,
        arguments: &'a [ExprOrSpread],
    ) -> Option<Reg> {
        match callee {
            Expr::Member(member) if self.frame.directives.is_helper => {
                self.vm_call(member, arguments)
            }
            Expr::Member(member) => self.static_builtin_call(member, arguments),
            _ => self.cached_require(callee, arguments),
        }
    }

    /// `Math.floor(x)`, on the promise that nothing replaces `Math` or `floor`.
    fn static_builtin_call(
        &mut self,
        callee: &MemberExpr,
        arguments: &'a [ExprOrSpread],
    ) -> Option<Reg> {
        let is_promised =
            self.context.options.static_builtins.unwrap_or(self.frame.directives.static_builtins);
        if !is_promised || !can_be_listed(arguments) || !self.is_global(callee.obj.as_ident()?) {
            return None;
        }
        let (object, method) = dotted_name(callee)?;
        let builtin = Builtin::public(object, method)?;
        let values = self.listed_arguments(arguments);
        self.locate(callee.span.hi);
        Some(self.builtin(builtin, &values))
    }

    /// `require(7)` in a marked Metro module. The VM calls it only the first time, and as under
    /// `hermesc`, with no other argument.
    pub fn cached_require(
        &mut self,
        callee: &'a Expr,
        arguments: &'a [ExprOrSpread],
    ) -> Option<Reg> {
        let ident = callee.as_ident()?;
        let Reference { binding, is_initialized } = Reference::of(ident)?;
        let parameter = self.scopes[binding].module_loader?;
        let is_loader = is_initialized
            && self.scopes[binding].is_written_once()
            && self.scopes[parameter].is_written_once()
            && self.scopes[self.scope].with.is_none();
        let may_cache = self.context.options.optimize && self.context.target.has_module_cache();
        if !is_loader || !may_cache || !can_be_listed(arguments) {
            return None;
        }
        let (id, others) = arguments.split_first()?;
        let id = module_id(&id.expr)?;
        let require = self.expression(callee);
        for other in others {
            self.discard(&other.expr);
        }
        self.locate(ident.span.hi);
        Some(self.value(Op::CallRequire(id), &[require]))
    }

    /// `$vm.ObjectKeys(a)` and its like, in a runtime helper.
    fn vm_call(&mut self, callee: &MemberExpr, arguments: &'a [ExprOrSpread]) -> Option<Reg> {
        let ("$vm", name) = dotted_name(callee)? else { return None };
        let values = self.listed_arguments(arguments);
        Some(match (name, &values[..]) {
            ("call", _) => self.value(Op::Call, &values),
            ("construct", &[callee, kind, prototype]) => {
                let this = self.value(Op::CreateThisFrom, &[prototype, kind]);
                let result = self.value(Op::Construct, &[callee, this]);
                self.value(Op::SelectObject, &[this, result])
            }
            _ => self.builtin(Builtin::named(name).expect("helpers name real built-ins"), &values),
        })
    }

    /// What a runtime helper asks about its target.
    pub fn intrinsic_constant(&self, member: &MemberExpr) -> Option<Constant> {
        let is_asked = self.frame.directives.is_helper
            && dotted_name(member)? == ("$vm", "hasOptionalPromises");
        is_asked.then_some(Constant::Bool(self.context.target.has_optional_promises()))
    }

    /// Lowers `$vm.Symbol` or `$helper.Promises` in a runtime helper.
    pub fn intrinsic_value(&mut self, member: &MemberExpr) -> Option<Reg> {
        if !self.frame.directives.is_helper {
            return None;
        }
        match dotted_name(member)? {
            ("$helper", name) => {
                Some(self.helper(Helper::named(name).expect("helpers name real helpers")))
            }
            ("$vm", name) => match Builtin::named(name).expect("helpers name real built-ins") {
                builtin if self.has_builtin(builtin) => {
                    Some(self.value(Op::BuiltinClosure(builtin), &[]))
                }
                _ => Some(self.undefined()),
            },
            _ => None,
        }
    }
}

/// The two words of `a.b`.
fn dotted_name(member: &MemberExpr) -> Option<(&str, &str)> {
    Some((&member.obj.as_ident()?.sym, &member.prop.as_ident()?.sym))
}
