//! Calls and names that reach into the VM without passing through the program's globals.

use swc_ecma_ast::{Expr, ExprOrSpread, MemberExpr};

use super::{Lowering, builder::Registers};
use crate::{
    frontend::runtime::Helper,
    ir::{Builtin, Op, Reg},
};

impl<'a> Lowering<'a> {
    /// Lowers a call whose callee is not evaluated as written, if this is one.
    pub fn intrinsic_call(&mut self, callee: &Expr, arguments: &'a [ExprOrSpread]) -> Option<Reg> {
        if !self.frame.directives.is_helper {
            return None;
        }
        let ("$vm", name) = dotted_name(callee.as_member()?)? else { return None };
        let values: Registers = arguments.iter().map(|it| self.expression(&it.expr)).collect();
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
