//! Chooses the calls to replace with their callee's code: those of a small function, and the only
//! call of any function, as in `(function () { … })()`. Callees are settled before their callers,
//! in waves. Within a wave one thread chooses, so that the result is always the same, and all copy.

use super::{
    calls::{Callee, Calls},
    jumps,
    reach::Reach,
    splice::{Call, Splicer},
    summary::{Role, Summary, Use, Value, stored_values},
};
use crate::{
    Target,
    ir::{Builtin, Constant, Function, FunctionId, FunctionKind, Invoke, Nest, Op, ScopeId},
    threads::Threads,
};

// Sizes are estimates, in bytes of bytecode.
/// Fetching a function and calling it.
const CALL_BYTES: u32 = 9;
/// A function's headers, name, closure and variable, which all go with its last call.
const FUNCTION_BYTES: u32 = 70;
/// Worth copying into any call.
const SMALL_BYTES: u32 = 32;
/// Worth copying into a loop, or into a function that is likely to run often.
const HOT_BYTES: u32 = 48;
/// Worth copying into a loop in such a function.
const LOOP_BYTES: u32 = 80;
/// A larger function is copied into such places if a copy at each of its calls would add no more.
const HOT_GROWTH_BYTES: u32 = 300;
/// Copies may add this many instructions to a caller, and as many again as it had.
const FREE_GROWTH: usize = 300;
/// A function that is called once moves into its caller, unless that would pass this many
/// instructions. A larger one would run out of cheap registers and of property caches.
const MAX_MERGED_LENGTH: usize = 4000;

/// Each move copies what has moved before, so in a long chain of functions some stay where they are.
const MAX_MOVES_IN_A_ROW: u8 = 12;

/// Keeps `summaries` up to date. A function that has moved is left empty. If `bytes_are_cheap`,
/// every function is taken to run often, and copies may be twice as large.
pub fn inline(
    nest: &mut Nest,
    summaries: &mut [Summary],
    target: Target,
    bytes_are_cheap: bool,
    threads: Threads,
) {
    let values = stored_values(nest, summaries);
    let live = Reach::new(&values, summaries, true).functions;
    let calls = Calls::new(values, summaries, &live);
    for id in &live[1..] {
        nest.functions[id.index()].is_hot = bytes_are_cheap || calls.callees[id.index()].is_hot;
    }
    let waves = calls.waves(summaries, &live);
    let (traits, scopes) = (vec![None; nest.functions.len()], ScopeTree::new(nest, summaries));
    let moves = vec![0; nest.functions.len()];
    let mut inliner =
        Inliner { nest, summaries, target, calls, traits, moves, scopes, bytes_are_cheap };
    for wave in waves {
        inliner.inline_into(&wave, threads);
        inliner.note_traits(wave, threads);
    }
    let Inliner { nest, summaries, calls, .. } = inliner;
    let callers = nest.functions.iter_mut().zip(&*summaries).collect();
    threads.map(callers, |(caller, summary)| omit_unread_this(caller, summary, summaries, &calls));
}

struct Inliner<'a> {
    nest: &'a mut Nest,
    summaries: &'a mut [Summary],
    target: Target,
    calls: Calls,
    /// For each function whose own calls are settled, if its code can run in another frame at all.
    traits: Vec<Option<Traits>>,
    /// For each function, the most times that any of its code has moved.
    moves: Vec<u8>,
    scopes: ScopeTree,
    bytes_are_cheap: bool,
}

#[derive(Clone, Copy)]
struct Traits {
    bytes: u32,
    /// It has no closures, handlers, tagged templates or data, so several copies can stand for it.
    can_be_copied: bool,
    /// It has an instruction that behaves differently in strict code.
    minds_strictness: bool,
    /// No variable that it uses is in a scope further in.
    innermost_scope: ScopeId,
}

/// The calls to replace in one function, which is out of the nest meanwhile.
struct Plan {
    id: FunctionId,
    caller: Function,
    replacements: Vec<(Call, Code)>,
}

enum Code {
    Moved(Box<Function>),
    CopyOf(FunctionId),
}

/// The bytes that may be spent on one call.
#[derive(Clone, Copy)]
struct Budget {
    one_copy: u32,
    /// For a callee with few calls: what copying it into all of them may add.
    all_copies: u32,
}

