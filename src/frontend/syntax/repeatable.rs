//! Tells which code is short enough, and plain enough, to be lowered in several places. It has no
//! function, scope or literal that must exist only once, and no way out but an exception.

use swc_ecma_ast::{AssignTarget, CallExpr, Expr, Lit, MemberExpr, SimpleAssignTarget, Stmt};

/// A call takes as many bytes as this many other nodes.
const CALL_NODES: u32 = 8;

pub fn is_repeatable(expression: &Expr, max_nodes: u32) -> bool {
    Budget(max_nodes).expression(expression)
}

pub fn are_repeatable(statements: &[Stmt], max_nodes: u32) -> bool {
    Budget(max_nodes).statements(statements)
}

/// How many more nodes may be met. That bounds the recursion too.
struct Budget(u32);

impl Budget {
    fn spend(&mut self, nodes: u32) -> bool {
        let has_enough = nodes <= self.0;
        self.0 = self.0.saturating_sub(nodes);
        has_enough
    }

    fn statements(&mut self, statements: &[Stmt]) -> bool {
        statements.iter().all(|it| it.as_expr().is_some_and(|it| self.expression(&it.expr)))
    }

    fn expression(&mut self, expression: &Expr) -> bool {
        self.spend(1)
            && match expression {
                Expr::Ident(_) | Expr::This(_) => true,
                // A longer one stands for a large literal of [data](super::is_data).
                Expr::Lit(Lit::Null(null)) => {
                    (null.span.hi - null.span.lo).0 as usize == "null".len()
                }
                Expr::Lit(literal) => !literal.is_regex(),
                Expr::Paren(inner) => self.expression(&inner.expr),
                Expr::Unary(unary) => self.expression(&unary.arg),
                Expr::Update(update) => self.expression(&update.arg),
                Expr::Bin(binary) => {
                    self.expression(&binary.left) && self.expression(&binary.right)
                }
                Expr::Seq(sequence) => sequence.exprs.iter().all(|it| self.expression(it)),
                Expr::Member(member) => self.member(member),
                Expr::Assign(assign) => self.target(&assign.left) && self.expression(&assign.right),
                Expr::Call(call) => self.call(call),
                _ => false,
            }
    }

    fn member(&mut self, member: &MemberExpr) -> bool {
        self.expression(&member.obj)
            && member.prop.as_computed().is_none_or(|key| self.expression(&key.expr))
    }

    fn target(&mut self, target: &AssignTarget) -> bool {
        match target.as_simple() {
            Some(SimpleAssignTarget::Ident(_)) => self.spend(1),
            Some(SimpleAssignTarget::Member(member)) => self.spend(1) && self.member(member),
            _ => false,
        }
    }

    fn call(&mut self, call: &CallExpr) -> bool {
        // Each copy of a direct `eval` would get a warning.
        let callee = call.callee.as_expr().filter(|it| !it.unwrap_parens().is_ident_ref_to("eval"));
        self.spend(CALL_NODES)
            && callee.is_some_and(|it| self.expression(it))
            && call.args.iter().all(|it| it.spread.is_none() && self.expression(&it.expr))
    }
}
