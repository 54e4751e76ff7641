//! Reads and writes names: locals, captured variables, globals, and `this`.

use swc_common::BytePos;
use swc_ecma_ast::Ident;

use super::{Lowering, places::PropertyKey};
use crate::{
    frontend::{
        runtime::{Helper, NEW_TARGET_KEY},
        scope::{Binding, BindingId, BindingKind, Reference, Role, Storage, With},
    },
    ir::{BinaryOp, Constant, Mode, Op, Reg, UnaryOp, VariableId},
};

/// They are searched one by one.
const MAX_CHECKED: usize = 3;
/// In instructions, between two stores to one variable.
const MAX_UNSEEN_DISTANCE: usize = 32;

impl<'a> Lowering<'a> {
    /// The value of a binding that has been initialised.
    pub fn load(&mut self, id: BindingId) -> Reg {
        let id = self.through_synonym(id);
        let value = self.load_raw(id, true);
        if self.is_lazy_arguments(id) {
            self.reify_arguments(value);
        }
        value
    }

    pub fn load_raw(&mut self, id: BindingId, is_initialized: bool) -> Reg {
        let binding = &self.scopes[id];
        match binding.storage {
            Storage::Register(local) if binding.is_written_mid_expression => self.copy(Reg(local)),
            Storage::Register(local) => Reg(local),
            Storage::Shared(variable) => {
                let is_initialized = is_initialized || binding.is_never_used_early();
                self.value(Op::LoadVariable { variable, is_initialized }, &[])
            }
            Storage::Global => self.load_global(&binding.name),
        }
    }

    /// Writes a binding with no checks.
    pub fn store(&mut self, id: BindingId, value: Reg) {
        self.store_raw(id, value, false);
    }

    /// Gives a binding the value that it has before its declaration runs.
    pub fn reset(&mut self, id: BindingId, constant: Constant) {
        let value = self.constant(constant);
        self.store_raw(id, value, true);
    }

    fn store_raw(&mut self, id: BindingId, value: Reg, is_reset: bool) {
        let binding = &self.scopes[id];
        match binding.storage {
            Storage::Register(local) => self.copy_to(Reg(local), value),
            Storage::Shared(variable) => {
                if !is_reset {
                    self.discount_unseen_store(variable);
                }
                self.effect(Op::StoreVariable { variable, is_reset }, &[value]);
            }
            Storage::Global => {
                let global = self.value(Op::GlobalObject, &[]);
                self.effect(Op::PutById(self.intern(&binding.name), Mode::Own), &[global, value]);
            }
        }
    }

    /// In `let add = null; add = (a, b) => a + b`, nothing can see the `null`. It counts as a reset,
    /// so `add` is known to be that function.
    fn discount_unseen_store(&mut self, stored: VariableId) {
        for inst in self.function.code.iter_mut().rev().take(MAX_UNSEEN_DISTANCE) {
            match &mut inst.op {
                Op::StoreVariable { variable, is_reset } if *variable == stored => *is_reset = true,
                Op::StoreVariable { .. } | Op::Const(_) | Op::Closure(..) => {}
                _ => break,
            }
        }
    }

    /// The declaration that a name refers to, unless it is a property of the global object.
    pub fn declared(&self, ident: &Ident) -> Option<Reference> {
        Reference::of(ident).filter(|it| self.scopes[it.binding].storage != Storage::Global)
    }

    /// Whether a name is certainly the global variable of that name.
    pub fn is_global(&self, ident: &Ident) -> bool {
        self.declared(ident).is_none() && self.scopes[self.scope].with.is_none()
    }

    /// Reads a name, where no `with` object has it.
    pub fn read_variable(&mut self, ident: &Ident) -> Reg {
        self.locate(ident.span.lo);
        let Some(reference) = self.declared(ident) else {
            return self.load_global(&ident.sym);
        };
        let id = reference.binding;
        self.refresh_from_arguments(id);
        if reference.is_initialized {
            return self.load(id);
        }
        let value = self.load_raw(id, false);
        if self.may_be_in_dead_zone(reference) {
            self.checked.insert(0, id);
            self.checked.truncate(MAX_CHECKED);
            self.unary(UnaryOp::CheckInitialized, value)
        } else {
            value
        }
    }

    pub fn may_be_in_dead_zone(&self, reference: Reference) -> bool {
        let binding = &self.scopes[reference.binding];
        !reference.is_initialized
            && binding.may_be_uninitialized
            && self.checks_dead_zone_of(binding)
    }

    pub fn checks_dead_zone_of(&self, binding: &Binding) -> bool {
        binding.kind.has_dead_zone() && self.context.options.dead_zone_checks
    }

