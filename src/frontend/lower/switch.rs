//! `switch`: a jump table where the cases are dense integers, and a row of comparisons otherwise.

use swc_ecma_ast::{SwitchCase, SwitchStmt};

use super::Lowering;
use crate::{
    frontend::scope::ScopeId,
    ir::{BinaryOp, Constant, JumpTable, Keys, Label, Op, Reg},
};

/// With fewer cases, comparing is as quick as a table, and shorter.
const MIN_TABLE_CASES: usize = 5;
/// An entry takes four bytes, and a comparison about eight. The longer the row of comparisons that
/// a table saves, the sparser it may be: as many entries for each case as there are cases, up to this.
const MAX_ENTRIES_PER_CASE: usize = 12;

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
        let default =
            cases.iter().position(|case| case.test.is_none()).map_or(end, |index| labels[index]);
        let tests = || {
            cases
                .iter()
                .zip(labels)
                .filter_map(|(case, &label)| Some((case.test.as_deref()?, label)))
        };
        let integers = tests().map(|(test, label)| match self.as_constant(test)? {
            Constant::Number(number) => Some((u32::try_from(number.as_integer()?).ok()?, label)),
            _ => None,
        });
        if let Some(table) =
            integers.collect::<Option<Vec<_>>>().and_then(|it| jump_table(&it, default))
        {
            self.function.jump_tables.push(table);
            return self.effect(Op::Switch(self.function.jump_tables.len() as u32 - 1), &[value]);
        }
        for (test, label) in tests() {
            let candidate = self.expression(test);
            self.jump_if_compare(BinaryOp::StrictEqual, [value, candidate], true, label);
        }
        self.jump(default);
    }
}

fn jump_table(cases: &[(u32, Label)], default: Label) -> Option<JumpTable> {
    let (min, max) = (cases.iter().map(|it| it.0).min()?, cases.iter().map(|it| it.0).max()?);
    let entries = (max - min) as usize + 1;
    let max_entries = cases.len() * cases.len().min(MAX_ENTRIES_PER_CASE);
    if cases.len() < MIN_TABLE_CASES || entries > max_entries {
        return None;
    }
    let mut table = JumpTable { keys: Keys::Integers(min), cases: vec![default; entries], default };
    // Of two equal cases, the first wins.
    for &(value, label) in cases.iter().rev() {
        table.cases[(value - min) as usize] = label;
    }
    Some(table)
}
