//! Declares a scope's names on entry, before any of its statements is walked.

use rustc_hash::FxHashMap;
use swc_atoms::Atom;
use swc_ecma_ast::{
    CatchClause, Decl, FnDecl, ForHead, Ident, Stmt, SwitchCase, VarDecl, VarDeclKind,
    VarDeclOrExpr,
};

use super::{BindingId, BindingKind, ScopeId, bound_names, resolver::Resolver};
use crate::frontend::syntax;

/// The scope of the parameters that belong with a body.
#[derive(Clone, Copy)]
pub struct Parameters {
    pub scope: ScopeId,
    /// Their default values cannot see the body, so a `var` of the same name is a new variable.
    pub have_expressions: bool,
}

impl Resolver<'_> {
    /// Declares the names of a script, a function body or a static block.
    pub fn hoist_body(&mut self, body: &[Stmt], parameters: Option<Parameters>) {
        let mut has_block_functions = false;
        for statement in body {
            match declared_function(statement) {
                Some(function) => {
                    let id = self.declare_var(&function.ident, parameters);
                    self.note_write(id);
                    self.initialization.initialize_function(id);
                }
                None => self.hoist_vars(statement, parameters, &mut has_block_functions),
            }
        }
        if has_block_functions && !self.is_strict() {
            self.hoist_block_functions(body, parameters);
        }
        for statement in body {
            lexical_names(statement, &mut |ident, kind| {
                self.declare_lexical(ident, kind, parameters.map(|it| it.scope))
            });
        }
    }

    /// Declares the names of a block or a `switch`. They may not repeat those in `parameters`.
    pub fn hoist_block<'a>(
        &mut self,
        body: impl Iterator<Item = &'a Stmt>,
        parameters: Option<ScopeId>,
    ) {
        for statement in body {
            lexical_names(statement, &mut |ident, kind| {
                self.declare_lexical(ident, kind, parameters)
            });
            if let Some(function) = declared_function(statement) {
                let kind = BindingKind::BlockFunction { is_plain: is_plain(function) };
                self.declare_lexical(&function.ident, kind, parameters);
                let id = self.lookup(&function.ident.sym).expect("just declared");
                self.note_write(id);
                self.initialization.initialize_function(id);
            }
        }
    }

    pub fn declare_lexical(
        &mut self,
        ident: &Ident,
        kind: BindingKind,
        parameters: Option<ScopeId>,
    ) {
        let Some(other) = self.lookup(&ident.sym).map(|id| &self.tables[id]) else {
            self.declare(ident, kind);
            return;
        };
        let repeats_parameter =
            Some(other.scope) == parameters && other.kind != BindingKind::Arguments;
        let is_allowed = kind == other.kind
            && kind == BindingKind::BlockFunction { is_plain: true }
            && !self.is_strict();
        if other.scope != self.scope && !repeats_parameter {
            self.declare(ident, kind);
        } else if !is_allowed {
            self.reject_redeclaration(ident);
        }
    }

    fn hoist_vars(
        &mut self,
        statement: &Stmt,
        parameters: Option<Parameters>,
        has_block_functions: &mut bool,
    ) {
        *has_block_functions |= matches!(statement, Stmt::Decl(Decl::Fn(_)));
        visit_parts(statement, &mut |part| match part {
            Part::Declaration(declaration) if declaration.kind == VarDeclKind::Var => {
                declared_names(declaration, &mut |ident| {
                    self.declare_var(ident, parameters);
                });
            }
            _ => {
                for inner in part.statements() {
                    syntax::descend(|| self.hoist_vars(inner, parameters, has_block_functions));
                }
            }
        });
    }

    fn declare_var(&mut self, ident: &Ident, parameters: Option<Parameters>) -> BindingId {
        let existing = self.lookup(&ident.sym);
        if let Some(id) = existing.filter(|&id| self.tables[id].scope == self.scope) {
            return id;
        }
        let Some((parameter, parameters)) =
            existing.zip(parameters).filter(|(id, it)| self.tables[*id].scope == it.scope)
        else {
            return self.declare(ident, BindingKind::Var);
        };
        if !parameters.have_expressions {
            return parameter;
        }
        let id = self.declare(ident, BindingKind::Var);
        self.touch(parameter);
        self.tables[id].copies = Some(parameter);
        self.note_write(id);
        self.initialization.initialize(id);
        id
    }

    /// Annex B: in sloppy code, the `f` of `{ function f() {} }` is also a `var`, where that is no
    /// error.
    fn hoist_block_functions(&mut self, body: &[Stmt], parameters: Option<Parameters>) {
        let mut search = BlockFunctionSearch::default();
        let mut names = Vec::new();
        for statement in body {
            lexical_names(statement, &mut |ident, _| names.push(&ident.sym));
        }
        search.with_names(&names, |search| {
            for statement in body {
                search.statement(statement);
            }
        });
        for function in search.found {
            let parameter_scope = parameters.map(|it| it.scope);
            if self
                .lookup(&function.ident.sym)
                .is_none_or(|id| Some(self.tables[id].scope) != parameter_scope)
            {
                let id = self.declare_var(&function.ident, parameters);
                self.tables.function_vars.insert(function.ident.span.lo, id);
            }
        }
    }
}

