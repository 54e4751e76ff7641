//! Chooses the calls to replace with their callee's code: those of a small function, and the only
//! call of any function, as in `(function () { … })()`. Callees are settled before their callers,
//! in waves. Within a wave one thread chooses, so that the result is always the same, and all copy.

mod budget;
mod factories;
mod family;
mod fields;
mod guesses;
mod merging;
mod names;
mod scope_tree;
mod splice;
mod traits;
mod witnesses;

use super::{
    calls::{Callee, Calls},
    jumps, objects,
    reach::Reach,
    summary::{Role, Summary, Use, Value, stored_values},
};
use crate::{
    Target,
    ir::{Function, FunctionId, Invoke, Nest},
    strings::Interner,
    threads::Threads,
};
use budget::{Budget, CALL_BYTES, FUNCTION_BYTES};
use scope_tree::ScopeTree;
use splice::{Call, Check, Splicer};
use traits::{Traits, traits_of};

/// A function that is called once moves into its caller, unless that would pass this many
/// instructions. A larger one would run out of cheap registers and of property caches.
const MAX_MERGED_LENGTH: usize = 4000;

/// Each move copies what has moved before, so in a long chain of functions some stay where they are.
const MAX_MOVES_IN_A_ROW: u8 = 12;

/// With no more than these in the whole nest, no environment can grow too large for the VM.
const MAX_VARIABLES: usize = 1 << 16;

/// A small script has this many rounds for the calls that inlining brings to light. An app has one.
const MAX_LATER_ROUNDS: usize = 6;
/// In instructions, for [`Inliner::is_leaf`] and for a move into top-level code.
const MAX_LEAF_LENGTH: usize = 30;

/// Keeps `summaries` up to date. A function that has moved is left empty. If `bytes_are_cheap`,
/// every function is taken to run often, and copies may be twice as large.
pub fn inline(
    nest: &mut Nest,
    summaries: &mut Vec<Summary>,
    target: Target,
    interner: &Interner,
    bytes_are_cheap: bool,
    threads: Threads,
) {
    let values = stored_values(nest, summaries);
    let live = Reach::new(&values, summaries, true).functions;
    let mut calls = Calls::new(values, summaries, &live);
    calls.find_hot(summaries, &live);
    for id in &live[1..] {
        nest.functions[id.index()].is_hot = bytes_are_cheap || calls.callees[id.index()].is_hot;
    }
    let waves = calls.waves(summaries, &live);
    let (traits, scopes) = (vec![None; nest.functions.len()], ScopeTree::new(nest, summaries));
    let (moves, changed) = (vec![0; nest.functions.len()], Vec::new());
    let mut inliner = Inliner {
        nest,
        summaries,
        target,
        calls,
        live,
        traits,
        moves,
        changed,
        scopes,
        bytes_are_cheap,
    };
    inliner.settle(waves, |_| true, threads);
    inliner.unroll_recursion(threads);
    for _ in 0..if bytes_are_cheap { MAX_LATER_ROUNDS } else { 1 } {
        inliner.copy_factories(threads);
        if !inliner.settle_new_calls(threads) {
            break;
        }
    }
    if bytes_are_cheap {
        inliner.inline_guesses(interner, threads);
    }
    let calls = inliner.calls;
    let callers = nest.functions.iter_mut().zip(&*summaries).collect();
    threads.map(callers, |(caller, summary)| omit_unread_this(caller, summary, summaries, &calls));
}

struct Inliner<'a> {
    nest: &'a mut Nest,
    summaries: &'a mut Vec<Summary>,
    target: Target,
    calls: Calls,
    /// The functions that can run, and perhaps some that no longer can.
    live: Vec<FunctionId>,
    /// For each function whose own calls are settled, if its code can run in another frame at all.
    traits: Vec<Option<Traits>>,
    /// For each function, the most times that any of its code has moved.
    moves: Vec<u8>,
    /// The functions that have taken in code since new calls were last looked for.
    changed: Vec<FunctionId>,
    scopes: ScopeTree,
    bytes_are_cheap: bool,
}

