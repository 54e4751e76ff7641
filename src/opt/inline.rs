//! Chooses the calls to replace with their callee's code: those of a small function, and the only
//! call of any function, as in `(function () { … })()`. Callees are settled before their callers.

use super::{
    jumps,
    reach::Reach,
    splice::{Call, Splicer},
    summary::{Role, Summary, Use, Value, stored_values},
};
use crate::{
    Target,
    ir::{Builtin, Function, FunctionId, FunctionKind, Graph, Invoke, Nest, Op, ScopeId},
};

// Costs count the instructions that do work.
/// A function this small takes no more room than a call of it.
const FREE_COST: u32 = 2;
/// Worth copying into code that may run often.
const SMALL_COST: u32 = 10;
/// Worth copying into a loop.
const LOOP_COST: u32 = 40;
/// Copies may add this many instructions to a caller, and as many again as it had.
const FREE_GROWTH: usize = 300;
/// A function that is called once moves into its caller, unless that would pass this many
/// instructions. A larger one would run out of cheap registers and of property caches.
const MAX_MERGED_LENGTH: usize = 2000;

/// Keeps `summaries` up to date. A function that has moved is left empty.
pub fn inline(nest: &mut Nest, summaries: &mut [Summary], target: Target) {
    let live = Reach::new(nest, summaries, true).functions;
    let mut inliner = Inliner {
        values: stored_values(nest, summaries),
        callees: (0..nest.functions.len()).map(|_| Callee::default()).collect(),
        scopes: ScopeTree::new(nest, summaries),
        nest,
        summaries,
        target,
    };
    for &function in &live {
        inliner.count_uses(function);
    }
    for function in inliner.callees_first(&live) {
        inliner.inline_into(function);
    }
}

struct Inliner<'a> {
    nest: &'a mut Nest,
    summaries: &'a mut [Summary],
    target: Target,
    /// For each variable.
    values: Vec<Value>,
    /// For each function.
    callees: Vec<Callee>,
    scopes: ScopeTree,
}

#[derive(Default)]
struct Callee {
    calls: u32,
    /// It may be called in ways that cannot be seen.
    escapes: bool,
    /// Known once its own calls are settled, if its code can run in another frame at all.
    traits: Option<Traits>,
}

#[derive(Clone, Copy)]
struct Traits {
    cost: u32,
    /// It has no closures, handlers or tagged templates, so several copies can stand for it.
    can_be_copied: bool,
    /// It has an instruction that behaves differently in strict code.
    minds_strictness: bool,
    /// No variable that it uses is in a scope further in.
    innermost_scope: ScopeId,
}

