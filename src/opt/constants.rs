//! Which registers of a function always hold one constant. Few functions are ever asked, so the
//! table is made at the first question.

use std::cell::OnceCell;

use crate::ir::{Constant, Function, Op, Reg};

#[derive(Default)]
pub struct Constants(OnceCell<Vec<Option<Constant>>>);

impl Constants {
    pub fn of(&self, register: Reg, function: &Function) -> Option<Constant> {
        self.0.get_or_init(|| find(function))[register.index()]
    }
}

fn find(function: &Function) -> Vec<Option<Constant>> {
    let writes = function.write_counts();
    let mut constants = vec![None; writes.len()];
    for inst in &function.code {
        if let (Op::Const(constant), Some(dst)) = (inst.op, inst.dst)
            && writes[dst.index()] == 1
        {
            constants[dst.index()] = Some(constant);
        }
    }
    constants
}
