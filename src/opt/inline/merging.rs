//! After `const random = makeRandom(1)` is inlined, `seed` is still in a scope of its own, which
//! the callers of `random` cannot see. That scope is entered once for each `random`, so `seed` can
//! live beside it. Then calls of `random` can be inlined anywhere, and one environment less is made.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Inliner, MAX_VARIABLES, scope_tree::ScopeTree};
use crate::{
    ir::{Function, FunctionId, Nest, Op, ScopeId, VariableId},
    opt::{
        calls::Calls,
        summary::{Role, Summary, Use, Value},
    },
};

/// The guest's variables go to the host, where `holder` has a closure that was made in the guest.
struct Merger {
    holder: VariableId,
    guest: ScopeId,
    host: ScopeId,
}

impl Inliner<'_> {
    /// Looks at the closures that have come to light since the `earlier` round.
    pub(super) fn merge_scopes(&mut self, callers: &[FunctionId], earlier: &Calls) {
        let mergers_in = |&id: &FunctionId| {
            let uses = self.summaries[id.index()].uses.iter().filter(|&&it| earlier.is_news(it));
            let mergers: Vec<_> = uses.filter_map(|&it| self.merger(it)).collect();
            (!mergers.is_empty()).then_some((id, mergers))
        };
        let mergers: Vec<_> = callers.iter().filter_map(mergers_in).collect();
        if mergers.is_empty() || self.nest.variables.len() > MAX_VARIABLES {
            return;
        }
        // No scope is both, so a variable moves only once.
        let (mut hosts, mut host_of) = (earlier_hosts(self.nest), FxHashMap::default());
        for (id, mergers) in mergers {
            let function = &mut self.nest.functions[id.index()];
            let (places, mut entries) = (Places::new(function), Vec::new());
            for merger @ Merger { guest, host, .. } in mergers {
                if let Some([start, entry]) = places.entries_for(&merger)
                    && !hosts.contains(&guest)
                    && !host_of.contains_key(&guest)
                    && !host_of.contains_key(&host)
                {
                    hosts.insert(host);
                    host_of.insert(guest, host);
                    // The guest gets no slots, but still clears the variables that become registers.
                    entries.push((start + 1, function.code[entry]));
                    function.code[entry].remove();
                }
            }
            function.insert(entries);
            function.sweep();
            self.summaries[id.index()] = Summary::of(function);
        }
        move_to_hosts(self.nest, &host_of);
        self.scopes = ScopeTree::new(self.nest, self.summaries);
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
        let can_merge = !self.scopes.contains(guest, host)
            && self.scopes.contains(self.nest.scopes[guest.index()].parent, host)
            // A scope must have a higher number than those around it.
            && (host < guest || self.scopes.is_innermost(guest))
            && ![guest, host].iter().any(|scope| self.scopes.is_in_renewed[scope.index()])
            && self.calls.holds(holder, it.value)
            && self.summaries[closure.index()].uses.iter().any(is_in_guest);
        can_merge.then_some(Merger { holder, guest, host })
    }
}

/// Indices into one function's code.
#[derive(Default)]
struct Places {
    /// `None` for a scope that is entered in two places, as `x` is in `for (const x of list)`.
    entries: FxHashMap<ScopeId, Option<Entry>>,
    last_stores: FxHashMap<VariableId, usize>,
}

#[derive(Clone, Copy)]
struct Entry {
    index: usize,
    /// Where the innermost loop around it starts.
    loop_start: Option<usize>,
}

impl Places {
    fn new(function: &Function) -> Self {
        let last_jumps = last_jumps(function);
        let (mut places, mut loops) = (Self::default(), Vec::new());
        for (index, inst) in function.code.iter().enumerate() {
            while loops.pop_if(|&mut (_, end)| end < index).is_some() {}
            match inst.op {
                Op::Label(label) => loops.push((index, last_jumps[label.index()])),
                Op::EnterScope(scope) => {
                    let entry = Entry { index, loop_start: loops.last().map(|&(start, _)| start) };
                    let is_first = !places.entries.contains_key(&scope);
                    places.entries.insert(scope, is_first.then_some(entry));
                }
                Op::StoreVariable { variable, .. } => {
                    places.last_stores.insert(variable, index);
                }
                _ => {}
            }
        }
        places
    }

    /// Where the host and the guest are entered, if the guest is at most once for each time that
    /// the host is. What lies between the host's entry and a store to its variable is inside it.
    fn entries_for(&self, merger: &Merger) -> Option<[usize; 2]> {
        let entry_of = |scope| self.entries.get(scope).copied().flatten();
        let (host, guest) = (entry_of(&merger.host)?, entry_of(&merger.guest)?);
        let is_inside = (host.index..self.last_stores[&merger.holder]).contains(&guest.index);
        let is_once = guest.loop_start.is_none_or(|start| start < host.index);
        (is_inside && is_once).then_some([host.index, guest.index])
    }
}

/// For each label, the last instruction that may lead to it.
fn last_jumps(function: &Function) -> Vec<usize> {
    let mut last = vec![0; function.label_count as usize];
    let mut handler = None;
    for (index, inst) in function.code.iter().enumerate() {
        if let Op::Handler(label) = inst.op {
            handler = label;
        }
        for label in function.targets(inst.op).chain(handler) {
            last[label.index()] = index;
        }
    }
    last
}

/// The scopes that have variables which were declared in another.
fn earlier_hosts(nest: &Nest) -> FxHashSet<ScopeId> {
    let scopes = (0..).zip(&nest.variables).map(|(id, variable)| (id, variable.scope));
    let moved = scopes.filter(|(id, scope)| !nest.scopes[scope.index()].variables.contains(id));
    moved.map(|(_, host)| host).collect()
}

fn move_to_hosts(nest: &mut Nest, host_of: &FxHashMap<ScopeId, ScopeId>) {
    let parents = nest.scopes.iter_mut().map(|scope| &mut scope.parent);
    let of_variables = nest.variables.iter_mut().map(|variable| &mut variable.scope);
    let of_functions = nest.functions.iter_mut().map(|function| &mut function.scope);
    for scope in parents.chain(of_variables).chain(of_functions) {
        *scope = host_of.get(scope).copied().unwrap_or(*scope);
    }
}
