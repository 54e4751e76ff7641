//! Resolves what declarations and assignments write to, in the order in which they write it.

use swc_common::Spanned;
use swc_ecma_ast::{
    ArrayPat, AssignTarget, AssignTargetPat, Expr, Ident, ObjectPat, ObjectPatProp, Pat,
    SimpleAssignTarget,
};

use super::{BindingKind, Reference, resolver::Resolver};
use crate::frontend::syntax;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Write {
    /// Gives a `let`, a `const` or a parameter its first value.
    Initialize,
    /// An assignment that is a statement of its own, or a `var` declaration.
    Statement,
    /// An assignment inside a larger expression.
    Nested,
}

impl Resolver<'_> {
    pub fn pattern(&mut self, pattern: &mut Pat, write: Write) {
        syntax::descend(|| match pattern {
            Pat::Ident(ident) => self.write_name(&mut ident.id, write),
            Pat::Array(array) => self.array_pattern(array, write),
            Pat::Object(object) => self.object_pattern(object, write),
            Pat::Rest(rest) => self.pattern(&mut rest.arg, write),
            Pat::Assign(default) => {
                self.expression(&mut default.right);
                self.pattern(&mut default.left, write);
            }
            Pat::Expr(target)
                if write != Write::Initialize && !target.unwrap_parens().is_call() =>
            {
                self.assigned_expression(target, write);
            }
            Pat::Expr(_) | Pat::Invalid(_) => {
                self.reject(pattern.span(), "this cannot be assigned to")
            }
        });
    }

    fn array_pattern(&mut self, array: &mut ArrayPat, write: Write) {
        for element in array.elems.iter_mut().flatten() {
            self.pattern(element, write);
        }
    }

    fn object_pattern(&mut self, object: &mut ObjectPat, write: Write) {
        for property in &mut object.props {
            match property {
                ObjectPatProp::KeyValue(property) => {
                    self.property_key(&mut property.key);
                    self.pattern(&mut property.value, write);
                }
                ObjectPatProp::Assign(property) => {
                    self.optional_expression(&mut property.value);
                    self.write_name(&mut property.key.id, write);
                }
                ObjectPatProp::Rest(rest) => self.pattern(&mut rest.arg, write),
            }
        }
    }

    /// Walks the parts of a target that are evaluated before the right-hand side.
    pub fn target_operands(&mut self, target: &mut SimpleAssignTarget) {
        match target {
            SimpleAssignTarget::Ident(_) => {}
            SimpleAssignTarget::Member(member) => self.member_operands(member),
            SimpleAssignTarget::SuperProp(property) => self.super_property(property),
            SimpleAssignTarget::Paren(inner) => {
                self.assigned_expression(&mut inner.expr, Write::Nested)
            }
            _ => self.reject(target.span(), "this cannot be assigned to"),
        }
    }

    /// Walks what is left of a target once the right-hand side is known.
    pub fn target_writes(&mut self, target: &mut AssignTarget, write: Write) {
        match target {
            AssignTarget::Simple(SimpleAssignTarget::Ident(ident)) => {
                self.write_name(&mut ident.id, write)
            }
            AssignTarget::Simple(_) => {}
            AssignTarget::Pat(AssignTargetPat::Array(array)) => self.array_pattern(array, write),
            AssignTarget::Pat(AssignTargetPat::Object(object)) => {
                self.object_pattern(object, write)
            }
            AssignTarget::Pat(invalid) => self.reject(invalid.span(), "this cannot be assigned to"),
        }
    }

    /// A target that swc keeps as an expression. It counts as read too, as in `x++`.
    pub fn assigned_expression(&mut self, target: &mut Expr, write: Write) {
        match target.unwrap_parens_mut() {
            Expr::Ident(ident) => {
                self.read_name(ident);
                self.write_name(ident, write);
            }
            Expr::Member(member) => self.member_operands(member),
            Expr::SuperProp(property) => self.super_property(property),
            // The web's old pages have `f() = 1`, so sloppy code throws for it only when it runs.
            call @ Expr::Call(_)
                if !self.is_strict() && call.as_call().is_some_and(|it| it.callee.is_expr()) =>
            {
                self.expression(call);
            }
            other => self.reject(other.span(), "this cannot be assigned to"),
        }
    }

    pub fn write_name(&mut self, ident: &mut Ident, write: Write) {
        self.check_written_name(ident);
        if write == Write::Initialize {
            return self.initialize_name(ident);
        }
        let was_read_early = Reference::of(ident).is_some_and(|read| !read.is_initialized);
        let Some(id) = self.resolve(ident, false) else { return };
        if was_read_early {
            ident.ctxt = Reference { binding: id, is_initialized: false }.mark();
        }
        let kind = self.tables[id].kind;
        if !matches!(kind, BindingKind::Const | BindingKind::FunctionName) {
            self.note_write(id);
        }
        self.tables[id].is_written_mid_expression |= write == Write::Nested;
        let is_certain = write == Write::Statement && self.tables[self.scope].with.is_none();
        if kind == BindingKind::Var && is_certain && self.is_local(id) {
            self.initialization.initialize(id);
        }
    }

    fn initialize_name(&mut self, ident: &mut Ident) {
        self.check_identifier(ident);
        let Some(id) = self.lookup(&ident.sym) else {
            return self.reject(ident.span, "a declaration is not allowed here");
        };
        ident.ctxt = Reference { binding: id, is_initialized: true }.mark();
        self.note_write(id);
        self.initialization.initialize(id);
    }
}

/// Visits the names that a pattern declares.
pub fn bound_names<'a>(pattern: &'a Pat, visit: &mut impl FnMut(&'a Ident)) {
    let mut nested = |pattern| syntax::descend(|| bound_names(pattern, visit));
    match pattern {
        Pat::Ident(ident) => visit(&ident.id),
        Pat::Array(array) => {
            for element in array.elems.iter().flatten() {
                nested(element);
            }
        }
        Pat::Rest(rest) => nested(&rest.arg),
        Pat::Assign(default) => nested(&default.left),
        Pat::Object(object) => {
            for property in &object.props {
                match property {
                    ObjectPatProp::KeyValue(property) => {
                        syntax::descend(|| bound_names(&property.value, visit))
                    }
                    ObjectPatProp::Assign(property) => visit(&property.key.id),
                    ObjectPatProp::Rest(rest) => bound_names(&rest.arg, visit),
                }
            }
        }
        Pat::Expr(_) | Pat::Invalid(_) => {}
    }
}

/// Whether a pattern has a default value or a computed key.
pub fn has_expressions(pattern: &Pat) -> bool {
    syntax::descend(|| match pattern {
        Pat::Ident(_) | Pat::Invalid(_) => false,
        Pat::Assign(_) | Pat::Expr(_) => true,
        Pat::Rest(rest) => has_expressions(&rest.arg),
        Pat::Array(array) => array.elems.iter().flatten().any(has_expressions),
        Pat::Object(object) => object.props.iter().any(|property| match property {
            ObjectPatProp::KeyValue(property) => {
                property.key.is_computed() || has_expressions(&property.value)
            }
            ObjectPatProp::Assign(property) => property.value.is_some(),
            ObjectPatProp::Rest(rest) => has_expressions(&rest.arg),
        }),
    })
}
