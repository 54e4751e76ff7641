//! Which function each call of a nest goes to, as far as that is certain, and which functions
//! are likely to run often.

use super::summary::{Role, Summary, Use, Value};
use crate::ir::{FunctionId, VariableId};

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
    /// [`Calls::find_hot`] sets this.
    pub is_hot: bool,
}

impl Calls {
    /// Counts only what the `live` functions do.
    pub fn new(values: Vec<Value>, summaries: &[Summary], live: &[FunctionId]) -> Self {
        let mut calls = Self { values, callees: vec![Callee::default(); summaries.len()] };
        for function in live {
            calls.count(&summaries[function.index()]);
        }
        calls
    }

    /// The function that a value certainly is, once it is set.
    pub fn function_in(&self, value: Value) -> Option<FunctionId> {
        let value = match value {
            Value::Variable { variable, .. } => self.values[variable.index()],
            other => other,
        };
        match value {
            Value::Closure(function) | Value::LateClosure(function) => Some(function),
            _ => None,
        }
    }

    /// Whether a value is a closure, and the only one that a variable is ever given.
    pub fn holds(&self, variable: VariableId, value: Value) -> bool {
        self.function_in(self.values[variable.index()]).map(Value::Closure) == Some(value)
    }

    pub fn callee_of(&self, it: Use) -> Option<FunctionId> {
        it.role.call().and_then(|_| self.function_in(it.value))
    }

    pub fn is_called(&self, function: FunctionId) -> bool {
        self.callees[function.index()].calls > 0
    }

    /// Whether a use shows a call, or a variable's closure, that was not known.
    pub fn is_news(&self, it: Use) -> bool {
        match (it.value, it.role) {
            (Value::Closure(_), Role::Stored(variable)) => !self.holds(variable, it.value),
            _ => self.callee_of(it).is_some_and(|function| !self.is_called(function)),
        }
    }

    /// Adds the uses in one function, or in one more copy of it.
    pub fn count(&mut self, user: &Summary) {
        for &Use { value, role } in &user.uses {
            let Some(function) = self.function_in(value) else { continue };
            let is_followed = matches!(role, Role::Stored(variable) if self.holds(variable, value));
            let callee = &mut self.callees[function.index()];
            match role {
                Role::Called { .. } => callee.calls += 1,
                Role::Constructed { .. } => {
                    (callee.calls, callee.escapes) = (callee.calls + 1, true)
                }
                Role::Tested => {}
                Role::Stored(_) if is_followed => {}
                _ => callee.escapes = true,
            }
        }
    }

    /// The functions that are called from a loop or from themselves.
    pub fn repeated_callees(&self, summaries: &[Summary], live: &[FunctionId]) -> Vec<FunctionId> {
        let mut callees = Vec::new();
        for &caller in live {
            let summary = &summaries[caller.index()];
            for &it in &summary.uses {
                let is_in_loop =
                    || it.role.call().is_some_and(|index| summary.loops.contains(index as usize));
                callees
                    .extend(self.callee_of(it).filter(|&callee| callee == caller || is_in_loop()));
            }
        }
        callees
    }

    pub fn find_hot(&mut self, summaries: &[Summary], live: &[FunctionId]) {
        let is_hot = self.used_from(self.repeated_callees(summaries, live), summaries, |_, _| {});
        for (callee, is_hot) in self.callees.iter_mut().zip(is_hot) {
            callee.is_hot = is_hot;
        }
    }

    /// For each function, whether it is `pending` or is used by one that is. `add_more` adds what
    /// else a function leads to.
    pub fn used_from(
        &self,
        mut pending: Vec<FunctionId>,
        summaries: &[Summary],
        mut add_more: impl FnMut(FunctionId, &mut Vec<FunctionId>),
    ) -> Vec<bool> {
        let mut is_used = vec![false; summaries.len()];
        while let Some(function) = pending.pop() {
            if !std::mem::replace(&mut is_used[function.index()], true) {
                let uses = summaries[function.index()].uses.iter();
                pending.extend(uses.filter_map(|it| self.function_in(it.value)));
                add_more(function, &mut pending);
            }
        }
        is_used
    }

    /// The live functions in groups, each after the groups of its callees. It is a depth-first
    /// search, and in a cycle the first function that it meets comes last.
    pub fn waves(&self, summaries: &[Summary], live: &[FunctionId]) -> Vec<Vec<FunctionId>> {
        let mut waves: Vec<Vec<_>> = Vec::new();
        // For each function that has been met, the first wave that its callers may be in.
        let mut next_waves = vec![None; self.callees.len()];
        let visit = |function: FunctionId| (function, &summaries[function.index()].uses[..], 0);
        let mut path = Vec::new();
        for &root in live {
            if next_waves[root.index()].is_none() {
                next_waves[root.index()] = Some(0);
                path.push(visit(root));
            }
            while let Some((function, rest, wave)) = path.last_mut() {
                let Some(&it) = rest.first() else {
                    waves.resize_with(waves.len().max(*wave + 1), Vec::new);
                    waves[*wave].push(*function);
                    next_waves[function.index()] = Some(*wave + 1);
                    path.pop();
                    continue;
                };
                match self.callee_of(it).map(|callee| (callee, next_waves[callee.index()])) {
                    Some((callee, None)) => {
                        next_waves[callee.index()] = Some(0);
                        path.push(visit(callee));
                    }
                    Some((_, Some(earliest))) => (*rest, *wave) = (&rest[1..], earliest.max(*wave)),
                    None => *rest = &rest[1..],
                }
            }
        }
        waves
    }
}
