//! The `arguments` object. It is made only when something needs it, and in sloppy code it is kept
//! in step with the parameters, which the VM does not do.

use swc_common::Span;
use swc_ecma_ast::{Expr, ExprOrSpread, Pat};

use super::{
    Lowering,
    functions::{Code, Nested},
};
use crate::{
    frontend::{
        runtime::CALLEE_KEY,
        scope::{Aliases, ArgumentAlias, BindingId, BindingKind, Reference, Storage},
    },
    ir::{BinaryOp, Builtin, Constant, FunctionKind, Label, Mode, Op, Reg},
};

/// The built-in methods that take elements out of an object.
const REMOVING_METHODS: [&str; 4] = ["pop", "shift", "splice", "deleteProperty"];

impl<'a> Lowering<'a> {
    pub fn bind_arguments(&mut self) {
        let Some(id) = self.used_arguments() else { return };
        let object = self.undefined();
        if self.is_lazy_arguments(id) {
            self.reset(id, Constant::Undefined);
        } else {
            self.effect(Op::ReifyArguments, &[object]);
            self.store(id, object);
        }
        if let Some(aliases) = &self.frame.aliases {
            self.tie_parameters(aliases, object);
        }
    }

    fn used_arguments(&self) -> Option<BindingId> {
        self.frame.arguments.filter(|&id| self.scopes[id].is_referenced)
    }

    /// Whether this is an `arguments` that stays `undefined` until its object is needed.
    pub fn is_lazy_arguments(&self, id: BindingId) -> bool {
        let binding = &self.scopes[id];
        binding.kind == BindingKind::Arguments
            && matches!(binding.storage, Storage::Register(_))
            && binding.is_written_once()
            && self.frame.aliases.as_ref().is_none_or(|it| !it.are_assigned)
    }

    /// The register of a lazy `arguments`, if that is what the expression names.
    pub fn lazy_arguments(&mut self, expression: &Expr) -> Option<Reg> {
        let id = self.lazy_binding(expression)?;
        Some(self.load_raw(id, true))
    }

    fn lazy_binding(&self, expression: &Expr) -> Option<BindingId> {
        let id = self.through_synonym(Reference::of(expression.as_ident()?)?.binding);
        (self.is_lazy_arguments(id) && self.scopes[self.scope].with.is_none()).then_some(id)
    }

    /// After `var list = arguments`, `list[0]` needs no object either. Tells whether this is such a
    /// declaration, which takes no code.
    pub fn declare_synonym(&mut self, name: &Pat, value: &Expr) -> bool {
        let Some(arguments) = self.lazy_binding(value) else { return false };
        let Some(Reference { binding: id, .. }) = name.as_ident().and_then(|it| Reference::of(it))
        else {
            return false;
        };
        let variable = &self.scopes[id];
        let is_synonym = matches!(variable.storage, Storage::Register(_))
            && variable.kind != BindingKind::Parameter
            && variable.copies.is_none()
            && variable.is_written_once()
            && variable.is_never_used_early()
            && self.frame.aliases.is_none()
            && self.arguments_synonym.is_none();
        if is_synonym {
            self.arguments_synonym = Some((id, arguments));
        }
        is_synonym
    }

    pub fn through_synonym(&self, id: BindingId) -> BindingId {
        match self.arguments_synonym {
            Some((synonym, arguments)) if synonym == id => arguments,
            _ => id,
        }
    }

    /// Makes the object of a lazy `arguments`, unless it exists.
    pub fn reify_arguments(&mut self, lazy: Reg) {
        self.effect(Op::ReifyArguments, &[lazy]);
        if let Some(aliases) = &self.frame.aliases {
            self.store(aliases.object, lazy);
        }
    }

    /// In `async function f() { arguments.callee }`, the VM would give the generator inside `f`.
    pub fn needs_true_callee(&self) -> bool {
        self.used_arguments().is_some() && !self.frame.directives.strict
    }

    /// Runs in that generator, on which `f` has left itself.
    pub fn restore_callee(&mut self) {
        let Some(id) = self.used_arguments() else { return };
        let object = self.load(id);
        let generator = self.get(object, "callee");
        let callee = self.get(generator, CALLEE_KEY);
        self.effect(Op::PutById(self.intern("callee"), Mode::Own), &[object, callee]);
    }

    fn tie_parameters(&mut self, aliases: &Aliases, object: Reg) {
        self.store(aliases.object, object);
        let count = self.value(Op::ArgumentsLength, &[object]);
        for alias in aliases.parameters.iter().filter_map(|&id| self.scopes[id].alias) {
            let index = self.number(alias.index);
            let is_passed = self.binary(BinaryOp::Less, index, count);
            self.store(alias.is_tied, is_passed);
        }
        if let Some(refresh) = aliases.refresh {
            let function = self.nest(Nested {
                frame: self.scopes[self.frame.scope].frame,
                signature: self.function.signature.for_inner_part(),
                span: Span::default(),
                code: Code::RefreshParameters,
            });
            let closure = self.value(Op::Closure(function, FunctionKind::Normal), &[]);
            self.store(refresh, closure);
        }
    }

