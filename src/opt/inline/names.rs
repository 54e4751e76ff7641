//! Which functions go by each name, and which calls use it, as `a.size()` and a global `size()` do.
//! These are only hints for [guesses](super::guesses), so none has to be right.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{Inliner, scope_tree::opening_scope};
use crate::{
    ir::{Function, FunctionId, Op, ScopeId},
    strings::LiteralString,
    threads::Threads,
};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Name {
    pub text: LiteralString,
    /// Top-level statements that share no scope may be compiled apart, so they share no names.
    outermost_scope: ScopeId,
}

#[derive(Default)]
pub struct Names {
    pub bearers: FxHashMap<Name, SmallVec<[FunctionId; 1]>>,
    /// For each function, the names that it calls, each with the index of its call.
    pub calls: Vec<Vec<(Name, usize)>>,
    /// For each function, the one that makes its closure, and the index of that instruction.
    pub made_at: FxHashMap<FunctionId, (FunctionId, usize)>,
}

/// What one function's code says.
#[derive(Default)]
struct Mentions {
    called: Vec<(LiteralString, usize)>,
    /// From `Point.prototype.size = function () {}`. Other functions go by their own names.
    given: Vec<(LiteralString, FunctionId)>,
    made: Vec<(FunctionId, usize)>,
}

impl Inliner<'_> {
    pub(super) fn find_names(&self, threads: Threads) -> Names {
        let functions = &self.nest.functions;
        let name_in = |scope, text| Name { text, outermost_scope: self.scopes.outermost(scope) };
        let mentions = threads.map(self.live.clone(), |id| mentions_in(&functions[id.index()]));
        let mut texts: Vec<_> = functions.iter().map(|it| it.signature.name).collect();
        let mut names = Names { calls: vec![Vec::new(); functions.len()], ..Names::default() };
        for (id, Mentions { called, given, made }) in self.live.iter().zip(mentions) {
            names.made_at.extend(made.into_iter().map(|(closure, index)| (closure, (*id, index))));
            for (text, closure) in given {
                texts[closure.index()] = text;
            }
            let function = &functions[id.index()];
            let around = Some(function.scope).filter(|&scope| scope != ScopeId::RUNTIME);
            if let Some(scope) = around.or_else(|| opening_scope(function)) {
                let calls = called.into_iter().map(|(text, index)| (name_in(scope, text), index));
                names.calls[id.index()] = calls.collect();
            }
        }
        for &id in self.live.iter().filter(|id| self.calls.callees[id.index()].escapes) {
            let name = name_in(functions[id.index()].scope, texts[id.index()]);
            names.bearers.entry(name).or_default().push(id);
        }
        names
    }

    /// The same as [`Calls::find_hot`](crate::opt::calls::Calls::find_hot), if a call of a name goes
    /// to all its bearers.
    pub(super) fn find_hot_by_name(&self, names: &Names) -> Vec<bool> {
        let mut unmet = names.bearers.clone();
        let mut pending = self.calls.repeated_callees(self.summaries, &self.live);
        for id in &self.live {
            for (name, index) in &names.calls[id.index()] {
                let is_own = || names.bearers.get(name).is_some_and(|it| it[..] == [*id]);
                if self.summaries[id.index()].loops.contains(*index) || is_own() {
                    pending.extend(unmet.remove(name).unwrap_or_default());
                }
            }
        }
        self.calls.used_from(pending, self.summaries, |id, pending| {
            for (name, _) in &names.calls[id.index()] {
                pending.extend(unmet.remove(name).unwrap_or_default());
            }
        })
    }
}

fn mentions_in(function: &Function) -> Mentions {
    let mut mentions = Mentions::default();
    // For each register, the index of its last write in code order, or of what that copies.
    let mut sources = vec![0; function.register_count as usize];
    for (index, inst) in function.code.iter().enumerate() {
        let source_index = |nth: usize| sources[function.args(inst)[nth].index()];
        let source = |nth| function.code[source_index(nth) as usize].op;
        match inst.op {
            Op::Call | Op::Construct if let Op::GetById(name) | Op::GetGlobal(name) = source(0) => {
                mentions.called.push((name, index))
            }
            Op::PutById(name, _) if let Op::Closure(id, _) = source(1) => {
                mentions.given.push((name, id))
            }
            Op::Closure(id, _) => mentions.made.push((id, index)),
            _ => {}
        }
        if let Some(dst) = inst.dst {
            // In `Math.imul || function () {}`, the closure is only one of two values.
            let is_copy = matches!(inst.op, Op::Move) && sources[dst.index()] == 0;
            sources[dst.index()] = if is_copy { source_index(0) } else { index as u32 };
        }
    }
    mentions
}