/// Finds the functions in blocks whose name no enclosing block declares.
#[derive(Default)]
struct BlockFunctionSearch<'a> {
    enclosing: FxHashMap<&'a Atom, u32>,
    found: Vec<&'a FnDecl>,
}

impl<'a> BlockFunctionSearch<'a> {
    fn statement(&mut self, statement: &'a Stmt) {
        let mut head = Vec::new();
        visit_parts(statement, &mut |part| match part {
            Part::Declaration(declaration) if declaration.kind != VarDeclKind::Var => {
                declared_names(declaration, &mut |ident| head.push(&ident.sym));
            }
            Part::Statement(body) if matches!(statement, Stmt::Labeled(_)) => {
                syntax::descend(|| self.statement(body))
            }
            Part::Catch(CatchClause { param: Some(pattern), .. }) if !pattern.is_ident() => {
                let mut names = Vec::new();
                bound_names(pattern, &mut |ident| names.push(&ident.sym));
                self.with_names(&names, |search| search.block(part));
            }
            _ => self.with_names(&head, |search| search.block(part)),
        });
    }

    fn block(&mut self, block: Part<'a>) {
        let mut names = Vec::new();
        for statement in block.statements() {
            lexical_names(statement, &mut |ident, _| names.push(&ident.sym));
            if let Some(function) = declared_function(statement) {
                names.push(&function.ident.sym);
                if is_plain(function)
                    && self.enclosing.get(&function.ident.sym).is_none_or(|count| *count == 0)
                {
                    self.found.push(function);
                }
            }
        }
        self.with_names(&names, |search| {
            for statement in block.statements() {
                syntax::descend(|| search.statement(statement));
            }
        });
    }