impl Budget {
    fn new(is_hot: bool, is_in_loop: bool, bytes_are_cheap: bool) -> Self {
        let (one_copy, all_copies) = match (is_hot, is_in_loop) {
            (true, true) => (LOOP_BYTES, HOT_GROWTH_BYTES),
            (true, false) | (false, true) => (HOT_BYTES, HOT_GROWTH_BYTES),
            (false, false) => (SMALL_BYTES, 0),
        };
        let factor = if bytes_are_cheap { 2 } else { 1 };
        Self { one_copy: factor * one_copy, all_copies: factor * all_copies }
    }
}

impl Inliner<'_> {
    fn inline_into(&mut self, wave: &[FunctionId], threads: Threads) {
        let candidates = threads.map(wave.to_vec(), |id| {
            let uses = &self.summaries[id.index()].uses;
            uses.iter().filter_map(|&it| self.candidate(id, it)).collect::<Vec<_>>()
        });
        let mut plans = Vec::new();
        for (&id, candidates) in wave.iter().zip(candidates).filter(|(_, it)| !it.is_empty()) {
            let replacements = self.choose(id, &candidates);
            if !replacements.is_empty() {
                let caller = self.nest.functions[id.index()].take();
                plans.push(Plan { id, caller, replacements });
            }
        }
        for (id, caller, summary) in threads.map(plans, |plan| self.carry_out(plan)) {
            self.nest.functions[id.index()] = caller;
            self.summaries[id.index()] = summary;
        }
    }

    fn note_traits(&mut self, mut wave: Vec<FunctionId>, threads: Threads) {
        for id in &wave {
            self.nest.functions[id.index()].is_hot |= !self.summaries[id.index()].loops.is_empty();
        }
        wave.retain(|id| self.calls.callees[id.index()].calls > 0);
        let describe =
            |id: FunctionId| (id, traits_of(&self.nest.functions[id.index()], self.nest));
        for (id, traits) in threads.map(wave, describe) {
            self.traits[id.index()] = traits;
        }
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
        let (sees_same_scopes, is_initialized) = match it.value {
            Value::Variable { variable, is_initialized } => {
                let holder = self.nest.variables[variable.index()].scope;
                (self.scopes.contains(traits.innermost_scope, holder), is_initialized)
            }
            _ => (true, true),
        };
        let has_same_mode =
            signature.strict == self.nest.functions[caller.index()].signature.strict;
        let is_sound = signature.invoke != refused
            && sees_same_scopes
            && !self.scopes.is_in_renewed[traits.innermost_scope.index()]
            && (has_same_mode || !traits.minds_strictness);
        let may_be_unset = !is_initialized && !is_checked;
        is_sound.then_some((Call { index: index as usize, is_initialized, may_be_unset }, id))
    }

    fn choose(&mut self, id: FunctionId, candidates: &[(Call, FunctionId)]) -> Vec<(Call, Code)> {
        let caller = &self.nest.functions[id.index()];
        let (is_hot, mut length) = (caller.is_hot, caller.code.len());
        let mut room = FREE_GROWTH + length;
        let mut replacements = Vec::new();
        for &(call, callee) in candidates {
            let Callee { calls, escapes, .. } = self.calls.callees[callee.index()];
            let added = self.nest.functions[callee.index()].code.len();
            let is_in_loop = self.summaries[id.index()].loops.contains(call.index);
            let budget = Budget::new(is_hot, is_in_loop, self.bytes_are_cheap);
            let code = if calls == 1 && !escapes && self.can_move(callee, id, length + added) {
                self.summaries[callee.index()] = Summary::default();
                self.moves[id.index()] = self.moves[id.index()].max(self.moves[callee.index()] + 1);
                Code::Moved(Box::new(self.nest.functions[callee.index()].take()))
            } else if added <= room && self.is_worth_copying(callee, call, budget) {
                room -= added;
                self.calls.count(&self.summaries[callee.index()]);
                Code::CopyOf(callee)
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
                Code::Moved(callee) => *callee,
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
        let summary = Summary::of(&mut caller);
        (id, caller, summary)
    }

    fn can_move(&self, callee: FunctionId, caller: FunctionId, merged_length: usize) -> bool {
        // Without inner environments, a function's second environment would cost a call.
        let scopes_are_cheap = self.target.has_inner_environments()
            || self.summaries[callee.index()].scopes.is_empty();
        // The global function's frame outlives the start of the app, and so would the callee's values.
        caller != FunctionId::SCRIPT
            && merged_length <= MAX_MERGED_LENGTH
            && self.moves[callee.index()] < MAX_MOVES_IN_A_ROW
            && scopes_are_cheap
    }

    fn is_worth_copying(&self, callee: FunctionId, call: Call, budget: Budget) -> bool {
        let Some(Traits { bytes, can_be_copied: true, .. }) = self.traits[callee.index()] else {
            return false;
        };
        let Callee { calls, escapes, .. } = self.calls.callees[callee.index()];
        let copy_bytes = bytes + if call.may_be_unset { CALL_BYTES } else { 0 };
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

fn traits_of(function: &Function, nest: &Nest) -> Option<Traits> {
    if function.signature.kind != FunctionKind::Normal || function.code.len() > MAX_MERGED_LENGTH {
        return None;
    }
    let innermost_scope = ScopeId::RUNTIME;
    let mut traits =
        Traits { bytes: 0, can_be_copied: true, minds_strictness: false, innermost_scope };
    for inst in &function.code {
        match inst.op {
            op if reads_own_frame(op) => return None,
            Op::EnterScope(_) | Op::Handler(_) | Op::TemplateSite | Op::Data { .. } => {
                traits.can_be_copied = false
            }
            op if op.function().is_some() => traits.can_be_copied = false,
            Op::LoadVariable { variable, .. } | Op::StoreVariable { variable, .. } => {
                let scope = nest.variables[variable.index()].scope;
                traits.innermost_scope = traits.innermost_scope.max(scope);
            }
            op => traits.minds_strictness |= op.minds_strictness(),
        }
        traits.bytes += estimated_bytes(inst.op);
    }
    if !traits.can_be_copied {
        traits.innermost_scope = function.scope;
    }
    Some(traits)
}

fn estimated_bytes(op: Op) -> u32 {
    match op {
        Op::Label(_) | Op::Move | Op::Param(_) | Op::Const(Constant::Undefined) => 0,
        Op::Return => 1,
        Op::Jump(_) | Op::GlobalObject => 2,
        Op::Const(_) | Op::Unary(_) => 3,
        Op::Branch { .. } | Op::Binary(..) => 4,
        Op::RegExp(_) => 14,
        _ => 5,
    }
}

/// Whether an instruction needs the arguments or the generator of the very frame that it runs in.
fn reads_own_frame(op: Op) -> bool {
    matches!(
        op,
        Op::ArgumentsLength
            | Op::ArgumentsElement
            | Op::ReifyArguments
            | Op::CallBuiltin(Builtin::CopyRestArgs | Builtin::ApplyArguments)
            | Op::StartGenerator
            | Op::StartStateMachine(_)
    )
}

struct ScopeTree {
    /// For each scope, the last of those inside it.
    last_inside: Vec<ScopeId>,
    /// In `for (let i = 0, f = () => i; ; i++) f()`, the call and the closure see different `i`s.
    is_in_renewed: Vec<bool>,
}

impl ScopeTree {
    fn new(nest: &Nest, summaries: &[Summary]) -> Self {
        let mut last_inside: Vec<_> = (0..nest.scopes.len() as u32).map(ScopeId).collect();
        for (index, scope) in nest.scopes.iter().enumerate().rev() {
            last_inside[scope.parent.index()] =
                last_inside[index].max(last_inside[scope.parent.index()]);
        }
        let mut is_in_renewed = vec![false; nest.scopes.len()];
        for scope in summaries.iter().flat_map(|summary| &summary.renewed_scopes) {
            is_in_renewed[scope.index()] = true;
        }
        for (index, scope) in nest.scopes.iter().enumerate() {
            is_in_renewed[index] |= is_in_renewed[scope.parent.index()];
        }
        Self { last_inside, is_in_renewed }
    }

    /// A scope contains itself.
    fn contains(&self, outer: ScopeId, inner: ScopeId) -> bool {
        (outer..=self.last_inside[outer.index()]).contains(&inner)
    }
}