    /// Gives the object and the index of a parameter's element, or jumps if it is not tied to one.
    fn tied_element(&mut self, alias: ArgumentAlias, untied: Label) -> (Reg, Reg) {
        let object = self.load(alias.object);
        self.jump_if_undefined(object, untied);
        let was_tied = self.load(alias.is_tied);
        self.jump_if(was_tied, false, untied);
        let index = self.number(alias.index);
        let is_tied = self.binary(BinaryOp::In, index, object);
        self.store(alias.is_tied, is_tied);
        self.jump_if(is_tied, false, untied);
        (object, index)
    }

    /// Passes a parameter's new value on. An element that does not take it, as after
    /// `Object.freeze(arguments)`, is no longer tied.
    pub fn copy_to_arguments(&mut self, id: BindingId, value: Reg) {
        let Some(alias) = self.scopes[id].alias else { return };
        self.skippable(|this, end| {
            let (object, index) = this.tied_element(alias, end);
            this.effect(Op::PutByVal(Mode::Own), &[object, index, value]);
            let element = this.value(Op::GetByVal, &[object, index]);
            this.jump_if_compare(BinaryOp::StrictEqual, [element, value], true, end);
            let is_nan = this.binary(BinaryOp::StrictNotEqual, element, element);
            this.store(alias.is_tied, is_nan);
        });
    }

    /// Brings a parameter up to date with what was written through `arguments`.
    pub fn refresh_from_arguments(&mut self, id: BindingId) {
        let Some(alias) = self.scopes[id].alias else { return };
        self.skippable(|this, end| {
            let (object, index) = this.tied_element(alias, end);
            let element = this.value(Op::GetByVal, &[object, index]);
            this.store(id, element);
        });
    }

    /// Whether a call is one like `[].pop.call(list)` or `edit(arguments)`, in a function that has
    /// tied parameters. The usual `[].slice.call(arguments)` and `f.apply(this, arguments)` are not.
    pub fn may_remove_arguments(&self, callee: &Expr, arguments: &[ExprOrSpread]) -> bool {
        if self.frame.aliases.is_none() {
            return false;
        }
        let name = match last_name(callee) {
            Some("call" | "apply") => callee.as_member().and_then(|it| last_name(&it.obj)),
            other => other,
        };
        // `apply` hands on its first argument, but only the elements of its second.
        let handed_on = if last_name(callee) == Some("apply") { 1 } else { arguments.len() };
        let is_passed =
            arguments.iter().take(handed_on).any(|it| it.expr.is_ident_ref_to("arguments"));
        name.is_some_and(|it| REMOVING_METHODS.contains(&it))
            || (is_passed && name != Some("slice"))
    }

    /// Lowers code that may remove an element. Its parameter keeps the value that it had, and stays
    /// untied if the element comes back: `pop.call(arguments); push.call(arguments, 1)`.
    pub fn noticing_removed_arguments(&mut self, lower: impl FnOnce(&mut Self) -> Reg) -> Reg {
        let Some(aliases) = &self.frame.aliases else { return lower(self) };
        self.refresh_all(aliases);
        let result = lower(self);
        self.refresh_all(aliases);
        result
    }

    fn refresh_all(&mut self, aliases: &Aliases) {
        if let Some(refresh) = aliases.refresh {
            let refresh = self.load(refresh);
            self.call_function(refresh, &[]);
        } else {
            self.refresh_each(aliases);
        }
    }

    /// The body of the function in [`Aliases::refresh`].
    pub fn refresh_function(&mut self) {
        self.function.scope = self.scopes[self.frame.scope].shared;
        if let Some(aliases) = &self.frame.aliases {
            self.refresh_each(aliases);
        }
        let result = self.undefined();
        self.effect(Op::Return, &[result]);
    }

    fn refresh_each(&mut self, aliases: &Aliases) {
        for &id in &aliases.parameters {
            let Some(alias) = self.scopes[id].alias else { continue };
            self.skippable(|this, end| {
                let (object, index) = this.tied_element(alias, end);
                // After `Object.prototype[0] = 1`, `in` does not prove that the element is there.
                this.skippable(|this, own| {
                    let empty = this.value(Op::NewObject, &[]);
                    let is_inherited = this.binary(BinaryOp::In, index, empty);
                    this.jump_if(is_inherited, false, own);
                    let found =
                        this.builtin(Builtin::ObjectGetOwnPropertyDescriptor, &[object, index]);
                    this.store(alias.is_tied, found);
                    this.jump_if(found, false, end);
                });
                let element = this.value(Op::GetByVal, &[object, index]);
                this.store(id, element);
            });
        }
    }
}

/// The `c` of `c` or of `a.b.c`.
fn last_name(expression: &Expr) -> Option<&str> {
    match expression {
        Expr::Ident(ident) => Some(&ident.sym),
        Expr::Member(member) => Some(&member.prop.as_ident()?.sym),
        _ => None,
    }
}
