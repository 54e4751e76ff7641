//! Inlines a method or a global function on a guess. If only one function is called `size`, then
//! `a.size()` becomes `a.size === witness ? (its code) : a.size()`. A wrong guess costs a
//! comparison, and a right one saves a call, which takes the VM five times as long.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{
    Code, Inliner, MAX_VARIABLES,
    budget::Budget,
    names::{Name, Names},
    scope_tree::opening_scope,
    splice::{Call, Check},
    traits::Traits,
    witnesses::Witnesses,
};
use crate::{
    ir::{FunctionId, Invoke, Op, ScopeId},
    opt::summary::{Summary, Value},
    strings::{Interner, predefined::is_predefined},
    threads::Threads,
};

#[derive(Clone, Copy)]
struct Guess {
    callee: FunctionId,
    traits: Traits,
    /// Where its witness lives. All that the callee uses is in this scope or around it, so code that
    /// sees the witness sees the same variables as the closure in it.
    scope: ScopeId,
}

impl Inliner<'_> {
    pub(super) fn inline_guesses(&mut self, interner: &Interner, threads: Threads) {
        let mut names = self.find_names(threads);
        // A call that is not likely to repeat is not worth the bytes, or its frame in a stack trace.
        let is_hot = self.find_hot_by_name(&names);
        for id in self.live.iter().filter(|id| !is_hot[id.index()]) {
            let loops = &self.summaries[id.index()].loops;
            names.calls[id.index()].retain(|&(_, index)| loops.contains(index));
        }
        let mut guesses = self.guesses(&names, interner);
        self.drop_renewed(&mut guesses, &names, &is_hot);
        if self.nest.variables.len() + guesses.len() > MAX_VARIABLES {
            return;
        }
        let (mut chosen, mut witnesses) = (Vec::new(), Witnesses::default());
        for &id in &self.live {
            let mut replacements = Vec::new();
            let calls = names.calls[id.index()].iter();
            let guessed = calls.filter_map(|(name, index)| Some((*index, *guesses.get(name)?)));
            for (index, guess) in self.choose_guesses(id, guessed) {
                let check = Check::Equals(witnesses.of(guess.callee, guess.scope, self.nest));
                // The callee may be a caller too, and be out of the nest when copies are made.
                let code = Code::Taken(Box::new(self.nest.functions[guess.callee.index()].clone()));
                replacements.push((Call { index, is_initialized: false, check }, code));
            }
            if !replacements.is_empty() {
                chosen.push((id, replacements));
            }
        }
        if chosen.is_empty() {
            return;
        }
        self.calls.values.resize(self.nest.variables.len(), Value::Unknown);
        self.replace_calls(chosen, threads);
        let functions = self.nest.functions.iter_mut().zip(self.summaries.iter_mut());
        let setters = functions.filter(|(_, summary)| witnesses.are_set_in(summary));
        threads.map(setters.collect(), |(function, summary)| {
            witnesses.set_in(function);
            *summary = Summary::of(function);
        });
    }

    fn guesses(&self, names: &Names, interner: &Interner) -> FxHashMap<Name, Guess> {
        let mut guesses = FxHashMap::default();
        let called: FxHashSet<_> = names.calls.iter().flatten().map(|(name, _)| name).collect();
        for (name, bearers) in names.bearers.iter().filter(|(name, _)| called.contains(name)) {
            // Most calls of `push` or of `max` go to the built-in.
            if let [callee] = bearers[..]
                && !is_predefined(&interner.text(name.text))
                && let Some(guess) = self.guess(callee)
            {
                guesses.insert(*name, guess);
            }
        }
        guesses
    }

    /// After `function Point() { this.size = function () {} }`, each point has a closure of its own,
    /// and the witness would be right for one of them.
    fn drop_renewed(&self, guesses: &mut FxHashMap<Name, Guess>, names: &Names, is_hot: &[bool]) {
        guesses.retain(|_, guess| {
            let Some(&(maker, index)) = names.made_at.get(&guess.callee) else { return true };
            let summary = &self.summaries[maker.index()];
            let has_own_witness = summary.scopes.contains(&guess.scope);
            !summary.loops.contains(index) && (has_own_witness || !is_hot[maker.index()])
        });
    }

    fn guess(&self, callee: FunctionId) -> Option<Guess> {
        let function = &self.nest.functions[callee.index()];
        // Beside a loop, a call costs little. A class makes its own `this`, unlike a wrong guess.
        if function.may_loop || function.signature.invoke == Invoke::ConstructOnly {
            return None;
        }
        let traits = self.find_traits(callee)?;
        let scope = traits.innermost_scope.max(self.scopes.outermost(function.scope));
        let is_possible = traits.can_be_copied && !self.scopes.is_in_renewed[scope.index()];
        is_possible.then_some(Guess { callee, traits, scope })
    }

    fn choose_guesses(
        &self,
        id: FunctionId,
        guessed: impl Iterator<Item = (usize, Guess)>,
    ) -> Vec<(usize, Guess)> {
        let own_length = self.nest.functions[id.index()].code.len();
        let (mut growth, mut chosen) = (0, Vec::new());
        for (index, guess) in guessed {
            let is_in_loop = self.summaries[id.index()].loops.contains(index);
            let budget = Budget::new(true, is_in_loop, self.bytes_are_cheap);
            let added = self.nest.functions[guess.callee.index()].code.len();
            if guess.traits.bytes <= budget.one_copy
                && growth + added <= budget.free_growth + own_length
                && self.is_sound_guess(id, index, guess)
            {
                growth += added;
                chosen.push((index, guess));
            }
        }
        chosen
    }

    fn is_sound_guess(&self, id: FunctionId, index: usize, guess: Guess) -> bool {
        let caller = &self.nest.functions[id.index()];
        let callee = self.nest.functions[guess.callee.index()].signature;
        let sees_witness = self.scopes.contains(guess.scope, caller.scope)
            || opening_scope(caller) == Some(guess.scope);
        sees_witness
            && (caller.code[index].op == Op::Call || callee.invoke == Invoke::Any)
            && self.suits_mode(id, guess.callee, guess.traits)
    }
}
