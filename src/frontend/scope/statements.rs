//! Walks statements: opens their scopes, and checks labels and where declarations may stand.

use swc_common::{Spanned, util::take::Take};
use swc_ecma_ast::{
    BlockStmt, BreakStmt, CatchClause, ContinueStmt, Decl, Expr, FnDecl, ForHead, ForStmt, Ident,
    IfStmt, Pat, Stmt, SwitchStmt, TryStmt, VarDecl, VarDeclKind, VarDeclOrExpr, WithStmt,
};

use super::{
    BindingKind, Reference, SCRIPT, ScopeId, bound_names, declared_function,
    hoisting::{declared_names, declares_in_block, is_lexical_declaration, is_plain, lexical_kind},
    patterns::Write,
    resolver::{Hoisted, OpenScope, Resolver},
    silence::count_silent,
};
use crate::frontend::syntax;

/// The `i++` of a `for` is searched for closures only this far.
const MAX_UPDATE_NODES: u32 = 64;

impl Resolver<'_> {
    pub fn script(&mut self, body: &mut [Stmt]) {
        self.tables[SCRIPT].body = self.scope;
        self.hoist_body(body, None);
        if body.iter().any(declares_in_block) {
            // The inliner needs a scope around them all, even if it has no other variable.
            self.declare_captured();
        }
        // No environment spans statements that could be compiled apart.
        self.repeats = !body.iter().any(is_lexical_declaration);
        let entered_at = self.initialization.now();
        let (silent, rest) = body.split_at_mut(count_silent(body));
        for statement in silent {
            self.statement(statement, entered_at);
        }
        self.initialization.expose_globals();
        for statement in rest {
            self.statement(statement, entered_at);
        }
    }

    /// Walks the statements of a scope that has just been entered.
    pub fn statements(&mut self, body: &mut [Stmt]) {
        let entered_at = self.initialization.now();
        for statement in body {
            self.statement(statement, entered_at);
        }
    }

    pub fn statement(&mut self, statement: &mut Stmt, entered_at: u32) {
        syntax::descend(|| match statement {
            Stmt::Expr(it) => self.discarded(&mut it.expr),
            Stmt::Decl(Decl::Var(it)) => self.declaration(it),
            Stmt::Decl(Decl::Fn(it)) => self.function_declaration(it, entered_at),
            Stmt::Decl(Decl::Class(it)) => {
                let class = self.class(&mut it.class, Some(&it.ident));
                if self.tables[class].poses_as_sloppy {
                    self.posing_classes.extend(self.lookup(&it.ident.sym));
                }
                self.write_name(&mut it.ident, Write::Initialize);
            }
            Stmt::Decl(other) => self.unsupported(other.span(), "a `using` declaration"),
            Stmt::Return(it) => self.optional_expression(&mut it.arg),
            Stmt::Throw(it) => self.expression(&mut it.arg),
            Stmt::Block(it) => self.block(it),
            Stmt::If(it) => self.if_statement(it),
            Stmt::Switch(it) => self.switch(it),
            Stmt::Try(it) => self.try_statement(it),
            Stmt::With(it) => self.with(it),
            Stmt::Labeled(_) => self.labelled(statement, entered_at),
            Stmt::While(it) => self.repeatedly(|this| {
                this.expression(&mut it.test);
                this.substatement(&mut it.body);
            }),
            Stmt::DoWhile(it) => self.repeatedly(|this| {
                this.substatement(&mut it.body);
                this.expression(&mut it.test);
            }),
            Stmt::For(it) if syntax::is_valued_loop(it) => match syntax::restore_valued_loop(it) {
                Some(restored) => {
                    *statement = restored;
                    self.statement(statement, entered_at);
                }
                None => self.reject(it.span, "expected an expression after `in`"),
            },
            Stmt::For(it) => self.for_statement(it),
            Stmt::ForIn(it) => self.for_in_or_of(&mut it.left, &mut it.right, &mut it.body),
            Stmt::ForOf(it) => self.for_in_or_of(&mut it.left, &mut it.right, &mut it.body),
            Stmt::Break(it) => self.break_statement(it),
            Stmt::Continue(it) => self.continue_statement(it),
            Stmt::Empty(_) | Stmt::Debugger(_) => {}
        });
    }

    /// The body of a loop, an `if` or a `with`.
    fn substatement(&mut self, statement: &mut Stmt) {
        if declares_in_block(statement) {
            return self.reject(statement.span(), "a declaration needs braces around it here");
        }
        if let Stmt::Expr(expression) = statement {
            self.substatement_start = expression.span.lo;
        }
        self.conditionally(|this| this.statement(statement, 0));
    }

    fn repeatedly(&mut self, walk: impl FnOnce(&mut Self)) {
        let repeats = std::mem::replace(&mut self.repeats, true);
        self.frame().loop_depth += 1;
        self.conditionally(walk);
        self.frame().loop_depth -= 1;
        self.repeats = repeats;
    }

    fn block(&mut self, block: &mut BlockStmt) {
        if block.stmts.iter().any(declares_in_block) {
            self.scoped_block(block, None);
        } else {
            self.statements(&mut block.stmts);
        }
    }

    fn scoped_block(&mut self, block: &mut BlockStmt, parameters: Option<ScopeId>) {
        let scope = self.open_scope();
        block.ctxt = scope.id.mark();
        self.hoist_block(block.stmts.iter(), parameters);
        self.statements(&mut block.stmts);
        self.close_scope(scope);
    }

    fn declaration(&mut self, declaration: &mut VarDecl) {
        let write = self.check_declared_names(declaration);
        for declarator in &mut declaration.decls {
            match &mut declarator.init {
                // In `const f = () => f()`, nothing can call the closure before it is stored.
                Some(value)
                    if declarator.name.is_ident() && (value.is_arrow() || value.is_fn_expr()) =>
                {
                    self.pattern(&mut declarator.name, write);
                    self.expression(value);
                }
                Some(value) => {
                    self.expression(value);
                    self.pattern(&mut declarator.name, write);
                    self.note_copy_of_loader(&declarator.name, value);
                }
                None if declaration.kind == VarDeclKind::Const || !declarator.name.is_ident() => {
                    self.reject(declarator.span, "this declaration needs a value");
                }
                None if write == Write::Initialize => self.pattern(&mut declarator.name, write),
                None => {}
            }
        }
    }

    /// Also tells how the declaration writes its names.
    fn check_declared_names(&mut self, declaration: &VarDecl) -> Write {
        let is_var = declaration.kind == VarDeclKind::Var;
        declared_names(declaration, &mut |ident| {
            self.check_identifier(ident);
            self.check_written_name(ident);
            if is_var {
                self.check_var_reaches_its_scope(ident);
            } else if ident.sym == "let" {
                self.reject(ident.span, "`let` cannot be the name of a `let` or `const`");
            }
        });
        if is_var { Write::Statement } else { Write::Initialize }
    }

    fn check_var_reaches_its_scope(&mut self, ident: &Ident) {
        let innermost = self.lookup_past_catches(&ident.sym).map(|id| self.tables[id].kind);
        if !matches!(
            innermost,
            Some(BindingKind::Var | BindingKind::Parameter | BindingKind::Arguments)
        ) {
            self.reject_redeclaration(ident);
        }
    }

    fn function_declaration(&mut self, declaration: &mut FnDecl, entered_at: u32) {
        let ident = &mut declaration.ident;
        let Some(id) = self.lookup(&ident.sym) else {
            return self.reject(ident.span, "a declaration is not allowed here");
        };
        ident.ctxt = Reference { binding: id, is_initialized: true }.mark();
        if let Some(&var) = self.tables.function_vars.get(&ident.span.lo) {
            self.initialization.mention(id);
            self.note_write(var);
        }
        self.plain_function(
            &mut declaration.function,
            Some(ident),
            Some(Hoisted { function: id, created_at: entered_at }),
        );
    }

    fn if_statement(&mut self, statement: &mut IfStmt) {
        self.expression(&mut statement.test);
        for arm in [&mut statement.cons].into_iter().chain(&mut statement.alt) {
            // Annex B: `if (x) function f() {}` means `if (x) { function f() {} }`.
            if arm.as_decl().and_then(Decl::as_fn_decl).is_some_and(is_plain) && !self.is_strict() {
                **arm = Stmt::Block(BlockStmt {
                    span: arm.span(),
                    stmts: vec![*arm.take()],
                    ..Default::default()
                });
            }
            self.substatement(arm);
        }
    }

    fn switch(&mut self, switch: &mut SwitchStmt) {
        self.expression(&mut switch.discriminant);
        let scope = self.open_scope();
        switch.body_ctxt = scope.id.mark();
        self.hoist_block(switch.cases.iter().flat_map(|case| &case.cons), None);
        let entered_at = self.initialization.now();
        if let Some(second) = switch.cases.iter().filter(|case| case.test.is_none()).nth(1) {
            self.reject(second.span, "a `switch` has only one `default`");
        }
        for case in &mut switch.cases {
            if let Some(test) = &mut case.test {
                // As in a loop, code further up can run after it: that of a `default`.
                self.frame().loop_depth += 1;
                self.expression(test);
                self.frame().loop_depth -= 1;
            }
            self.conditionally(|this| {
                for statement in &mut case.cons {
                    this.statement(statement, entered_at);
                }
            });
        }
        for &id in &self.tables[scope.id].bindings {
            self.initialization.unsettle(id);
        }
        self.close_scope(scope);
    }

    fn try_statement(&mut self, statement: &mut TryStmt) {
        self.conditionally(|this| this.block(&mut statement.block));
        if let Some(clause) = &mut statement.handler {
            self.conditionally(|this| this.catch_clause(clause));
        }
        if let Some(block) = &mut statement.finalizer {
            self.conditionally(|this| this.block(block));
        }
    }

    fn catch_clause(&mut self, clause: &mut CatchClause) {
        let scope = self.open_scope();
        if let Some(pattern) = &mut clause.param {
            let kind =
                if pattern.is_ident() { BindingKind::CatchParameter } else { BindingKind::Let };
            bound_names(pattern, &mut |ident| self.declare_lexical(ident, kind, None));
            self.pattern(pattern, Write::Initialize);
        }
        self.scoped_block(&mut clause.body, Some(scope.id));
        self.close_scope(scope);
    }

    fn with(&mut self, statement: &mut WithStmt) {
        if self.is_strict() {
            self.reject(statement.span, "`with` is not allowed in strict mode");
        }
        self.expression(&mut statement.obj);
        let scope = self.open_with_scope(statement.span.lo);
        self.substatement(&mut statement.body);
        self.close_scope(scope);
    }

    /// Takes all of `a: b: c:` at once.
    fn labelled(&mut self, mut statement: &mut Stmt, entered_at: u32) {
        let mut labels = Vec::new();
        while let Stmt::Labeled(labelled) = statement {
            labels.push(labelled.label.clone());
            statement = &mut labelled.body;
        }
        let is_loop = matches!(
            statement,
            Stmt::For(_) | Stmt::ForIn(_) | Stmt::ForOf(_) | Stmt::While(_) | Stmt::DoWhile(_)
        );
        for label in &labels {
            self.check_identifier(label);
            let earlier = self.frame().labels.insert(label.sym.clone(), is_loop);
            if earlier.is_some() {
                self.reject(label.span, format!("the label `{}` is already in use", label.sym));
            }
        }
        if !declared_function(statement).is_some_and(is_plain) {
            self.substatement(statement);
        } else if self.is_strict() {
            self.reject(labels[0].span, "a function cannot have a label in strict mode");
        } else {
            self.statement(statement, entered_at);
        }
        for label in &labels {
            self.frame().labels.remove(&label.sym);
        }
    }

    fn break_statement(&mut self, statement: &BreakStmt) {
        let Some(label) = &statement.label else { return };
        if !self.frame().labels.contains_key(&label.sym) {
            self.reject(label.span, format!("there is no label `{}` around this", label.sym));
        }
    }

    fn continue_statement(&mut self, statement: &ContinueStmt) {
        let Some(label) = &statement.label else { return };
        if self.frame().labels.get(&label.sym) != Some(&true) {
            self.reject(
                label.span,
                format!("there is no loop with the label `{}` around this", label.sym),
            );
        }
    }

    /// Opens the scope of a loop's `let` or `const`.
    fn open_loop_head(&mut self, declaration: &mut VarDecl) -> Option<OpenScope> {
        let kind = lexical_kind(declaration)?;
        let scope = self.open_repeated_scope();
        declaration.ctxt = scope.id.mark();
        declared_names(declaration, &mut |ident| self.declare_lexical(ident, kind, None));
        Some(scope)
    }

    fn for_statement(&mut self, statement: &mut ForStmt) {
        let (mut head, earlier_frames) = (None, self.tables.frames.len());
        match &mut statement.init {
            Some(VarDeclOrExpr::VarDecl(declaration)) => {
                head = self.open_loop_head(declaration);
                self.declaration(declaration);
            }
            Some(VarDeclOrExpr::Expr(init)) => self.discarded(init),
            None => {}
        }
        self.repeatedly(|this| {
            this.optional_expression(&mut statement.test);
            let is_plain = |update: &Expr| syntax::is_repeatable(update, MAX_UPDATE_NODES);
            let has_plain_head = this.tables.frames.len() == earlier_frames
                && statement.update.as_deref().is_none_or(is_plain);
            match &head {
                Some(head) if has_plain_head => this.pass_on_copies(head.id, &mut statement.body),
                _ => this.substatement(&mut statement.body),
            }
            if let Some(update) = &mut statement.update {
                this.discarded(update);
            }
        });
        if let Some(scope) = head {
            self.close_scope(scope);
        }
    }

    /// Closures in the body capture only the copies, so the loop itself counts in registers.
    fn pass_on_copies(&mut self, head: ScopeId, body: &mut Stmt) {
        let pass = self.open_scope();
        self.tables[head].pass = Some(pass.id);
        for original in self.tables[head].bindings.clone() {
            let (name, depth) = (self.tables[original].name.clone(), self.depth_of(original));
            let copy = self.declare_in(&name, self.tables[original].kind, pass.id, depth);
            self.tables[copy].copies = Some(original);
            self.tables[copy].at = self.tables[original].at;
            self.initialization.initialize(copy);
            self.note_write(copy);
            // It may be given what the copy ends as.
            self.note_write(original);
        }
        self.substatement(body);
        self.close_scope(pass);
    }

    fn for_in_or_of(&mut self, head: &mut ForHead, subject: &mut Expr, body: &mut Stmt) {
        let declaration = match head {
            ForHead::VarDecl(declaration) => declaration,
            ForHead::Pat(target) => {
                return self.iterate(target, Write::Statement, subject, body, false);
            }
            ForHead::UsingDecl(using) => {
                return self.unsupported(using.span, "a `using` declaration");
            }
        };
        let scope = self.open_loop_head(declaration);
        let write = self.check_declared_names(declaration);
        match declaration.decls.as_mut_slice() {
            [declarator] => {
                // Annex B: `for (var x = 0 in object)`.
                if let Some(value) = &mut declarator.init {
                    if !declarator.name.is_ident() || scope.is_some() || self.is_strict() {
                        self.reject(declarator.span, "this loop's variable cannot have a value");
                    }
                    self.expression(value);
                    self.pattern(&mut declarator.name, write);
                }
                self.iterate(&mut declarator.name, write, subject, body, scope.is_some());
            }
            _ => {
                self.reject(declaration.span, "this loop declares exactly one variable or pattern")
            }
        }
        if let Some(scope) = scope {
            self.close_scope(scope);
        }
    }

    fn iterate(
        &mut self,
        target: &mut Pat,
        write: Write,
        subject: &mut Expr,
        body: &mut Stmt,
        has_head: bool,
    ) {
        self.expression(subject);
        self.repeatedly(|this| {
            // A head is fresh in each pass, so it can hold the body's variables too.
            this.repeats = !has_head;
            match target {
                Pat::Expr(target) => this.assigned_expression(target, write),
                _ => this.pattern(target, write),
            }
            this.substatement(body);
        });
    }
}
