//! Scopes a function apart from the code around it, which was parsed without its body.
//!
//! 1. A [`Survey`] of that code finds each such function, and guesses what it can see.
//! 2. [`Site::analyze`] scopes the function on that guess, and lists what it [`Needs`].
//! 3. The real walk of the outer code [attaches](super::attached) it, and checks the guess.

use rustc_hash::{FxHashMap, FxHashSet};
use swc_atoms::Atom;
use swc_common::{BytePos, Span};
use swc_ecma_ast::{Function, FunctionBody, Ident, Param, Stmt};

use super::{
    BindingId, BindingKind, Directives, FrameId, Role, ScopeId, Scopes,
    functions::FunctionParts,
    layout,
    resolver::{Part, Resolver},
};
use crate::{
    Target,
    frontend::syntax::{self, SkippedBody},
};

/// Stands for all that lies around a detached function. It is inside the script's frame.
pub const OUTSIDE: FrameId = FrameId(1);
const OUTSIDE_DEPTH: usize = 1;

/// A shorter body is not worth a parser of its own, except to the tests of splitting.
const MIN_BODY_BYTES: usize = if cfg!(test) { 3 } else { 128 };

/// What a function's place means for its code, apart from the names that it can see.
#[derive(Clone, Copy, PartialEq)]
pub struct Setting {
    pub span: Span,
    pub role: Role,
    pub inherited: Directives,
    pub module_loader_at: Option<BytePos>,
}

/// A function whose body was skipped.
pub struct Site {
    pub body: SkippedBody,
    pub setting: Setting,
    name: Option<Ident>,
    parameters: Vec<Param>,
    scope: ScopeId,
    is_hoisted: bool,
}

/// All that lowering asks about a variable of another function.
#[derive(Clone, Copy, PartialEq)]
pub struct Outer {
    pub kind: BindingKind,
    /// It may be in its dead zone.
    pub is_checked: bool,
}

/// A variable that a detached function uses, and how.
pub struct Import {
    pub name: Atom,
    pub assumed: Outer,
    pub is_read: bool,
    pub is_written: bool,
    pub is_written_mid_expression: bool,
    /// As soon as the function is called, and not only in a closure.
    pub is_used_at_once: bool,
}

/// What the code around a detached function must know of it.
pub struct Needs {
    pub setting: Setting,
    pub directives: Directives,
    /// They are the first variables of its IR, and have the first scope to themselves.
    pub imports: Vec<Import>,
    /// The names that it has taken for global variables.
    pub globals: FxHashSet<Atom>,
    pub size: Size,
}

/// How many functions, shared scopes and variables are its own.
#[derive(Clone, Copy, PartialEq)]
pub struct Size {
    /// Only lowering can tell, and sets it.
    pub functions: u32,
    pub scopes: u32,
    pub variables: u32,
}

pub struct Survey {
    /// In source order.
    pub sites: Vec<Site>,
    tables: Scopes,
    /// For each scope around a site, its variables.
    names: Vec<Option<FxHashMap<Atom, BindingId>>>,
}

impl Survey {
    /// Errors are left for the real walk of the same tree to find.
    pub fn new(
        statements: &mut [Stmt],
        skipped: &[SkippedBody],
        directives: Directives,
        target: Target,
    ) -> Self {
        let mut resolver = Resolver::new(directives, target, Part::Surveyed(skipped));
        resolver.script(statements);
        let Resolver { tables, mut sites, .. } = resolver;
        sites.sort_unstable_by_key(|site| site.body.start);
        let mut names: Vec<_> = tables.scopes.iter().map(|_| None).collect();
        for scope in sites.iter().flat_map(|site| tables.outwards(site.scope)) {
            if names[scope.index()].is_none() {
                let named = tables[scope].bindings.iter().map(|&id| (tables[id].name.clone(), id));
                names[scope.index()] = Some(named.collect());
            }
        }
        Self { sites, tables, names }
    }

    /// `None` for a global variable.
    pub fn guess(&self, site: &Site, name: &Atom) -> Option<Outer> {
        let declared_in = |scope: ScopeId| self.names[scope.index()].as_ref()?.get(name);
        let id = *self.tables.outwards(site.scope).find_map(declared_in)?;
        let binding = self.tables.local(id)?;
        let comes_later = binding.at > site.body.start && !site.is_hoisted;
        Some(Outer { kind: binding.kind, is_checked: binding.kind.has_dead_zone() && comes_later })
    }
}

/// The state of a detached function's walk.
pub struct Outside<'a> {
    look_up: &'a dyn Fn(&Atom) -> Option<Outer>,
    imports: Vec<Import>,
    /// For each import's binding, its index in `imports`.
    indices: FxHashMap<BindingId, usize>,
    globals: FxHashSet<Atom>,
}

pub struct Analyzed {
    pub function: Function,
    pub scopes: Scopes,
    pub needs: Needs,
}

