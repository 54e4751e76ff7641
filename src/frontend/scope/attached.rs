//! Where the walk meets a [detached](super::detached) function, it uses the variables that the
//! function uses. So the outer code is scoped exactly as if the body were there. Any other skipped
//! body is put back in the tree as the walk comes to it.

use swc_common::Span;
use swc_ecma_ast::FunctionBody;

use super::{
    BindingId, BindingKind, Reference, ScopeId, Scopes, Storage,
    detached::{Import, Needs, Outer, Setting, Size},
    functions::{Body, FunctionParts},
    resolver::Resolver,
};
use crate::{
    frontend::syntax::Owner,
    ir::{self, FunctionId, Room, VariableId},
};

/// What the walk can ask about the bodies that its tree lacks.
pub trait MissingBodies {
    /// If the function with this body is detached: its index among the sites, and what it needs.
    fn needs(&self, body: Span) -> Option<(usize, &Needs)>;

    /// `None` unless this body was skipped, and is valid.
    fn parse(&self, body: Span, owner: Owner) -> Option<FunctionBody>;
}

/// Where a detached function belongs.
pub struct Attachment {
    /// Its index among the sites.
    pub index: usize,
    /// The empty scope that stands for it.
    pub(super) scope: ScopeId,
    /// For each of its imports.
    references: Vec<Reference>,
    pub(super) size: Size,
    pub room: Room,
}

/// What an import turns out to be.
#[derive(Clone, Copy)]
pub struct Link {
    pub outer: Outer,
    pub variable: VariableId,
    pub is_initialized: bool,
}

impl Resolver<'_> {
    /// Returns the function's scope, if it is detached and its guesses hold.
    pub fn attach(
        &mut self,
        parts: &FunctionParts,
        setting: Setting,
        missing: &dyn MissingBodies,
    ) -> Option<ScopeId> {
        let Body::Block(body) = &parts.body else { return None };
        let (index, needs) = missing.needs(body.span)?;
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
            size: needs.size,
            room: Room {
                first_function: FunctionId::SCRIPT,
                first_scope: ir::ScopeId::RUNTIME,
                first_variable: VariableId(0),
            },
        });
        Some(scope)
    }

    pub fn restore_body(&mut self, parts: &mut FunctionParts, missing: &dyn MissingBodies) {
        let FunctionParts { is_async, is_generator, .. } = *parts;
        let owner = Owner { is_async, is_generator, inherits_strict: self.is_strict() };
        if let Body::Block(body) = &mut parts.body
            && body.stmts.is_empty()
            && let Some(parsed) = missing.parse(body.span, owner)
        {
            **body = parsed;
            self.tables.restored_bodies += 1;
        }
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