    fn with_names(&mut self, names: &[&'a Atom], search: impl FnOnce(&mut Self)) {
        for name in names {
            *self.enclosing.entry(name).or_default() += 1;
        }
        search(self);
        for name in names {
            *self.enclosing.entry(name).or_default() -= 1;
        }
    }
}

/// The function that a statement declares, behind any labels.
pub fn declared_function(mut statement: &Stmt) -> Option<&FnDecl> {
    while let Stmt::Labeled(labelled) = statement {
        statement = &labelled.body;
    }
    statement.as_decl()?.as_fn_decl()
}

/// Whether a statement makes the block around it a scope.
pub fn declares_in_block(statement: &Stmt) -> bool {
    is_lexical_declaration(statement) || declared_function(statement).is_some()
}

/// A `let`, `const` or `class`.
pub fn is_lexical_declaration(statement: &Stmt) -> bool {
    match statement {
        Stmt::Decl(Decl::Var(declaration)) => declaration.kind != VarDeclKind::Var,
        other => other.as_decl().is_some_and(|it| !it.is_fn_decl()),
    }
}

/// Neither async nor a generator.
pub fn is_plain(declaration: &FnDecl) -> bool {
    !declaration.function.is_async && !declaration.function.is_generator
}

pub fn declared_names<'a>(declaration: &'a VarDecl, visit: &mut impl FnMut(&'a Ident)) {
    for declarator in &declaration.decls {
        bound_names(&declarator.name, visit);
    }
}

pub fn lexical_kind(declaration: &VarDecl) -> Option<BindingKind> {
    match declaration.kind {
        VarDeclKind::Var => None,
        VarDeclKind::Let => Some(BindingKind::Let),
        VarDeclKind::Const => Some(BindingKind::Const),
    }
}

fn lexical_names<'a>(statement: &'a Stmt, visit: &mut impl FnMut(&'a Ident, BindingKind)) {
    match statement {
        Stmt::Decl(Decl::Class(class)) => visit(&class.ident, BindingKind::Let),
        Stmt::Decl(Decl::Var(declaration)) => {
            if let Some(kind) = lexical_kind(declaration) {
                declared_names(declaration, &mut |ident| visit(ident, kind));
            }
        }
        _ => {}
    }
}

/// A part of a statement in which something can be declared.
#[derive(Clone, Copy)]
enum Part<'a> {
    Declaration(&'a VarDecl),
    Statement(&'a Stmt),
    Block(&'a [Stmt]),
    Cases(&'a [SwitchCase]),
    Catch(&'a CatchClause),
}

impl<'a> Part<'a> {
    fn statements(self) -> impl Iterator<Item = &'a Stmt> {
        let (list, cases): (&[Stmt], &[SwitchCase]) = match self {
            Part::Declaration(_) => (&[], &[]),
            Part::Statement(statement) => (std::slice::from_ref(statement), &[]),
            Part::Block(list) => (list, &[]),
            Part::Cases(cases) => (&[], cases),
            Part::Catch(clause) => (&clause.body.stmts, &[]),
        };
        list.iter().chain(cases.iter().flat_map(|case| &case.cons))
    }
}

fn visit_parts<'a>(statement: &'a Stmt, visit: &mut impl FnMut(Part<'a>)) {
    let mut visit_loop = |head: Option<&'a VarDecl>, body| {
        if let Some(head) = head {
            visit(Part::Declaration(head));
        }
        visit(Part::Statement(body));
    };
    let declared = |head: &'a ForHead| head.as_var_decl().map(AsRef::as_ref);
    match statement {
        Stmt::For(it) => visit_loop(
            it.init.as_ref().and_then(VarDeclOrExpr::as_var_decl).map(AsRef::as_ref),
            &it.body,
        ),
        Stmt::ForIn(it) => visit_loop(declared(&it.left), &it.body),
        Stmt::ForOf(it) => visit_loop(declared(&it.left), &it.body),
        Stmt::While(it) => visit_loop(None, &it.body),
        Stmt::DoWhile(it) => visit_loop(None, &it.body),
        Stmt::Decl(Decl::Var(declaration)) => visit(Part::Declaration(declaration)),
        Stmt::Block(it) => visit(Part::Block(&it.stmts)),
        Stmt::With(it) => visit(Part::Statement(&it.body)),
        Stmt::Labeled(it) => visit(Part::Statement(&it.body)),
        Stmt::If(it) => {
            visit(Part::Statement(&it.cons));
            if let Some(alternative) = &it.alt {
                visit(Part::Statement(alternative));
            }
        }
        Stmt::Switch(it) => visit(Part::Cases(&it.cases)),
        Stmt::Try(it) => {
            visit(Part::Block(&it.block.stmts));
            if let Some(clause) = &it.handler {
                visit(Part::Catch(clause));
            }
            if let Some(block) = &it.finalizer {
                visit(Part::Block(&block.stmts));
            }
        }
        _ => {}
    }
}