/// The calls to replace in one function, which is out of the nest meanwhile.
struct Plan {
    id: FunctionId,
    caller: Function,
    replacements: Vec<(Call, Code)>,
}

enum Code {
    /// Moved out of the nest, or a copy that has been made already.
    Taken(Box<Function>),
    CopyOf(FunctionId),
}

impl Inliner<'_> {
    fn settle(
        &mut self,
        waves: Vec<Vec<FunctionId>>,
        may_inline: impl Fn(FunctionId) -> bool,
        threads: Threads,
    ) {
        for mut wave in waves {
            self.inline_into(&wave, |_, _| true, threads);
            wave.retain(|&id| may_inline(id));
            self.note_traits(wave, threads);
        }
    }

    /// With one copy of itself in each of its own calls, a small `fib` makes far fewer of them.
    fn unroll_recursion(&mut self, threads: Threads) {
        let is_hot = |id: &FunctionId| self.calls.callees[id.index()].is_hot;
        let hot: Vec<_> = self.live.iter().copied().filter(is_hot).collect();
        self.inline_into(&hot, |caller, callee| caller == callee, threads);
    }

    /// Inlining brings more calls to light: of the closure in `each(list, x => …)`, and of `Point`
    /// after `var Point = (function () { …; return Point })()`. Tells whether there are any.
    fn settle_new_calls(&mut self, threads: Threads) -> bool {
        let mut changed = std::mem::take(&mut self.changed);
        changed.sort_unstable();
        changed.dedup();
        let mut uses = changed.iter().flat_map(|id| &self.summaries[id.index()].uses);
        let calls_leaf = |it: Use| self.calls.callee_of(it).is_some_and(|id| self.is_leaf(id));
        if !uses.any(|&it| self.calls.is_news(it) || calls_leaf(it)) {
            return false;
        }
        let values = stored_values(self.nest, self.summaries);
        self.live = Reach::new(&values, self.summaries, true).functions;
        let calls = Calls::new(values, self.summaries, &self.live);
        let earlier = std::mem::replace(&mut self.calls, calls);
        self.merge_scopes(&changed, &earlier);
        let ids = (0..self.nest.functions.len() as u32).map(FunctionId);
        let may_inline: Vec<_> = ids.map(|id| !earlier.is_called(id) || self.is_leaf(id)).collect();
        // What one statement of a script gets must not depend on which others share its nest.
        let makes_new_call = |id: &FunctionId| {
            let uses = self.summaries[id.index()].uses.iter();
            uses.filter_map(|&it| self.calls.callee_of(it)).any(|callee| {
                !earlier.is_called(callee)
                    || (may_inline[callee.index()] && changed.binary_search(id).is_ok())
            })
        };
        let callers: Vec<_> = self.live.iter().copied().filter(makes_new_call).collect();
        self.traits = vec![None; may_inline.len()];
        let waves = self.calls.waves(self.summaries, &callers);
        self.settle(waves, |id| may_inline[id.index()], threads);
        true
    }

    /// A small function that calls no known one is safe to look at in every round, as for
    /// `isDigit(c) && all(text, isDigit)`. That would cost an app too much time.
    fn is_leaf(&self, id: FunctionId) -> bool {
        let (code, uses) =
            (&self.nest.functions[id.index()].code, &self.summaries[id.index()].uses);
        self.bytes_are_cheap
            && code.len() <= MAX_LEAF_LENGTH
            && uses.iter().all(|it| it.role.call().is_none())
    }

    fn inline_into(
        &mut self,
        wave: &[FunctionId],
        is_wanted: fn(FunctionId, FunctionId) -> bool,
        threads: Threads,
    ) {
        let candidates = threads.map(wave.to_vec(), |id| {
            let uses = &self.summaries[id.index()].uses;
            let candidates = uses.iter().filter_map(|&it| self.candidate(id, it));
            candidates.filter(|&(_, callee)| is_wanted(id, callee)).collect::<Vec<_>>()
        });
        let mut chosen = Vec::new();
        for (&id, candidates) in wave.iter().zip(candidates).filter(|(_, it)| !it.is_empty()) {
            let replacements = self.choose(id, &candidates);
            if !replacements.is_empty() {
                chosen.push((id, replacements));
            }
        }
        self.replace_calls(chosen, threads);
    }

    fn replace_calls(&mut self, chosen: Vec<(FunctionId, Vec<(Call, Code)>)>, threads: Threads) {
        let mut plans = Vec::new();
        for (id, replacements) in chosen {
            let caller = self.nest.functions[id.index()].take();
            plans.push(Plan { id, caller, replacements });
        }
        for (id, caller, summary) in threads.map(plans, |plan| self.carry_out(plan)) {
            self.nest.functions[id.index()] = caller;
            self.summaries[id.index()] = summary;
            self.changed.push(id);
        }
    }

    fn note_traits(&mut self, mut wave: Vec<FunctionId>, threads: Threads) {
        for id in &wave {
            self.nest.functions[id.index()].is_hot |= !self.summaries[id.index()].loops.is_empty();
        }
        wave.retain(|&id| self.calls.is_called(id));
        wave.retain(|id| self.nest.functions[id.index()].code.len() <= MAX_MERGED_LENGTH);
        for (id, traits) in threads.map(wave, |id| (id, self.find_traits(id))) {
            self.traits[id.index()] = traits;
        }
    }

    fn find_traits(&self, id: FunctionId) -> Option<Traits> {
        traits_of(&self.nest.functions[id.index()], self.nest, &self.calls.values, self.target)
    }

    /// Whether the callee's code does the same in the caller's mode, strict or sloppy.
    fn suits_mode(&self, caller: FunctionId, callee: FunctionId, traits: Traits) -> bool {
        let is_strict = |id: FunctionId| self.nest.functions[id.index()].signature.strict;
        !traits.minds_strictness || is_strict(caller) == is_strict(callee)
    }

    /// The call and its callee, if the callee's code would do the same there.
    fn candidate(&self, caller: FunctionId, it: Use) -> Option<(Call, FunctionId)> {
        let id = self.calls.callee_of(it)?;
        let traits = self.traits[id.index()]?;
        let signature = self.nest.functions[id.index()].signature;
        let (index, refused, is_checked) = match it.role {
            Role::Called { index, is_checked } => (index, Invoke::ConstructOnly, is_checked),
            Role::Constructed { index, is_checked } => (index, Invoke::CallOnly, is_checked),
            _ => return None,
        };
        let (sees_same_scopes, is_initialized, may_be_unset) = match it.value {
            Value::Variable { variable, is_initialized } => {
                let holder = self.nest.variables[variable.index()].scope;
                let is_late = matches!(self.calls.values[variable.index()], Value::LateClosure(_));
                let may_be_unset = is_late || (!is_initialized && !is_checked);
                (
                    self.scopes.contains(traits.innermost_scope, holder),
                    is_initialized && !is_late,
                    may_be_unset,
                )
            }
            _ => (true, true, false),
        };
        let is_sound = signature.invoke != refused
            && sees_same_scopes
            && !self.scopes.is_in_renewed[traits.innermost_scope.index()]
            && self.suits_mode(caller, id, traits);
        let check = if may_be_unset { Check::IsSet } else { Check::None };
        is_sound.then_some((Call { index: index as usize, is_initialized, check }, id))
    }

    fn choose(&mut self, id: FunctionId, candidates: &[(Call, FunctionId)]) -> Vec<(Call, Code)> {
        let caller = &self.nest.functions[id.index()];
        let (is_hot, mut length) = (caller.is_hot, caller.code.len());
        let (own_length, mut growth) = (length, 0);
        let mut replacements = Vec::new();
        for &(call, callee) in candidates {
            let Callee { calls, escapes, .. } = self.calls.callees[callee.index()];
            let added = self.nest.functions[callee.index()].code.len();
            let is_in_loop = self.summaries[id.index()].loops.contains(call.index);
            let budget = if self.defines_field(id, call, callee) {
                Budget::new(true, true, self.bytes_are_cheap)
            } else {
                Budget::new(is_hot, is_in_loop, self.bytes_are_cheap)
            };
            let code = if calls == 1
                && !escapes
                && self.can_move(callee, id, is_in_loop, length + added)
            {
                self.summaries[callee.index()] = Summary::default();
                self.moves[id.index()] = self.moves[id.index()].max(self.moves[callee.index()] + 1);
                Code::Taken(Box::new(self.nest.functions[callee.index()].take()))
            } else if growth + added <= budget.free_growth + own_length
                && self.is_worth_copying(callee, call, budget)
            {
                growth += added;
                self.calls.count(&self.summaries[callee.index()]);
                // A caller is out of the nest by the time that copies are made.
                if callee == id {
                    Code::Taken(Box::new(self.nest.functions[id.index()].clone()))
                } else {
                    Code::CopyOf(callee)
                }
            } else {
                continue;
            };
            length += added;
            replacements.push((call, code));
        }
        replacements
    }

    fn carry_out(&self, plan: Plan) -> (FunctionId, Function, Summary) {
        let Plan { id, mut caller, replacements } = plan;
        let mut splicer = Splicer::new(&mut caller);
        for (call, code) in replacements {
            let mut callee = match code {
                Code::Taken(callee) => *callee,
                Code::CopyOf(callee) => self.nest.functions[callee.index()].clone(),
            };
            jumps::simplify(&mut callee);
            if callee.signature.invoke == Invoke::ConstructOnly
                && self.target.has_class_instructions()
            {
                splicer.leave_this_to_class(call);
            }
            splicer.replace(call, callee, &self.calls.values);
        }
        splicer.finish();
        if self.bytes_are_cheap {
            objects::take_apart_early(&mut caller);
        }
        let summary = Summary::of(&mut caller);
        (id, caller, summary)
    }

    fn can_move(
        &self,
        callee: FunctionId,
        caller: FunctionId,
        is_in_loop: bool,
        merged_length: usize,
    ) -> bool {
        // Without inner environments, a function's second environment would cost a call.
        let scopes_are_cheap = self.target.has_inner_environments()
            || self.summaries[callee.index()].scopes.is_empty();
        let is_tiny = self.nest.functions[callee.index()].code.len() <= MAX_LEAF_LENGTH;
        // The global function's frame outlives the start of the app, and so would the callee's values.
        (caller != FunctionId::SCRIPT || is_in_loop || (is_tiny && self.bytes_are_cheap))
            && caller != callee
            && merged_length <= MAX_MERGED_LENGTH
            && self.moves[callee.index()] < MAX_MOVES_IN_A_ROW
            && scopes_are_cheap
    }

    fn is_worth_copying(&self, callee: FunctionId, call: Call, budget: Budget) -> bool {
        let Some(Traits { bytes, can_be_copied: true, .. }) = self.traits[callee.index()] else {
            return false;
        };
        let Callee { calls, escapes, .. } = self.calls.callees[callee.index()];
        let copy_bytes = bytes + if call.check == Check::IsSet { CALL_BYTES } else { 0 };
        let growth = u64::from(calls) * u64::from(copy_bytes.saturating_sub(CALL_BYTES));
        let freed = if escapes { 0 } else { bytes + FUNCTION_BYTES };
        copy_bytes <= budget.one_copy || growth <= u64::from(freed.max(budget.all_copies))
    }
}

/// Of the calls that remain, `f()` needs no `undefined` if `f` never looks at `this`.
fn omit_unread_this(caller: &mut Function, own: &Summary, summaries: &[Summary], calls: &Calls) {
    for &it in &own.uses {
        if let (Role::Called { index, .. }, Some(callee)) = (it.role, calls.callee_of(it))
            && !summaries[callee.index()].reads_this
            && let [function, this, ..] =
                &mut caller.operands[caller.code[index as usize].args.range()]
        {
            *this = *function;
        }
    }
}
