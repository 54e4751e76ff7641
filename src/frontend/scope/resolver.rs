//! The state of the walk: opens scopes, declares names and resolves them. One map holds the
//! innermost binding of each name, so a lookup costs the same at any depth.

use rustc_hash::{FxHashMap, FxHashSet};
use swc_atoms::Atom;
use swc_common::{BytePos, Span};
use swc_ecma_ast::Ident;

use super::{
    Binding, BindingId, BindingKind, Directives, Frame, FrameId, PrivateName, Reference, Role,
    Scope, ScopeId, Scopes, Storage, With,
    arguments::ArgumentsUse,
    attached::MissingBodies,
    detached::{Outside, Site},
    initialization::Initialization,
};
use crate::{
    Target,
    error::Problem,
    frontend::syntax::{self, SkippedBody},
    ir,
};

/// Which part of the code is being walked.
pub enum Part<'a> {
    Whole,
    /// Code that lacks these bodies, for the first time.
    Surveyed(&'a [SkippedBody]),
    /// One of those bodies.
    Detached(Outside<'a>),
    /// The code around them, for good.
    Around(&'a dyn MissingBodies),
}

pub struct Resolver<'a> {
    pub part: Part<'a>,
    /// What a survey finds.
    pub sites: Vec<Site>,
    pub tables: Scopes,
    pub target: Target,
    pub scope: ScopeId,
    /// The functions that the walk is in, outermost first.
    pub open_frames: Vec<OpenFrame>,
    pub initialization: Initialization,
    /// What each `#name` means in the classes that the walk is in, outermost first.
    pub open_private_names: FxHashMap<Atom, Vec<PrivateName>>,
    /// The declared classes that [pose as sloppy](super::Class::poses_as_sloppy).
    pub posing_classes: FxHashSet<BindingId>,
    /// The next scope to open can run many times in one call.
    pub repeats: bool,
    /// Where the last expression starts that is the whole body of a loop, an `if` or a label.
    pub substatement_start: BytePos,
    /// Where the `require` parameter of the latest marked Metro module is.
    pub module_loader_at: Option<BytePos>,
    /// The next function to open is called as soon as it is made.
    pub runs_at_once: bool,
    visible: FxHashMap<Atom, BindingId>,
    /// For each binding, the one of the same name that it hides.
    hidden_by: Vec<Option<BindingId>>,
    /// For each catch parameter, the first binding behind it that is none.
    past_catches: FxHashMap<BindingId, Option<BindingId>>,
    /// For each binding, the index in `open_frames` of its function.
    depths: Vec<u32>,
    problem: Option<Problem>,
}

/// A function declaration.
#[derive(Clone, Copy)]
pub struct Hoisted {
    pub function: BindingId,
    /// The time at which its scope was entered.
    pub created_at: u32,
}

pub struct OpenFrame {
    pub id: FrameId,
    pub hoisted: Option<Hoisted>,
    /// The index in `open_frames` of the function that provides `this`.
    pub this_depth: usize,
    /// Its own index, unless it is called where it stands, as in `(() => a)()` or `static a = b`.
    /// Then it is that of the outermost function whose code it is in effect a part of.
    pub caller_depth: usize,
    /// Each with whether it labels a loop.
    pub labels: FxHashMap<Atom, bool>,
    pub loop_depth: u32,
    pub in_parameters: bool,
    /// The walk is in a class's fields or static blocks, which may be part of its constructor.
    pub in_fields: bool,
    /// The walk has met `this` since this was last cleared.
    pub has_met_this: bool,
    pub arguments_use: ArgumentsUse,
    /// The walk has met `arguments[i]` since this was last cleared.
    pub has_met_element: bool,
    pub has_assigned_parameter: bool,
    /// A function declaration does that, so it may happen before any statement.
    pub has_hoisted_assignment: bool,
}

impl OpenFrame {
    fn new(id: FrameId, this_depth: usize, caller_depth: usize) -> Self {
        Self {
            id,
            hoisted: None,
            this_depth,
            caller_depth,
            labels: FxHashMap::default(),
            loop_depth: 0,
            in_parameters: false,
            in_fields: false,
            has_met_this: false,
            arguments_use: ArgumentsUse::None,
            has_met_element: false,
            has_assigned_parameter: false,
            has_hoisted_assignment: false,
        }
    }
}

/// What [`Resolver::close_scope`] restores.
#[must_use]
pub struct OpenScope {
    pub id: ScopeId,
    repeats: bool,
}

impl<'a> Resolver<'a> {
    pub fn new(directives: Directives, target: Target, part: Part<'a>) -> Self {
        let mut resolver = Self {
            part,
            sites: Vec::new(),
            tables: Scopes::default(),
            target,
            scope: ScopeId(0),
            open_frames: Vec::new(),
            initialization: Initialization::default(),
            open_private_names: FxHashMap::default(),
            posing_classes: FxHashSet::default(),
            repeats: false,
            substatement_start: BytePos::DUMMY,
            module_loader_at: None,
            runs_at_once: false,
            visible: FxHashMap::default(),
            hidden_by: Vec::new(),
            past_catches: FxHashMap::default(),
            depths: Vec::new(),
            problem: None,
        };
        let _stays_open = resolver.open_frame(Role::Script, directives);
        resolver
    }

    /// For a segment of a bundle, whose tables would otherwise grow in many steps.
    pub fn reserve_for_segment(&mut self) {
        const BINDINGS: usize = 400;
        self.tables.bindings.reserve(BINDINGS);
        self.tables.scopes.reserve(BINDINGS / 2);
        self.tables.frames.reserve(BINDINGS / 4);
        self.visible.reserve(BINDINGS / 4);
    }

    pub fn finish(mut self) -> Result<Scopes, Problem> {
        self.initialization.settle(&mut self.tables);
        self.problem.map_or(Ok(self.tables), Err)
    }

    /// Keeps the problem that comes first in the source. The walk goes on.
    #[cold]
    pub fn report(&mut self, problem: Problem) {
        if self.problem.as_ref().is_none_or(|first| problem.offset < first.offset) {
            self.problem = Some(problem);
        }
    }

    #[cold]
    pub fn reject(&mut self, span: Span, message: impl Into<String>) {
        self.report(Problem::syntax(syntax::offset(span.lo), message));
    }

    #[cold]
    pub fn unsupported(&mut self, span: Span, construct: &str) {
        let message =
            format!("{construct} cannot be compiled; transform the script with Babel first");
        self.report(Problem::unsupported(syntax::offset(span.lo), message));
    }

    pub fn is_strict(&self) -> bool {
        self.tables[self.scope].strict
    }

    pub fn frame(&mut self) -> &mut OpenFrame {
        self.open_frames.last_mut().expect("the script's frame is always open")
    }

    /// The function that provides `this` here.
    pub fn this_frame(&mut self) -> FrameId {
        let depth = self.frame().this_depth;
        self.open_frames[depth].id
    }

    /// Whether `this` belongs to a class field or a static block here.
    pub fn is_in_fields(&mut self) -> bool {
        let depth = self.frame().this_depth;
        self.open_frames[depth].in_fields
    }

    pub fn open_frame(&mut self, role: Role, directives: Directives) -> OpenScope {
        let id = FrameId(self.tables.frames.len() as u32);
        let scope = ScopeId(self.tables.scopes.len() as u32);
        let borrows_this = matches!(role, Role::Arrow | Role::GeneratorBody);
        let this_depth =
            if borrows_this { self.frame().this_depth } else { self.open_frames.len() };
        let runs_at_once = std::mem::take(&mut self.runs_at_once);
        let caller_depth =
            if runs_at_once { self.frame().caller_depth } else { self.open_frames.len() };
        self.open_frames.push(OpenFrame::new(id, this_depth, caller_depth));
        let this_frame = self.this_frame();
        self.tables.frames.push(Frame {
            role,
            scope,
            body: scope,
            directives,
            local_count: 0,
            this_frame,
            this: None,
            new_target: None,
            arguments: None,
            aliases: None,
            home: None,
            this_is_set_after: None,
            may_call_super_twice: false,
            generator_state: None,
            kept_generator: None,
            attachment: None,
        });
        let open = self.open_repeated_scope();
        self.tables[scope].strict = directives.strict;
        open
    }

    pub fn close_frame(&mut self, scope: OpenScope) {
        self.close_scope(scope);
        self.open_frames.pop();
    }

    pub fn open_scope(&mut self) -> OpenScope {
        let id = ScopeId(self.tables.scopes.len() as u32);
        let frame = self.frame().id;
        let repeats = std::mem::take(&mut self.repeats);
        let parent = self.tables.scopes.get(self.scope.index());
        let scope = Scope {
            parent: parent.map(|_| self.scope),
            frame,
            bindings: Default::default(),
            strict: parent.is_some_and(|parent| parent.strict),
            shared: ir::ScopeId::RUNTIME,
            host: parent.filter(|_| !repeats).map_or(id, |parent| parent.host),
            captures: 0,
            with: parent.and_then(|parent| parent.with),
            class: None,
            pass: None,
        };
        self.tables.scopes.push(scope);
        self.scope = id;
        OpenScope { id, repeats }
    }

    /// Opens a scope whose variables are fresh each time that it is entered.
    pub fn open_repeated_scope(&mut self) -> OpenScope {
        let repeats = std::mem::replace(&mut self.repeats, true);
        OpenScope { repeats, ..self.open_scope() }
    }

    pub fn close_scope(&mut self, open: OpenScope) {
        self.hide_names(open.id);
        self.scope = self.tables[open.id].parent.unwrap_or(open.id);
        self.repeats = open.repeats;
    }

    /// Brings back the names that a scope's own have hidden. Doing so twice does no harm.
    pub fn hide_names(&mut self, scope: ScopeId) {
        for &id in &self.tables[scope].bindings {
            let Binding { name, kind, .. } = &self.tables[id];
            if *kind == BindingKind::Hidden {
                continue;
            }
            match self.hidden_by[id.index()] {
                Some(outer) => *self.visible.get_mut(name).expect("declared in this scope") = outer,
                None => {
                    self.visible.remove(name);
                }
            }
        }
    }

    #[inline]
    pub fn lookup(&self, name: &Atom) -> Option<BindingId> {
        self.visible.get(name).copied()
    }

    /// Whether a name is a property of the global object, declared or not.
    pub fn is_global(&mut self, name: &Atom) -> bool {
        self.lookup_or_import(name).is_none_or(|id| self.tables[id].storage == Storage::Global)
    }

    fn lookup_or_import(&mut self, name: &Atom) -> Option<BindingId> {
        match self.lookup(name) {
            None => self.import(name),
            found => found,
        }
    }

    /// The binding that a `var` meets first. It passes the `e` of `catch (e) { var e; }`.
    pub fn lookup_past_catches(&self, name: &Atom) -> Option<BindingId> {
        let id = self.lookup(name)?;
        self.past_catches.get(&id).copied().unwrap_or(Some(id))
    }

    /// Adds a name to the current scope, which does not have it yet.
    pub fn declare(&mut self, ident: &Ident, kind: BindingKind) -> BindingId {
        if kind == BindingKind::CatchParameter {
            let id = BindingId(self.tables.bindings.len() as u32);
            self.past_catches.insert(id, self.lookup_past_catches(&ident.sym));
        }
        let id = self.declare_in(&ident.sym, kind, self.scope, self.open_frames.len() - 1);
        self.tables[id].at = syntax::offset(ident.span.lo);
        id
    }

    pub fn declare_in(
        &mut self,
        name: &Atom,
        kind: BindingKind,
        scope: ScopeId,
        depth: usize,
    ) -> BindingId {
        let id = self.add_binding(name.clone(), kind, scope, depth);
        self.hidden_by[id.index()] = self.visible.insert(name.clone(), id);
        id
    }

    /// Adds a nameless value to the current scope. It is set before anything reads it.
    pub fn declare_hidden(&mut self) -> BindingId {
        self.declare_hidden_in(self.scope, self.open_frames.len() - 1)
    }

    /// The same, for a value that an inner function reads without naming it.
    pub fn declare_captured(&mut self) -> BindingId {
        let id = self.declare_hidden();
        self.tables[id].is_captured = true;
        id
    }

    pub fn declare_hidden_in(&mut self, scope: ScopeId, depth: usize) -> BindingId {
        let id = self.add_binding(Atom::default(), BindingKind::Hidden, scope, depth);
        self.tables[id].writes = 1;
        id
    }

    fn add_binding(
        &mut self,
        name: Atom,
        kind: BindingKind,
        scope: ScopeId,
        depth: usize,
    ) -> BindingId {
        let id = BindingId(self.tables.bindings.len() as u32);
        let is_global = kind == BindingKind::Var && depth == 0;
        self.tables.bindings.push(Binding {
            has_special_name: name == "arguments" || is_reserved_in_strict_code(&name),
            name,
            at: 0,
            kind,
            scope,
            storage: if is_global { Storage::Global } else { Storage::Register(0) },
            is_referenced: false,
            is_captured: false,
            writes: 0,
            is_written_by_closure: false,
            is_written_mid_expression: false,
            may_be_uninitialized: false,
            copies: None,
            alias: None,
            module_loader: None,
            is_used_after_escape: false,
        });
        self.tables[scope].bindings.push(id);
        self.hidden_by.push(None);
        self.depths.push(depth as u32);
        self.initialization.add_binding();
        id
    }

    /// The index in `open_frames` of the function that declares a visible binding.
    pub fn depth_of(&self, id: BindingId) -> usize {
        self.depths[id.index()] as usize
    }

    pub fn is_local(&self, id: BindingId) -> bool {
        self.depth_of(id) + 1 == self.open_frames.len()
    }

    /// Notes that the current function needs a binding.
    pub fn touch(&mut self, id: BindingId) {
        let is_local = self.is_local(id);
        let binding = &mut self.tables[id];
        binding.is_referenced = true;
        if !is_local && binding.storage != Storage::Global {
            binding.is_captured = true;
            let scope = binding.scope;
            let host = self.tables[scope].host;
            self.tables[host].captures += 1;
        }
    }

    pub fn note_write(&mut self, id: BindingId) {
        let (is_local, in_loop) = (self.is_local(id), self.frame().loop_depth > 0);
        let binding = &mut self.tables[id];
        binding.writes += if in_loop && binding.kind == BindingKind::Var { 2 } else { 1 };
        binding.is_written_by_closure |= !is_local;
        binding.is_captured |= !is_local;
        if binding.kind == BindingKind::Parameter && binding.writes > 1 {
            self.note_parameter_assignment(id);
        }
    }

    /// Resolves an identifier that is about to be read, or written if `is_read` is false.
    pub fn resolve(&mut self, ident: &mut Ident, is_read: bool) -> Option<BindingId> {
        let id = self.lookup_or_import(&ident.sym);
        if id.is_none_or(|id| self.tables[id].has_special_name) {
            self.check_identifier(ident);
        }
        if let Some(with) = self.tables.withs_between(self.scope, id) {
            self.touch(with.chain);
        }
        let id = id?;
        self.touch(id);
        self.note_use_of_import(id, is_read);
        if self.tables[id].kind == BindingKind::Parameter {
            self.note_parameter_use(id);
        }
        let is_initialized = self.note_use(id, is_read);
        if !is_initialized {
            self.warn_if_certainly_early(ident, id);
        }
        ident.ctxt = Reference { binding: id, is_initialized }.mark();
        Some(id)
    }

    pub fn open_with_scope(&mut self, statement: BytePos) -> OpenScope {
        let outer = self.tables[self.scope].with;
        if let Some(outer) = outer {
            self.touch(outer.chain);
        }
        let open = self.open_scope();
        let chain = self.declare_hidden();
        self.tables[open.id].with = Some(With { chain, depth: outer.map_or(1, |it| it.depth + 1) });
        self.tables.with_scopes.insert(statement, open.id);
        open
    }

    /// Rejects the words that strict code reserves. swc misses those that come before the
    /// `"use strict"` that makes them so, and those spelled with escapes.
    pub fn check_identifier(&mut self, ident: &Ident) {
        let name = ident.sym.as_str();
        if is_reserved_in_strict_code(name) && self.is_strict() {
            self.reject(ident.span, format!("`{name}` is a reserved word in strict mode"));
        }
    }

    /// Checks a name that is declared or assigned.
    pub fn check_written_name(&mut self, ident: &Ident) {
        if matches!(ident.sym.as_str(), "eval" | "arguments") && self.is_strict() {
            self.reject(
                ident.span,
                format!("`{}` cannot be declared or assigned in strict mode", ident.sym),
            );
        }
    }

    pub fn reject_redeclaration(&mut self, ident: &Ident) {
        self.reject(ident.span, format!("`{}` is already declared", ident.sym));
    }
}

fn is_reserved_in_strict_code(name: &str) -> bool {
    matches!(
        name,
        "implements"
            | "interface"
            | "let"
            | "package"
            | "private"
            | "protected"
            | "public"
            | "static"
            | "yield"
    )
}
