//! Enters scopes, and finds the environments that hold captured variables.

use super::Lowering;
use crate::{
    error::Problem,
    frontend::scope::{BindingKind, EnvironmentId, Role, ScopeId, Storage},
    ir::{Constant, Op, Reg},
};

/// The largest environment that can be made without naming its parent, where the size is an operand.
const MAX_FUNCTION_ENVIRONMENT: u32 = 255;
/// Past the first 255, each environment on the way to a variable costs an instruction.
const MAX_DISTANCE: u32 = 1024;

impl Lowering<'_> {
    /// Lowers code in a scope, if its node has one.
    pub fn in_scope<T>(&mut self, scope: Option<ScopeId>, lower: impl FnOnce(&mut Self) -> T) -> T {
        let (outer, depth) = (self.scope, self.environments.len());
        scope.into_iter().for_each(|scope| self.enter_scope(scope));
        let result = lower(self);
        self.scope = outer;
        self.environments.truncate(depth);
        result
    }

    pub fn enter_scope(&mut self, scope: ScopeId) {
        self.scope = scope;
        if let Some(id) = self.own_environment() {
            let register = self.new_environment(id);
            self.environments.push((id, register));
        }
        for &id in &self.scopes[scope].bindings {
            let binding = &self.scopes[id];
            if let Some(parameter) = binding.copies {
                let value = self.load(parameter);
                self.store(id, value);
            } else if binding.may_be_uninitialized && binding.kind.has_dead_zone() {
                self.reset(id, Constant::Uninitialized);
            } else if binding.may_be_uninitialized
                && binding.kind == BindingKind::Var
                && matches!(binding.storage, Storage::Register(_))
            {
                self.reset(id, Constant::Undefined);
            }
        }
    }

    /// The environment that the current scope makes, rather than inherits.
    fn own_environment(&self) -> Option<EnvironmentId> {
        self.scopes[self.scope].environment.filter(|&id| self.scopes[id].scope == self.scope)
    }

    fn new_environment(&mut self, id: EnvironmentId) -> Reg {
        let (environment, size) = (&self.scopes[id], self.scopes[id].size);
        let is_large =
            size > MAX_FUNCTION_ENVIRONMENT && self.context.target.has_sized_environments();
        let can_nest = self.context.target.has_inner_environments();
        let register = match environment.parent {
            Some(parent) if can_nest && (is_large || self.open_environment(parent).is_some()) => {
                let parent = self.environment(parent);
                self.value(Op::InnerEnvironment(size), &[parent])
            }
            None if is_large => self.value(Op::RootEnvironment(size), &[]),
            _ => self.value(Op::FunctionEnvironment(size), &[]),
        };
        if let Some(parent) = environment.parent.filter(|_| environment.is_linked) {
            let parent = self.environment(parent);
            self.effect(Op::StoreSlot { slot: 0, stable: false }, &[register, parent]);
        }
        register
    }

    /// Gives the next pass of a `for (let …)` its own copy of the loop's variables.
    pub fn renew_environment(&mut self) {
        let Some(id) = self.own_environment() else { return };
        let (old, new) = (self.environment(id), self.new_environment(id));
        for slot in
            (u32::from(self.scopes[id].is_linked)..self.scopes[id].size).map(|slot| slot as u16)
        {
            let value = self.value(Op::LoadSlot { slot, stable: false }, &[old]);
            self.effect(Op::StoreSlot { slot, stable: false }, &[new, value]);
        }
        self.copy_to(old, new);
    }

    fn open_environment(&self, id: EnvironmentId) -> Option<Reg> {
        self.environments.iter().rfind(|(open, _)| *open == id).map(|(_, register)| *register)
    }

    /// The environment of this function's closure.
    fn outer_environment(&self) -> Option<EnvironmentId> {
        self.scopes[self.scopes[self.frame.scope].parent?].environment
    }

    pub fn environment(&mut self, id: EnvironmentId) -> Reg {
        if let Some(register) = self.open_environment(id) {
            return register;
        }
        let scopes = self.scopes;
        let outer = self
            .outer_environment()
            .expect("a captured variable is in an environment around the closure");
        let distance = scopes[outer].depth - scopes[id].depth;
        if distance > MAX_DISTANCE {
            let message =
                format!("this variable is more than {MAX_DISTANCE} capturing scopes away");
            return self.fail(Problem::limit(self.at, message));
        }
        let level = u8::try_from(distance).unwrap_or(u8::MAX);
        let mut register = self.value(Op::OuterEnvironment(level), &[]);
        if distance > level.into() || !self.context.target.has_inner_environments() {
            // The VM's links reach the innermost environment of this depth; ours go on from there.
            let reached = scopes[outer].depth - u32::from(level);
            let chain = std::iter::successors(Some(outer), |&inner| scopes[inner].parent);
            for _ in chain.take_while(|&it| it != id).filter(|&it| scopes[it].depth <= reached) {
                register = self.value(Op::LoadSlot { slot: 0, stable: true }, &[register]);
            }
        }
        register
    }

    /// The environment for a closure that is made here.
    pub fn closure_environment(&mut self) -> Reg {
        if let Some(&(_, innermost)) = self.environments.last() {
            innermost
        } else if self.outer_environment().is_none() && self.context.target.has_sized_environments()
        {
            self.undefined()
        } else if self.frame.role == Role::Script {
            self.value(Op::EmptyEnvironment, &[])
        } else {
            self.value(Op::OuterEnvironment(0), &[])
        }
    }
}
