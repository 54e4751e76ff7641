//! Where the walk meets a [detached](super::detached) function, it uses the variables that the
//! function uses. So the outer code is scoped exactly as if the body were there.

use super::{
    BindingId, BindingKind, Reference, ScopeId, Scopes, Storage,
    detached::{Import, Needs, Outer, Setting},
    functions::FunctionParts,
    resolver::Resolver,
};
use crate::ir::{self, VariableId};

/// Where a detached function belongs.
pub struct Attachment {
    /// Its index among the detached functions.
    pub index: usize,
    /// The empty scope that stands for it.
    pub(super) scope: ScopeId,
    /// For each of its imports.
    references: Vec<Reference>,
    /// How many shared scopes and variables are its own, and where there is room for them.
    pub(super) scope_count: u32,
    pub(super) variable_count: u32,
    pub first_scope: ir::ScopeId,
    pub first_variable: VariableId,
}

/// What an import turns out to be.
#[derive(Clone, Copy)]
pub struct Link {
    pub outer: Outer,
    pub variable: VariableId,
    pub is_initialized: bool,
}

impl Resolver<'_> {
    /// Returns the function's scope, if it is one of these and its guesses hold.
    pub fn attach(
        &mut self,
        parts: &FunctionParts,
        setting: Setting,
        detached: &[&Needs],
    ) -> Option<ScopeId> {
        let index = detached.binary_search_by_key(&parts.span.lo, |it| it.setting.span.lo).ok()?;
        let needs = detached[index];
        if needs.setting != setting || needs.globals.iter().any(|name| !self.is_global(name)) {
            return None;
        }
        let open = self.open_frame(parts.role, needs.directives);
        let (scope, frame) = (open.id, self.frame().id);
        self.frame().hoisted = parts.hoisted;
        self.tables[frame].attachment = Some(self.tables.attachments.len() as u32);
        let mut references = Vec::with_capacity(needs.imports.len());
        for import in &needs.imports {
            references.extend(self.use_import(import));
        }
        self.close_frame(open);
        if references.len() < needs.imports.len() {
            return None;
        }
        self.tables.attachments.push(Attachment {
            index,
            scope,
            references,
            scope_count: needs.scope_count,
            variable_count: needs.variable_count,
            first_scope: ir::ScopeId::RUNTIME,
            first_variable: VariableId(0),
        });
        Some(scope)
    }

    fn use_import(&mut self, import: &Import) -> Option<Reference> {
        let id = self.lookup(&import.name)?;
        let kind = self.tables.local(id)?.kind;
        let deserves_warning = import.is_used_at_once && self.is_certainly_early(id);
        if kind != import.assumed.kind || deserves_warning || self.posing_classes.contains(&id) {
            return None;
        }
        self.touch(id);
        let is_initialized = self.note_use(id, import.is_read);
        if import.is_written {
            self.note_write(id);
        }
        self.tables[id].is_written_mid_expression |= import.is_written_mid_expression;
        Some(Reference { binding: id, is_initialized })
    }
}

impl Scopes {
    /// For each import. `None` if one of them is more than a plain variable.
    pub fn links(&self, attachment: &Attachment) -> Option<Vec<Link>> {
        attachment.references.iter().map(|it| self.link(it.binding, it.is_initialized)).collect()
    }

    fn link(&self, id: BindingId, is_initialized: bool) -> Option<Link> {
        let binding = &self[id];
        let Storage::Shared(variable) = binding.storage else { return None };
        let is_plain = binding.alias.is_none()
            && binding.module_loader.is_none()
            && binding.kind != BindingKind::Arguments;
        let is_initialized = is_initialized || binding.is_never_used_early();
        let is_checked = binding.kind.has_dead_zone() && !is_initialized;
        let outer = Outer { kind: binding.kind, is_checked };
        is_plain.then_some(Link { outer, variable, is_initialized })
    }

    /// The innermost scope with captured variables around a detached function.
    pub fn shared_around_attachment(&self, attachment: &Attachment) -> ir::ScopeId {
        self.shared_around(attachment.scope)
    }
}
