//! `switch`: a row of comparisons, which `opt::switches` turns into a table where it can.

use swc_ecma_ast::{SwitchCase, SwitchStmt};

use super::Lowering;
use crate::{
    frontend::scope::ScopeId,
    ir::{BinaryOp, Label, Reg},
};

impl<'a> Lowering<'a> {
    pub fn switch(&mut self, switch: &'a SwitchStmt) {
        let value = self.expression(&switch.discriminant);
        self.in_scope(ScopeId::of(switch.body_ctxt), |this| {
            for case in &switch.cases {
                this.hoist_functions(&case.cons);
            }
            this.breakable(|this, end| {
                let labels: Vec<_> = switch.cases.iter().map(|_| this.label()).collect();
                this.dispatch(value, &switch.cases, &labels, end);
                for (case, label) in switch.cases.iter().zip(labels) {
                    this.place(label);
                    this.statements(&case.cons);
                }
            });
        });
    }

    fn dispatch(&mut self, value: Reg, cases: &'a [SwitchCase], labels: &[Label], end: Label) {
        let mut default = end;
        for (case, &label) in cases.iter().zip(labels) {
            match &case.test {
                Some(test) => {
                    let candidate = self.expression(test);
                    self.jump_if_compare(BinaryOp::StrictEqual, [value, candidate], true, label);
                }
                None => default = label,
            }
        }
        self.jump(default);
    }
}
