//! Which function each call of a nest goes to, as far as that is certain, and which functions
//! are likely to run often.

use super::summary::{Role, Summary, Use, Value, stored_values};
use crate::ir::{FunctionId, Nest};

pub struct Calls {
    /// For each variable, what it holds once it is set.
    pub values: Vec<Value>,
    /// For each function.
    pub callees: Vec<Callee>,
}

#[derive(Clone, Copy, Default)]
pub struct Callee {
    /// With `new` or without.
    pub calls: u32,
    /// It may also be called in ways that cannot be seen.
    pub escapes: bool,
    /// It is called from a loop or from itself, or is used by a function that is.
    pub is_hot: bool,
}

impl Calls {
    /// Counts only what the `live` functions do.
    pub fn new(nest: &Nest, summaries: &[Summary], live: &[FunctionId]) -> Self {
        let callees = vec![Callee::default(); nest.functions.len()];
        let mut calls = Self { values: stored_values(nest, summaries), callees };
        for function in live {
            calls.count(&summaries[function.index()]);
        }
        calls.find_hot(summaries, live);
        calls
    }

    /// The function that a value certainly is, once it is set.
    fn function_in(&self, value: Value) -> Option<FunctionId> {
        let value = match value {
            Value::Variable { variable, .. } => self.values[variable.index()],
            other => other,
        };
        if let Value::Closure(function) = value { Some(function) } else { None }
    }

    pub fn callee_of(&self, it: Use) -> Option<FunctionId> {
        it.role.call().and_then(|_| self.function_in(it.value))
    }

    /// Adds the uses in one function, or in one more copy of it.
    pub fn count(&mut self, user: &Summary) {
        for &Use { value, role } in &user.uses {
            let Some(function) = self.function_in(value) else { continue };
            let callee = &mut self.callees[function.index()];
            match role {
                Role::Called { .. } => callee.calls += 1,
                Role::Constructed { .. } => {
                    (callee.calls, callee.escapes) = (callee.calls + 1, true)
                }
                Role::Tested => {}
                Role::Stored(variable) if self.values[variable.index()] == value => {}
                _ => callee.escapes = true,
            }
        }
    }

    fn find_hot(&mut self, summaries: &[Summary], live: &[FunctionId]) {
        let mut pending = Vec::new();
        for &caller in live {
            let summary = &summaries[caller.index()];
            for &it in &summary.uses {
                let is_in_loop =
                    || it.role.call().is_some_and(|index| summary.loops.contains(index as usize));
                pending
                    .extend(self.callee_of(it).filter(|&callee| callee == caller || is_in_loop()));
            }
        }
        while let Some(function) = pending.pop() {
            if !std::mem::replace(&mut self.callees[function.index()].is_hot, true) {
                let uses = summaries[function.index()].uses.iter();
                pending.extend(uses.filter_map(|it| self.function_in(it.value)));
            }
        }
    }

    /// A depth-first search. In a cycle, the first function that it meets comes last.
    pub fn callees_first(&self, summaries: &[Summary], live: &[FunctionId]) -> Vec<FunctionId> {
        let mut order = Vec::with_capacity(live.len());
        let mut is_met = vec![false; self.callees.len()];
        let mut meet =
            |function: FunctionId| !std::mem::replace(&mut is_met[function.index()], true);
        let uses = |function: FunctionId| summaries[function.index()].uses.iter();
        let mut path = Vec::new();
        for &root in live {
            if meet(root) {
                path.push((root, uses(root)));
            }
            while let Some((function, rest)) = path.last_mut() {
                let Some(&it) = rest.next() else {
                    order.push(*function);
                    path.pop();
                    continue;
                };
                if let Some(callee) = self.callee_of(it)
                    && meet(callee)
                {
                    path.push((callee, uses(callee)));
                }
            }
        }
        order
    }
}
