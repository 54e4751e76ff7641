//! Metro can wrap each module's function in `$SHBuiltin.moduleFactory(id, factory)`. That stands for
//! the function, and promises that its second parameter is a `require` whose results may be kept.

use swc_common::util::take::Take;
use swc_ecma_ast::{CallExpr, Expr, Lit, MemberExpr, Pat};

use super::{
    Reference,
    resolver::{Part, Resolver},
};
use crate::{error::Problem, frontend::syntax};

const MARKER: &str = "moduleFactory";

/// The number of a module, if this is a literal that can be one.
pub fn module_id(expression: &Expr) -> Option<u32> {
    let Lit::Num(number) = expression.unwrap_parens().as_lit()? else { return None };
    let id = number.value as u32;
    (f64::from(id) == number.value).then_some(id)
}

impl Resolver<'_> {
    /// The `x` of `$SHBuiltin.x`.
    fn static_hermes_member<'a>(&mut self, member: &'a MemberExpr) -> Option<&'a str> {
        let object = member.obj.as_ident().filter(|it| it.sym == "$SHBuiltin")?;
        if !self.is_global(&object.sym) {
            return None;
        }
        Some(&member.prop.as_ident()?.sym)
    }

    pub fn check_static_hermes_member(&mut self, member: &MemberExpr) {
        if let Some(name) = self.static_hermes_member(member).filter(|&name| name != MARKER) {
            let message = format!(
                "`$SHBuiltin.{name}` needs the Static Hermes compiler; \
                 only `$SHBuiltin.{MARKER}` can be compiled"
            );
            self.report(Problem::unsupported(syntax::offset(member.span.lo), message));
        }
    }

    pub fn is_module_marker(&mut self, call: &CallExpr) -> bool {
        let member = call.callee.as_expr().and_then(|callee| callee.as_member());
        member.is_some_and(|member| self.static_hermes_member(member) == Some(MARKER))
    }

    /// Walks a marker, and returns the function that takes its place. A survey leaves it there for the
    /// real walk.
    pub fn module_factory(&mut self, call: &mut CallExpr) -> Option<Expr> {
        let is_plain = call.args.iter().all(|it| it.spread.is_none());
        let factory = match call.args.as_mut_slice() {
            [id, factory] if is_plain && module_id(&id.expr).is_some() => &mut *factory.expr,
            _ => &mut Expr::dummy(),
        };
        let loader = match factory.unwrap_parens() {
            Expr::Fn(it) => it.function.params.get(1).map(|it| &it.pat),
            Expr::Arrow(it) => it.params.get(1),
            _ => {
                let message =
                    format!("`$SHBuiltin.{MARKER}` takes a module's number and its function");
                self.reject(call.span, message);
                return None;
            }
        };
        self.module_loader_at = loader.and_then(Pat::as_ident).map(|it| it.span.lo);
        self.expression(factory);
        if matches!(self.part, Part::Surveyed(_)) { None } else { Some(factory.take()) }
    }

    /// After `var load = require`, a call of `load` is one of `require`.
    pub fn note_copy_of_loader(&mut self, variable: &Pat, value: &Expr) {
        let Some(source) = value.as_ident().and_then(Reference::of) else { return };
        let copy = variable.as_ident().and_then(|it| Reference::of(it));
        if let Some(copy) = copy
            && self.tables[source.binding].module_loader == Some(source.binding)
            && self.tables[self.scope].with.is_none()
        {
            self.tables[copy.binding].module_loader = Some(source.binding);
        }
    }
}
