//! After `const random = makeRandom(1)` is inlined, `seed` is still in a scope of its own, which
//! the callers of `random` cannot see. That scope is entered once, so `seed` can live beside
//! `random`. Then calls of `random` can be inlined anywhere, and one environment less is made.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Inliner;
use crate::{
    ir::{FunctionId, Op, ScopeId},
    opt::summary::{Role, Summary, Use, Value},
};

/// With no more than these in the whole nest, no environment can grow too large for the VM.
const MAX_VARIABLES: usize = 1 << 16;

/// The guest's variables go to the host, which has the variable that holds the closure.
struct Merger {
    closure: FunctionId,
    guest: ScopeId,
    host: ScopeId,
}

impl Inliner<'_> {
    /// Tells whether any scope of this function was merged.
    pub(super) fn merge_scopes(&mut self, id: FunctionId) -> bool {
        let summary = &self.summaries[id.index()];
        if summary.scopes.len() < 2 || self.nest.variables.len() > MAX_VARIABLES {
            return false;
        }
        let mergers: Vec<_> = summary.uses.iter().filter_map(|&it| self.merger(it)).collect();
        if mergers.is_empty() {
            return false;
        }
        let mut entries = self.entered_once(id);
        let mut additions = Vec::new();
        for Merger { closure, guest, host } in mergers {
            // Both are entered on every path to the store, so the earlier is on every path to the later.
            let (Some(&start), Some(&entry)) = (entries.get(&host), entries.get(&guest)) else {
                continue;
            };
            if start < entry {
                entries.remove(&guest);
                // The guest has no slots left, but still clears the variables that become registers.
                let inst = &mut self.nest.functions[id.index()].code[entry];
                additions.push((start + 1, *inst));
                inst.remove();
                self.nest.functions[closure.index()].scope = host;
                self.nest.scopes[guest.index()].parent = host;
                for variable in self.nest.scopes[guest.index()].variables() {
                    // After an earlier merger, it may have left already.
                    let scope = &mut self.nest.variables[variable.index()].scope;
                    if *scope == guest {
                        *scope = host;
                    }
                }
            }
        }
        let (function, has_merged) = (&mut self.nest.functions[id.index()], !additions.is_empty());
        function.insert(additions);
        function.sweep();
        self.summaries[id.index()] = Summary::of(function);
        has_merged
    }

    fn merger(&self, it: Use) -> Option<Merger> {
        let (Value::Closure(closure), Role::Stored(holder)) = (it.value, it.role) else {
            return None;
        };
        let guest = self.nest.functions[closure.index()].scope;
        let host = self.nest.variables[holder.index()].scope;
        // The host keeps such a guest alive already.
        let is_in_guest = |it: &Use| {
            matches!(it.value, Value::Variable { variable, .. }
                if self.nest.variables[variable.index()].scope == guest)
        };
        // A scope must have a higher number than those around it.
        let can_merge = host < guest
            && self.scopes.contains(self.nest.scopes[guest.index()].parent, host)
            && self.calls.values[holder.index()] == it.value
            && self.summaries[closure.index()].uses.iter().any(is_in_guest);
        can_merge.then_some(Merger { closure, guest, host })
    }

    /// The scopes that a call of the function makes at most once, and where.
    fn entered_once(&self, id: FunctionId) -> FxHashMap<ScopeId, usize> {
        let loops = &self.summaries[id.index()].loops;
        let (mut entries, mut repeated) = (FxHashMap::default(), FxHashSet::default());
        for (index, inst) in self.nest.functions[id.index()].code.iter().enumerate() {
            if let Op::EnterScope(scope) = inst.op {
                // `for (const x of list)` enters the scope of `x` for `list`, and again in each pass.
                let is_again = entries.insert(scope, index).is_some();
                if is_again || loops.contains(index) || self.scopes.is_in_renewed[scope.index()] {
                    repeated.insert(scope);
                }
            }
        }
        entries.retain(|scope, _| !repeated.contains(scope));
        entries
    }
}
