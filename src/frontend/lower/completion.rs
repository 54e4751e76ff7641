//! A script's completion value: what `eval` would return for it, and what its host can read.
//! Only top-level code has one.

use swc_ecma_ast::{BlockStmt, Expr, Stmt};

use super::Lowering;
use crate::ir::{Constant, Op};

impl<'a> Lowering<'a> {
    pub fn expression_statement(&mut self, expression: &'a Expr) {
        let Some(completion) = self.completion else { return self.discard(expression) };
        let value = self.expression(expression);
        self.copy_to(completion, value);
    }

    /// `1; if (false) 2;` gives `undefined`, where `1; var a;` and `1; {}` give 1.
    pub fn start_completion_of(&mut self, statement: &Stmt) {
        let always_has_value = matches!(
            statement,
            Stmt::If(_)
                | Stmt::Switch(_)
                | Stmt::Try(_)
                | Stmt::With(_)
                | Stmt::While(_)
                | Stmt::DoWhile(_)
                | Stmt::For(_)
                | Stmt::ForIn(_)
                | Stmt::ForOf(_)
        );
        if always_has_value {
            self.clear_completion();
        }
    }

    pub fn clear_completion(&mut self) {
        if let Some(completion) = self.completion {
            self.write(completion, Op::Const(Constant::Undefined), &[]);
        }
    }

    /// `try { 1 } finally { 2 }` gives 1: the block's value counts only if it jumps away.
    pub fn finally_block(&mut self, block: &'a BlockStmt) {
        let Some(completion) = self.completion else { return self.block(block) };
        let kept = self.copy(completion);
        self.clear_completion();
        self.block(block);
        self.copy_to(completion, kept);
    }
}
