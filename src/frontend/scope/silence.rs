//! Statements that neither run other code nor throw, such as `const SIZE = 64 * 64, seen = []`.
//! While a script has run only those, nothing can have called its global functions.

use swc_ecma_ast::{BinaryOp, Decl, Expr, Lit, Prop, Stmt, UnaryOp, VarDeclKind, VarDeclarator};

use crate::frontend::syntax;

pub fn is_silent(statement: &Stmt) -> bool {
    let is_plain =
        |it: &VarDeclarator| it.name.is_ident() && it.init.as_deref().is_none_or(is_literal);
    match statement {
        Stmt::Empty(_) | Stmt::Decl(Decl::Fn(_)) => true,
        Stmt::Expr(it) => it.expr.is_lit(),
        // A `var` is a property of the global object, which may have a setter.
        Stmt::Decl(Decl::Var(it)) => it.kind != VarDeclKind::Var && it.decls.iter().all(is_plain),
        _ => false,
    }
}

/// This covers all that [`syntax::is_data`] hides, so that the answer is the same either way.
fn is_literal(expression: &Expr) -> bool {
    let is_field = |property: &Prop| {
        property.as_key_value().is_some_and(|it| !it.key.is_computed() && is_literal(&it.value))
    };
    syntax::descend(|| match expression {
        Expr::Lit(_) | Expr::Fn(_) | Expr::Arrow(_) => true,
        Expr::Array(array) => {
            array.elems.iter().flatten().all(|it| it.spread.is_none() && is_literal(&it.expr))
        }
        Expr::Object(object) => {
            object.props.iter().all(|it| it.as_prop().is_some_and(|it| is_field(it)))
        }
        other => is_number(other),
    })
}

fn is_number(expression: &Expr) -> bool {
    use BinaryOp::{Add, Div, LShift, Mul, Sub};
    syntax::descend(|| match expression {
        Expr::Lit(Lit::Num(_)) => true,
        Expr::Paren(it) => is_number(&it.expr),
        Expr::Unary(it) => it.op == UnaryOp::Minus && is_number(&it.arg),
        Expr::Bin(it) => {
            matches!(it.op, Add | Sub | Mul | Div | LShift)
                && is_number(&it.left)
                && is_number(&it.right)
        }
        _ => false,
    })
}
