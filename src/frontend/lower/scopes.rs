//! Enters scopes, and gives their variables the values that they start with.

use super::Lowering;
use crate::{
    frontend::scope::{BindingKind, ScopeId, Storage},
    ir::{self, Constant, Op},
};

impl Lowering<'_> {
    /// Lowers code in a scope, if its node has one.
    pub fn in_scope<T>(&mut self, scope: Option<ScopeId>, lower: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.scope;
        if let Some(scope) = scope {
            self.enter_scope(scope);
        }
        let result = lower(self);
        self.scope = outer;
        result
    }

    pub fn enter_scope(&mut self, scope: ScopeId) {
        self.scope = scope;
        if let Some(shared) = self.own_shared_scope() {
            self.effect(Op::EnterScope(shared), &[]);
        }
        for &id in &self.scopes[scope].bindings {
            let binding = &self.scopes[id];
            if let Some(parameter) = binding.copies {
                let value = self.load(parameter);
                self.store(id, value);
            } else if binding.may_be_uninitialized && self.checks_dead_zone_of(binding) {
                self.reset(id, Constant::Uninitialized);
            } else if binding.may_be_uninitialized
                && (binding.kind == BindingKind::Var || binding.kind.has_dead_zone())
                && matches!(binding.storage, Storage::Register(_))
            {
                self.reset(id, Constant::Undefined);
            }
        }
    }

    /// `for (let i = 0; i < 3; i++) list.push(() => i)`: each pass has its own `i`.
    pub fn renew_scope(&mut self) {
        if let Some(shared) = self.own_shared_scope() {
            self.effect(Op::RenewScope(shared), &[]);
        }
    }

    /// The scope of captured variables that the current scope makes, rather than inherits.
    fn own_shared_scope(&self) -> Option<ir::ScopeId> {
        let shared = self.scopes[self.scope].shared;
        (shared != self.scopes.shared_around(self.scope)).then_some(shared)
    }
}
