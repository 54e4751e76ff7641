//! Statements that neither run other code nor throw, such as `const SIZE = 64 * 64, seen = []`.
//! While a script has run only those, nothing can have called its global functions.

use rustc_hash::FxHashSet;
use swc_atoms::Atom;
use swc_ecma_ast::{BinaryOp, Decl, Expr, Lit, Prop, Stmt, UnaryOp, VarDeclKind, VarDeclarator};

use crate::frontend::syntax;

/// How many of them a script starts with.
pub fn count_silent(statements: &[Stmt]) -> usize {
    let mut walk = Walk::default();
    statements.iter().take_while(|it| walk.statement(it)).count()
}

#[derive(Default)]
struct Walk<'a> {
    /// The variables that have been given a number.
    numbers: FxHashSet<&'a Atom>,
}

impl<'a> Walk<'a> {
    fn statement(&mut self, statement: &'a Stmt) -> bool {
        match statement {
            Stmt::Empty(_) | Stmt::Decl(Decl::Fn(_)) => true,
            Stmt::Expr(it) => it.expr.is_lit(),
            // A `var` is a property of the global object, which may have a setter.
            Stmt::Decl(Decl::Var(it)) => {
                it.kind != VarDeclKind::Var && it.decls.iter().all(|it| self.declarator(it))
            }
            _ => false,
        }
    }

    fn declarator(&mut self, declarator: &'a VarDeclarator) -> bool {
        let Some(name) = declarator.name.as_ident() else { return false };
        let Some(value) = &declarator.init else { return true };
        if self.is_number(value) {
            self.numbers.insert(&name.sym);
            return true;
        }
        self.is_literal(value)
    }

    /// This covers all that [`syntax::is_data`] hides, so that the answer is the same either way.
    fn is_literal(&self, expression: &Expr) -> bool {
        let is_field = |property: &Prop| {
            let field = property.as_key_value();
            field.is_some_and(|it| !it.key.is_computed() && self.is_literal(&it.value))
        };
        syntax::descend(|| match expression {
            Expr::Lit(_) | Expr::Fn(_) | Expr::Arrow(_) => true,
            Expr::Array(array) => {
                let mut elements = array.elems.iter().flatten();
                elements.all(|it| it.spread.is_none() && self.is_literal(&it.expr))
            }
            Expr::Object(object) => {
                object.props.iter().all(|it| it.as_prop().is_some_and(|it| is_field(it)))
            }
            other => self.is_number(other),
        })
    }

    fn is_number(&self, expression: &Expr) -> bool {
        use BinaryOp::*;
        syntax::descend(|| match expression {
            Expr::Lit(Lit::Num(_)) => true,
            Expr::Ident(it) => self.numbers.contains(&it.sym),
            Expr::Paren(it) => self.is_number(&it.expr),
            Expr::Unary(it) => {
                matches!(it.op, UnaryOp::Minus | UnaryOp::Tilde) && self.is_number(&it.arg)
            }
            Expr::Bin(it) => {
                let is_bitwise =
                    matches!(it.op, BitAnd | BitOr | BitXor | LShift | RShift | ZeroFillRShift);
                (is_bitwise || matches!(it.op, Add | Sub | Mul | Div | Mod | Exp))
                    && self.is_number(&it.left)
                    && self.is_number(&it.right)
            }
            _ => false,
        })
    }
}
