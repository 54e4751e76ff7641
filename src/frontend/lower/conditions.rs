//! Lowers conditions straight to jumps, so that `if (a < b && !c)` never makes a boolean.

use swc_ecma_ast::{self as ast, BinExpr, Expr};

use super::{Lowering, expressions::binary_operator};
use crate::{
    frontend::syntax,
    ir::{BinaryOp, Constant, Label, Op, Reg, Test, TypeSet},
    strings::LiteralString,
};

impl<'a> Lowering<'a> {
    /// Jumps if the condition's truth is `when`, and falls through if not.
    pub fn branch(&mut self, condition: &'a Expr, when: bool, to: Label) {
        // `while (true)` and `if (!1)` test nothing.
        if let Some(constant) = self.as_constant(condition.unwrap_parens()) {
            if is_truthy(constant) == when {
                self.jump(to);
            }
            return;
        }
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
            if self.context.target.has_type_tests() {
                return self.effect(Op::Branch { test: Test::TypeOf(types), when, to }, &[operand]);
            }
            let undefined = self.undefined();
            return self.jump_if_compare(undefined_test(types), [operand, undefined], when, to);
        }
        let left = self.expression(&binary.left);
        if let Some(is_any_set) = as_bit_test(binary) {
            return self.jump_if(left, when == is_any_set, to);
        }
        let right = self.expression(&binary.right);
        self.locate(binary.span.lo);
        self.jump_if_compare(operator, [left, right], when, to);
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
        let has_shortcut = self.context.target.has_type_tests() || types == TypeSet::UNDEFINED;
        let is_test = unary.op == ast::UnaryOp::TypeOf && has_shortcut;
        is_test.then(|| (&*unary.arg, if is_negated { types.complement() } else { types }))
    }

    /// The value of what [`Self::as_type_test`] has recognised.
    pub fn type_test(&mut self, operand: &'a Expr, types: TypeSet) -> Reg {
        let operand = self.typeof_operand(operand);
        if self.context.target.has_type_tests() {
            return self.value(Op::TypeOfIs(types), &[operand]);
        }
        let undefined = self.undefined();
        self.binary(undefined_test(types), operand, undefined)
    }

    /// The value of `a && b`, `a || b` or `a ?? b`. All of `a || b || c` has one result and one end.
    pub fn logical_expression(&mut self, binary: &'a BinExpr) -> Reg {
        let result = self.function.new_register();
        self.skippable(|this, end| {
            let mut last = binary;
            loop {
                this.settle_with(&last.left, last.op, result, end);
                match last.right.unwrap_parens() {
                    Expr::Bin(next) if next.op.may_short_circuit() => last = next,
                    _ => break,
                }
            }
            let value = this.expression(&last.right);
            this.copy_to(result, value);
        });
        result
    }

    /// Jumps to `end`, with the operand in `result`, if it is what `operator` stops at.
    fn settle_with(&mut self, operand: &'a Expr, operator: ast::BinaryOp, result: Reg, end: Label) {
        use ast::BinaryOp::{LogicalAnd, LogicalOr};
        syntax::descend(|| match (operand.unwrap_parens(), operator) {
            (Expr::Bin(inner), _) if inner.op == operator => {
                self.settle_with(&inner.left, operator, result, end);
                self.settle_with(&inner.right, operator, result, end);
            }
            // In `a && b || c`, a false `a` leads straight to `c`, and is never the result.
            (Expr::Bin(inner), LogicalAnd | LogicalOr)
                if matches!(inner.op, LogicalAnd | LogicalOr) =>
            {
                self.skippable(|this, next| {
                    this.branch(&inner.left, inner.op == LogicalOr, next);
                    this.settle_with(&inner.right, operator, result, end);
                });
            }
            _ => {
                let value = self.expression(operand);
                self.copy_to(result, value);
                self.jump_if_settled(operator, result, end);
            }
        });
    }

    /// The same for a left side that has been evaluated, as in `a.b ||= c`.
    pub fn short_circuit(
        &mut self,
        operator: ast::BinaryOp,
        left: Reg,
        right: impl FnOnce(&mut Self) -> Reg,
    ) -> Reg {
        let result = self.copy(left);
        self.skippable(|this, end| {
            this.jump_if_settled(operator, result, end);
            let value = right(this);
            this.copy_to(result, value);
        });
        result
    }

    fn jump_if_settled(&mut self, operator: ast::BinaryOp, left: Reg, to: Label) {
        match operator {
            ast::BinaryOp::NullishCoalescing => self.jump_if_nullish(left, false, to),
            _ => self.jump_if(left, operator == ast::BinaryOp::LogicalOr, to),
        }
    }
}

/// `(flags & 4) !== 0` is the truth of `flags & 4`, which gives `true`. `=== 0` gives `false`.
pub fn as_bit_test(binary: &BinExpr) -> Option<bool> {
    use ast::BinaryOp::{BitAnd, EqEq, EqEqEq, NotEq, NotEqEq};
    let number = |operand: &Expr| Some(operand.as_lit()?.as_num()?.value);
    let masked = binary.left.unwrap_parens().as_bin().filter(|it| it.op == BitAnd)?;
    // Two BigInts would give one, and `0n !== 0`.
    let is_number = number(&masked.right).is_some();
    match binary.op {
        _ if number(&binary.right) != Some(0.0) => None,
        EqEq | NotEq => Some(binary.op == NotEq),
        EqEqEq | NotEqEq if is_number => Some(binary.op == NotEqEq),
        _ => None,
    }
}

fn is_truthy(constant: Constant) -> bool {
    match constant {
        Constant::Undefined | Constant::Null | Constant::Uninitialized => false,
        Constant::Bool(value) => value,
        Constant::Number(number) => number.get() != 0.0 && !number.get().is_nan(),
        Constant::String(string) => string != LiteralString::EMPTY,
    }
}

/// With no instruction for types, `typeof x === "undefined"` is still `x === undefined`.
fn undefined_test(types: TypeSet) -> BinaryOp {
    if types == TypeSet::UNDEFINED { BinaryOp::StrictEqual } else { BinaryOp::StrictNotEqual }
}