impl Site {
    /// `None` if the function has an error, or needs more from outside than variables.
    pub fn analyze(
        &self,
        body: FunctionBody,
        look_up: &dyn Fn(&Atom) -> Option<Outer>,
        target: Target,
    ) -> Option<Analyzed> {
        let Setting { span, role, inherited, module_loader_at } = self.setting;
        let params = self.parameters.clone();
        let mut function = Function { params, body: Some(body), span, ..Function::default() };
        let (imports, indices, globals) = Default::default();
        let outside = Outside { look_up, imports, indices, globals };
        let mut resolver = Resolver::new(inherited, target, Part::Detached(outside));
        let _stays_open = resolver.open_frame(Role::Function, inherited);
        resolver.module_loader_at = module_loader_at;
        let parts = FunctionParts::of(&mut function, role);
        let scope = resolver.function(FunctionParts { name: self.name.as_ref(), ..parts });
        function.ctxt = scope.mark();

        let part = std::mem::replace(&mut resolver.part, Part::Whole);
        let Part::Detached(Outside { mut imports, globals, .. }) = part else { return None };
        let mut scopes = resolver.finish().ok()?;
        for (import, &id) in imports.iter_mut().zip(&scopes[scopes[OUTSIDE].scope].bindings) {
            import.is_written = scopes[id].is_written_by_closure;
            import.is_written_mid_expression = scopes[id].is_written_mid_expression;
        }
        layout::assign_storage(&mut scopes);
        let needs = Needs {
            setting: self.setting,
            directives: scopes[scopes[scope].frame].directives,
            size: Size {
                functions: 0,
                scopes: scopes.shared_scopes.len() as u32 - 1 - u32::from(!imports.is_empty()),
                variables: (scopes.variables.len() - imports.len()) as u32,
            },
            imports,
            globals,
        };
        stands_alone(&scopes, scopes[scope].frame, &needs).then_some(Analyzed {
            function,
            scopes,
            needs,
        })
    }
}

/// `() => this.a` does not, and nor does `() => arguments`.
fn stands_alone(scopes: &Scopes, function: FrameId, needs: &Needs) -> bool {
    let mut names = needs.imports.iter().map(|import| &import.name).chain(&needs.globals);
    // That inner function takes its name from this one, whose name comes from outside.
    let has_refresh = scopes[function].aliases.as_ref().is_some_and(|it| it.refresh.is_some());
    scopes[OUTSIDE].this.is_none()
        && scopes[OUTSIDE].new_target.is_none()
        && !names.any(|name| name == "arguments")
        && !has_refresh
        && scopes.asks_for_static_builtins() == needs.setting.inherited.static_builtins
}

impl Resolver<'_> {
    /// `None` for a function that is never detached.
    pub fn setting_if_empty(&mut self, parts: &FunctionParts) -> Option<Setting> {
        if !parts.has_empty_body() || parts.suspends() || self.tables[self.scope].with.is_some() {
            return None;
        }
        let module_loader_at = self.module_loader_at.filter(|&at| at > parts.span.lo);
        let inherited = self.inherited_directives();
        Some(Setting { span: parts.span, role: parts.role, inherited, module_loader_at })
    }

    /// Notes a function if it is a site. Tells whether there may be sites inside it.
    pub fn survey(&mut self, parts: &FunctionParts, skipped: &[SkippedBody]) -> bool {
        let (start, end) = (syntax::offset(parts.span.lo), syntax::offset(parts.span.hi));
        match skipped.get(skipped.partition_point(|body| body.start < start)) {
            // The first is its own body, unless a parameter's default value has another.
            Some(body) if body.end == end && parts.has_empty_body() => {
                if let Some(setting) = self.setting_if_empty(parts)
                    && body.len() >= MIN_BODY_BYTES
                {
                    self.note_site(parts, setting, body);
                }
                false
            }
            next => next.is_some_and(|body| body.end <= end),
        }
    }

    fn note_site(&mut self, parts: &FunctionParts, setting: Setting, body: &SkippedBody) {
        self.sites.push(Site {
            body: body.clone(),
            setting,
            name: parts.name.cloned(),
            parameters: parts.parameters.iter().map(|it| Param::from((**it).clone())).collect(),
            scope: self.scope,
            is_hoisted: parts.hoisted.is_some(),
        });
    }

    /// Gives a binding to a name that a detached function does not declare, unless it is global.
    pub fn import(&mut self, name: &Atom) -> Option<BindingId> {
        let Part::Detached(outside) = &mut self.part else { return None };
        if outside.globals.contains(name) {
            return None;
        }
        let Some(assumed) = (outside.look_up)(name) else {
            outside.globals.insert(name.clone());
            return None;
        };
        outside.indices.insert(BindingId(self.tables.bindings.len() as u32), outside.imports.len());
        outside.imports.push(Import {
            name: name.clone(),
            assumed,
            is_read: false,
            is_written: false,
            is_written_mid_expression: false,
            is_used_at_once: false,
        });
        let id = self.declare_in(name, assumed.kind, self.tables[OUTSIDE].scope, OUTSIDE_DEPTH);
        self.touch(id);
        if !assumed.is_checked {
            self.initialization.take_as_initialized(id);
        }
        Some(id)
    }

    #[inline]
    pub fn note_use_of_import(&mut self, id: BindingId, is_read: bool) {
        if self.depth_of(id) == OUTSIDE_DEPTH
            && let Part::Detached(outside) = &mut self.part
        {
            let import = &mut outside.imports[outside.indices[&id]];
            import.is_read |= is_read;
            import.is_used_at_once |=
                self.open_frames.last().is_some_and(|it| it.caller_depth == OUTSIDE_DEPTH + 1);
        }
    }
}
