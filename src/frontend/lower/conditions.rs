//! Lowers conditions straight to jumps, so that `if (a < b && !c)` never makes a boolean.

use swc_ecma_ast::{self as ast, BinExpr, Expr};

use super::{Lowering, expressions::binary_operator};
use crate::{
    frontend::syntax,
    ir::{BinaryOp, Label, Op, Reg, Test, TypeSet},
};

impl<'a> Lowering<'a> {
    /// Jumps if the condition's truth is `when`, and falls through if not.
    pub fn branch(&mut self, condition: &'a Expr, when: bool, to: Label) {
        syntax::descend(|| match condition.unwrap_parens() {
            Expr::Unary(unary) if unary.op == ast::UnaryOp::Bang => {
                self.branch(&unary.arg, !when, to)
            }
            Expr::Bin(binary) if binary.op == ast::BinaryOp::LogicalAnd => {
                self.branch_logical(binary, false, when, to)
            }
            Expr::Bin(binary) if binary.op == ast::BinaryOp::LogicalOr => {
                self.branch_logical(binary, true, when, to)
            }
            other => match other.as_bin().and_then(|it| Some((it, binary_operator(it.op)?))) {
                Some((binary, operator)) if operator.is_comparison() => {
                    self.branch_compare(binary, operator, when, to)
                }
                _ => {
                    let value = self.expression(other);
                    self.jump_if(value, when, to);
                }
            },
        });
    }

    /// `decisive` is the truth of the left side that settles the result: true for `||`.
    fn branch_logical(&mut self, binary: &'a BinExpr, decisive: bool, when: bool, to: Label) {
        if decisive == when {
            self.branch(&binary.left, when, to);
            return self.branch(&binary.right, when, to);
        }
        self.skippable(|this, end| {
            this.branch(&binary.left, decisive, end);
            this.branch(&binary.right, when, to);
        });
    }

    fn branch_compare(&mut self, binary: &'a BinExpr, operator: BinaryOp, when: bool, to: Label) {
        if let Some((operand, types)) = self.as_type_test(binary) {
            let operand = self.typeof_operand(operand);
            return self.effect(Op::Branch { test: Test::TypeOf(types), when, to }, &[operand]);
        }
        let operands = [self.expression(&binary.left), self.expression(&binary.right)];
        self.locate(binary.span.lo);
        self.jump_if_compare(operator, operands, when, to);
    }

    /// Recognises `typeof x === "string"`, where the VM can test that without the string.
    pub fn as_type_test(&self, binary: &'a BinExpr) -> Option<(&'a Expr, TypeSet)> {
        let is_negated = match binary.op {
            ast::BinaryOp::EqEq | ast::BinaryOp::EqEqEq => false,
            ast::BinaryOp::NotEq | ast::BinaryOp::NotEqEq => true,
            _ => return None,
        };
        let (unary, name) = match (&*binary.left, &*binary.right) {
            (Expr::Unary(unary), Expr::Lit(name)) | (Expr::Lit(name), Expr::Unary(unary)) => {
                (unary, name)
            }
            _ => return None,
        };
        let types = TypeSet::named(name.as_str()?.value.as_str()?)?;
        let is_test = unary.op == ast::UnaryOp::TypeOf && self.context.target.has_type_tests();
        is_test.then(|| (&*unary.arg, if is_negated { types.complement() } else { types }))
    }

    /// The value of `left && right`, `left || right` or `left ?? right`.
    pub fn short_circuit(
        &mut self,
        operator: ast::BinaryOp,
        left: Reg,
        right: impl FnOnce(&mut Self) -> Reg,
    ) -> Reg {
        let result = self.copy(left);
        self.skippable(|this, end| {
            match operator {
                ast::BinaryOp::NullishCoalescing => this.jump_if_nullish(result, false, end),
                _ => this.jump_if(result, operator == ast::BinaryOp::LogicalOr, end),
            }
            let value = right(this);
            this.copy_to(result, value);
        });
        result
    }
}
