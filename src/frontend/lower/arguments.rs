//! The `arguments` object. It is made only when something needs it, and in sloppy code it is kept
//! in step with the parameters, which the VM does not do.

use swc_ecma_ast::Expr;

use super::Lowering;
use crate::{
    frontend::scope::{BindingId, BindingKind, Reference, Storage},
    ir::{BinaryOp, Constant, Op, Reg},
};

impl Lowering<'_> {
    pub fn bind_arguments(&mut self) {
        let Some(id) = self.frame.arguments.filter(|&id| self.scopes[id].is_referenced) else {
            return;
        };
        if self.is_lazy_arguments(id) {
            return self.reset(id, Constant::Undefined);
        }
        let object = self.undefined();
        self.effect(Op::ReifyArguments, &[object]);
        self.store(id, object);
        let aliases = self.frame.aliased_parameters.iter().filter_map(|&id| self.scopes[id].alias);
        for alias in aliases.collect::<Vec<_>>() {
            let index = self.number(alias.index);
            let is_passed = self.binary(BinaryOp::In, index, object);
            self.store(alias.object, object);
            self.store(alias.is_tied, is_passed);
        }
    }

    /// Whether this is an `arguments` that stays `undefined` until its object is needed.
    pub fn is_lazy_arguments(&self, id: BindingId) -> bool {
        let binding = &self.scopes[id];
        binding.kind == BindingKind::Arguments
            && matches!(binding.storage, Storage::Register(_))
            && binding.is_written_once()
            && self.frame.aliased_parameters.is_empty()
    }

    /// The register of a lazy `arguments`, if that is what the expression names.
    pub fn lazy_arguments(&mut self, expression: &Expr) -> Option<Reg> {
        let id = Reference::of(expression.as_ident()?)?.binding;
        let is_lazy = self.is_lazy_arguments(id) && self.scopes[self.scope].with.is_none();
        is_lazy.then(|| self.load_raw(id, true))
    }

    /// Lowers `access`, given the object and the index, for a parameter that is still tied to them.
    fn if_aliased(&mut self, id: BindingId, access: impl FnOnce(&mut Self, Reg, Reg)) {
        let Some(alias) = self.scopes[id].alias else { return };
        self.skippable(|this, end| {
            let was_tied = this.load(alias.is_tied);
            this.jump_if(was_tied, false, end);
            let (object, index) = (this.load(alias.object), this.number(alias.index));
            let is_tied = this.binary(BinaryOp::In, index, object);
            this.store(alias.is_tied, is_tied);
            this.jump_if(is_tied, false, end);
            access(this, object, index);
        });
    }

    /// Passes a parameter's new value on. An element that does not take it, as after
    /// `Object.freeze(arguments)`, is no longer tied.
    pub fn copy_to_arguments(&mut self, id: BindingId, value: Reg) {
        let Some(alias) = self.scopes[id].alias else { return };
        self.if_aliased(id, |this, object, index| {
            this.effect(Op::PutByVal, &[object, index, value]);
            this.skippable(|this, end| {
                let element = this.value(Op::GetByVal, &[object, index]);
                this.jump_if_compare(BinaryOp::StrictEqual, [element, value], true, end);
                let is_nan = this.binary(BinaryOp::StrictNotEqual, element, element);
                this.store(alias.is_tied, is_nan);
            });
        });
    }

    /// Brings a parameter up to date with what was written through `arguments`.
    pub fn refresh_from_arguments(&mut self, id: BindingId) {
        self.if_aliased(id, |this, object, index| {
            let element = this.value(Op::GetByVal, &[object, index]);
            this.store(id, element);
        });
    }

    pub fn refresh_aliased_parameters(&mut self) {
        self.frame.aliased_parameters.iter().for_each(|&id| self.refresh_from_arguments(id));
    }
}
