//! Copies a small function that makes closures into each of its calls. After
//! `const a = counter(), b = counter()`, each closure has code of its own, which the next round
//! can inline in turn.

use super::{Code, Inliner, budget::Budget, family::Family, scope_tree::ScopeTree, splice::Call};
use crate::{
    ir::FunctionId,
    opt::summary::{Summary, Value},
    threads::Threads,
};

impl Inliner<'_> {
    /// Nothing moves meanwhile, and every copy is made before any caller changes. So no copy can
    /// call a function that has lost its code.
    pub(super) fn copy_factories(&mut self, threads: Threads) {
        let hot = self.live.iter().filter(|id| self.nest.functions[id.index()].is_hot);
        let choices = hot.map(|&id| (id, self.choose_families(id)));
        let choices: Vec<_> = choices.filter(|(_, families)| !families.is_empty()).collect();
        if choices.is_empty() {
            return;
        }
        let mut chosen = Vec::new();
        for (id, families) in choices {
            let mut replacements = Vec::new();
            for (call, family) in families {
                replacements.push((call, Code::Taken(Box::new(family.copy(self.nest)))));
            }
            chosen.push((id, replacements));
        }
        for copy in &mut self.nest.functions[self.summaries.len()..] {
            self.summaries.push(Summary::of(copy));
        }
        self.calls.callees.resize(self.summaries.len(), Default::default());
        self.calls.values.resize(self.nest.variables.len(), Value::Unknown);
        self.moves.resize(self.summaries.len(), 0);
        self.replace_calls(chosen, threads);
        self.scopes = ScopeTree::new(self.nest, self.summaries);
    }

    fn choose_families(&self, id: FunctionId) -> Vec<(Call, Family)> {
        let summary = &self.summaries[id.index()];
        let mut length = self.nest.functions[id.index()].code.len();
        let mut families = Vec::new();
        for (call, callee) in summary.uses.iter().filter_map(|&it| self.candidate(id, it)) {
            let is_in_loop = summary.loops.contains(call.index);
            let budget = Budget::new(true, is_in_loop, self.bytes_are_cheap);
            let share = budget.all_copies / self.calls.callees[callee.index()].calls.max(1);
            let added = self.nest.functions[callee.index()].code.len();
            if self.traits[callee.index()].is_some_and(|it| !it.can_be_copied)
                && self.can_move(callee, id, is_in_loop, length + added)
                && let Some(family) = Family::of(callee, self.nest, budget.one_copy.max(share))
            {
                length += added;
                families.push((call, family));
            }
        }
        families
    }
}