    fn load_global(&mut self, name: &str) -> Reg {
        if let Some(constant) = global_constant(name) {
            return self.constant(constant);
        }
        let global = self.value(Op::GlobalObject, &[]);
        self.value(Op::GetGlobal(self.intern(name)), &[global])
    }

    /// Assigns to a name, where no `with` object has it.
    pub fn write_variable(&mut self, ident: &Ident, value: Reg) {
        self.locate(ident.span.lo);
        let Some(reference) = self.declared(ident) else {
            let global = self.value(Op::GlobalObject, &[]);
            let name = self.intern(&ident.sym);
            if self.is_stricter_than_function() {
                // Throws if there is no such variable.
                self.value(Op::GetGlobal(name), &[global]);
                return self.write_property(global, PropertyKey::Name(name), value);
            }
            return self.effect(
                if self.is_strict() { Op::PutGlobal(name) } else { Op::PutById(name, Mode::Own) },
                &[global, value],
            );
        };
        // In `count++`, the read has checked already.
        if self.may_be_in_dead_zone(reference) && !self.checked.contains(&reference.binding) {
            let old = self.load_raw(reference.binding, false);
            self.unary(UnaryOp::CheckInitialized, old);
        }
        match self.scopes[reference.binding].kind {
            BindingKind::FunctionName if !self.is_strict() => {}
            BindingKind::FunctionName | BindingKind::Const => {
                self.throw_type_error("Assignment to constant variable.");
            }
            _ => self.assign(reference.binding, value),
        }
    }

    /// Whether assigning to a name cannot throw.
    pub fn assigns_silently(&self, ident: &Ident) -> bool {
        let is_writable = |it: Reference| {
            let binding = &self.scopes[it.binding];
            !matches!(binding.kind, BindingKind::Const | BindingKind::FunctionName)
                && binding.alias.is_none()
        };
        self.scopes[self.scope].with.is_none()
            && self
                .declared(ident)
                .is_some_and(|it| is_writable(it) && !self.may_be_in_dead_zone(it))
    }

    /// Writes a binding, and the element of `arguments` that it stands for.
    pub fn assign(&mut self, id: BindingId, value: Reg) {
        self.store(id, value);
        self.copy_to_arguments(id, value);
    }

    pub fn initialize(&mut self, ident: &Ident, value: Reg) {
        if let Some(reference) = Reference::of(ident) {
            self.store(reference.binding, value);
        }
    }

    /// Inside `with`: the innermost object that has this name, or `undefined`.
    pub fn with_object(&mut self, ident: &Ident) -> Option<Reg> {
        let declaration = Reference::of(ident).map(|it| it.binding);
        let With { chain, depth } = self.scopes.withs_between(self.scope, declaration)?;
        let chain = self.load(chain);
        let count = self.number(depth);
        let name = self.string(&ident.sym);
        Some(self.call_helper(Helper::FindWith, &[chain, count, name]))
    }

    pub fn this(&mut self, position: BytePos) -> Reg {
        let provider = &self.scopes[self.frame.this_frame];
        let Some(id) = provider.this else {
            return self.value(Op::GlobalObject, &[]);
        };
        if provider.role.is_derived_constructor()
            && !self.is_in_fields
            && provider.this_is_set_after.is_none_or(|set| position < set)
        {
            let value = self.load_raw(id, false);
            return self.unary(UnaryOp::CheckInitialized, value);
        }
        self.load(id)
    }

    pub fn new_target(&mut self) -> Reg {
        match self.scopes[self.frame.this_frame].new_target {
            Some(id) => self.load(id),
            None => self.own_new_target(),
        }
    }

    /// A VM without classes can leave a bound function in `new.target`: a stand-in that `super()`
    /// has made, or else a bound form of this function.
    pub fn own_new_target(&mut self) -> Reg {
        let target = self.value(Op::NewTarget, &[]);
        if self.context.target.has_class_instructions() {
            return target;
        }
        self.skippable(|this, end| {
            this.jump_if_undefined(target, end);
            let key = this.string("prototype");
            let is_unbound = this.binary(BinaryOp::In, key, target);
            this.jump_if(is_unbound, true, end);
            let bound = this.copy(target);
            this.write(target, Op::GetById(this.intern(NEW_TARGET_KEY)), &[bound]);
            this.jump_if(target, true, end);
            let fallback = match this.frame.role {
                Role::Constructor { class, .. } => this.load(this.scopes[class].constructor),
                _ => bound,
            };
            this.copy_to(target, fallback);
        });
        target
    }
}

/// The value of a global that no script can change.
pub fn global_constant(name: &str) -> Option<Constant> {
    match name {
        "undefined" => Some(Constant::Undefined),
        "NaN" => Some(Constant::number(f64::NAN)),
        "Infinity" => Some(Constant::number(f64::INFINITY)),
        _ => None,
    }
}