impl Inliner<'_> {
    /// The function that a value certainly is, once it is set.
    fn function_in(&self, value: Value) -> Option<FunctionId> {
        let value = match value {
            Value::Variable { variable, .. } => self.values[variable.index()],
            other => other,
        };
        if let Value::Closure(function) = value { Some(function) } else { None }
    }

    fn callee_of(&self, it: Use) -> Option<FunctionId> {
        let is_call = matches!(it.role, Role::Called { .. } | Role::Constructed { .. });
        self.function_in(it.value).filter(|_| is_call)
    }

    fn count_uses(&mut self, user: FunctionId) {
        for &Use { value, role } in &self.summaries[user.index()].uses {
            let Some(function) = self.function_in(value) else { continue };
            let callee = &mut self.callees[function.index()];
            match role {
                Role::Called { .. } => callee.calls += 1,
                Role::Tested => {}
                Role::Stored(variable) if self.values[variable.index()] == value => {}
                _ => callee.escapes = true,
            }
        }
    }

    /// A depth-first search. In a cycle, the first function that it meets comes last.
    fn callees_first(&self, functions: &[FunctionId]) -> Vec<FunctionId> {
        let mut order = Vec::with_capacity(functions.len());
        let mut is_met = vec![false; self.callees.len()];
        let mut meet =
            |function: FunctionId| !std::mem::replace(&mut is_met[function.index()], true);
        let uses = |function: FunctionId| self.summaries[function.index()].uses.iter();
        let mut path = Vec::new();
        for &root in functions {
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

    fn inline_into(&mut self, id: FunctionId) {
        let uses = &self.summaries[id.index()].uses;
        let candidates: Vec<_> = uses.iter().filter_map(|&it| self.candidate(id, it)).collect();
        if !candidates.is_empty() {
            let mut caller = self.take(id);
            if self.replace_calls(&mut caller, id, &candidates) {
                self.summaries[id.index()] = Summary::of(&mut caller);
            }
            self.nest.functions[id.index()] = caller;
        }
        let Callee { calls, escapes, .. } = self.callees[id.index()];
        if calls > 0 || escapes {
            self.callees[id.index()].traits = self.traits(id);
        }
    }

    /// The call and its callee, if the callee's code would do the same there.
    fn candidate(&self, caller: FunctionId, it: Use) -> Option<(Call, FunctionId)> {
        let id = self.callee_of(it)?;
        let traits = self.callees[id.index()].traits?;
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

    /// Tells whether it replaced any.
    fn replace_calls(
        &mut self,
        caller: &mut Function,
        id: FunctionId,
        candidates: &[(Call, FunctionId)],
    ) -> bool {
        let graph = Graph::new(caller);
        let depths = graph.cycle_depths();
        // A module's own code runs once, so only its loops are worth any bytes.
        let runs_once =
            id == FunctionId::SCRIPT || caller.scope == ScopeId::RUNTIME && self.is_module(id);
        let mut length = caller.code.len();
        let mut room = FREE_GROWTH + length;
        let mut splicer = Splicer::new(caller);
        for &(call, callee) in candidates {
            let Callee { calls, escapes, traits: Some(traits) } = self.callees[callee.index()]
            else {
                continue;
            };
            let added = self.nest.functions[callee.index()].code.len();
            let is_in_loop = depths[graph.block_of(call.index).index()] > 0;
            let affordable = if is_in_loop {
                crate::knob(1, LOOP_COST)
            } else if runs_once {
                crate::knob(2, FREE_COST)
            } else {
                crate::knob(3, SMALL_COST)
            };
            let mut code = if calls == 1 && !escapes && self.can_move(callee, id, length + added) {
                self.summaries[callee.index()] = Summary::default();
                self.take(callee)
            } else if traits.can_be_copied && traits.cost <= affordable && added <= room {
                room -= added;
                self.count_uses(callee);
                self.nest.functions[callee.index()].clone()
            } else {
                continue;
            };
            length += added;
            jumps::simplify(&mut code);
            if code.signature.invoke == Invoke::ConstructOnly
                && self.target.has_class_instructions()
            {
                splicer.leave_this_to_class(call);
            }
            splicer.replace(call, code, &self.values);
        }
        splicer.finish()
    }

    /// Top-level code makes it, and hands it on without calling it or giving it a name.
    fn is_module(&self, id: FunctionId) -> bool {
        self.nest.functions[id.index()].signature.name == crate::strings::LiteralString::EMPTY
            && self.callees[id.index()].calls == 0
    }

    fn can_move(&self, callee: FunctionId, caller: FunctionId, merged_length: usize) -> bool {
        // Without inner environments, a function's second environment would cost a call.
        let scopes_are_cheap = self.target.has_inner_environments()
            || self.summaries[callee.index()].scopes.is_empty();
        // The global function's frame outlives the start of the app, and so would the callee's values.
        caller != FunctionId::SCRIPT
            && merged_length <= crate::knob(4, MAX_MERGED_LENGTH as u32) as usize
            && scopes_are_cheap
    }

    fn take(&mut self, id: FunctionId) -> Function {
        let function = &mut self.nest.functions[id.index()];
        std::mem::replace(function, Function::new(function.signature))
    }

    fn traits(&self, id: FunctionId) -> Option<Traits> {
        let function = &self.nest.functions[id.index()];
        if function.signature.kind != FunctionKind::Normal
            || function.code.len() > MAX_MERGED_LENGTH
        {
            return None;
        }
        let mut traits = Traits {
            cost: 0,
            can_be_copied: true,
            minds_strictness: false,
            innermost_scope: ScopeId::RUNTIME,
        };
        for inst in &function.code {
            match inst.op {
                op if reads_own_frame(op) => return None,
                Op::Label(_) | Op::Move | Op::Param(_) | Op::Const(_) | Op::Return => continue,
                Op::EnterScope(_) | Op::Handler(_) | Op::TemplateSite => {
                    traits.can_be_copied = false
                }
                op if op.function().is_some() => traits.can_be_copied = false,
                Op::LoadVariable { variable, .. } | Op::StoreVariable { variable, .. } => {
                    let scope = self.nest.variables[variable.index()].scope;
                    traits.innermost_scope = traits.innermost_scope.max(scope);
                }
                op => traits.minds_strictness |= op.minds_strictness(),
            }
            traits.cost += 1;
        }
        if !traits.can_be_copied {
            traits.innermost_scope = function.scope;
        }
        Some(traits)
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
