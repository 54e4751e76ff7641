//! Enters scopes, and gives their variables the values that they start with.

use super::Lowering;
use crate::{
    frontend::scope::{BindingId, BindingKind, ScopeId, Storage},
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
            if let Some(original) = binding.copies {
                self.copy_variable(original, id);
            } else if binding.is_always_undefined() {
                let undefined = self.undefined();
                self.store(id, undefined);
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

    /// `for (let i = 0; i < 3; i++) list.push(() => i)`: each pass works on its own copy of `i`,
    /// and the loop goes on from what that ends as.
    pub fn in_pass_scope(&mut self, pass: Option<ScopeId>, lower: impl FnOnce(&mut Self)) {
        self.in_scope(pass, |this| {
            lower(this);
            for &id in pass.iter().flat_map(|&pass| &this.scopes[pass].bindings) {
                let binding = &this.scopes[id];
                if let Some(original) = binding.copies.filter(|_| !binding.is_written_once()) {
                    this.copy_variable(id, original);
                }
            }
        });
    }

    fn copy_variable(&mut self, from: BindingId, to: BindingId) {
        if self.scopes[from].storage != self.scopes[to].storage {
            let value = self.load(from);
            self.store(to, value);
        }
    }

    /// The same for a loop that may have closures in its head, which see each pass's own `i` too.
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
