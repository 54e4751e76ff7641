//! The variables that check a [guess](super::guesses). Each has the latest closure of one function.
//! Until there is one it has `NaN`, which is equal to nothing, not even to a missing method.

use rustc_hash::FxHashMap;

use crate::{
    ir::{Constant, Function, FunctionId, Inst, Nest, Op, ScopeId, Variable, VariableId},
    opt::summary::{Summary, Use, Value},
};

#[derive(Default)]
pub struct Witnesses {
    of_function: FxHashMap<FunctionId, VariableId>,
    in_scope: FxHashMap<ScopeId, Vec<VariableId>>,
}

impl Witnesses {
    /// Adds one to the scope, unless the function has one already.
    pub fn of(&mut self, function: FunctionId, scope: ScopeId, nest: &mut Nest) -> VariableId {
        *self.of_function.entry(function).or_insert_with(|| {
            let witness = VariableId(nest.variables.len() as u32);
            let at = nest.functions[function.index()].signature.at;
            nest.variables.push(Variable { scope, is_written_once: false, at });
            self.in_scope.entry(scope).or_default().push(witness);
            witness
        })
    }

    pub fn are_set_in(&self, function: &Summary) -> bool {
        let is_witnessed =
            |it: &Use| matches!(it.value, Value::Closure(id) if self.of_function.contains_key(&id));
        function.uses.iter().any(is_witnessed)
            || function.scopes.iter().any(|scope| self.in_scope.contains_key(scope))
    }

    pub fn set_in(&self, function: &mut Function) {
        let mut stores = Vec::new();
        for index in 0..function.code.len() {
            let Inst { op, dst, at, .. } = function.code[index];
            match op {
                Op::EnterScope(scope) if let Some(witnesses) = self.in_scope.get(&scope) => {
                    let (nan, load) =
                        (function.new_register(), Op::Const(Constant::number(f64::NAN)));
                    stores.push((index + 1, function.instruction(load, Some(nan), &[], at)));
                    for &variable in witnesses {
                        let reset = Op::StoreVariable { variable, is_reset: true };
                        stores.push((index + 1, function.instruction(reset, None, &[nan], at)));
                    }
                }
                Op::Closure(id, _) if let Some(&variable) = self.of_function.get(&id) => {
                    let store = Op::StoreVariable { variable, is_reset: false };
                    stores.push((index + 1, function.instruction(store, None, dst.as_slice(), at)));
                }
                _ => {}
            }
        }
        function.insert(stores);
    }
}
