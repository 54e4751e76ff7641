//! Blocks, declarations and the statements that need no file of their own.

use swc_atoms::Atom;
use swc_common::Spanned;
use swc_ecma_ast::{
    BlockStmt, Decl, FnDecl, IfStmt, LabeledStmt, ReturnStmt, Stmt, VarDecl, VarDeclKind, WithStmt,
};

use super::{
    Lowering,
    exits::Jump,
    functions::Name,
    patterns::{Binder, pattern_name},
};
use crate::{
    frontend::{
        runtime::Helper,
        scope::{Reference, ScopeId, declared_function},
        syntax,
    },
    ir::Op,
};

impl<'a> Lowering<'a> {
    pub fn statements(&mut self, statements: &'a [Stmt]) {
        for statement in statements {
            self.statement(statement);
        }
    }

    pub fn statement(&mut self, statement: &'a Stmt) {
        self.labelled_statement(statement, &[]);
    }

    fn labelled_statement(&mut self, statement: &'a Stmt, labels: &[&'a Atom]) {
        self.locate(statement.span().lo);
        self.start_completion_of(statement);
        syntax::descend(|| match statement {
            Stmt::Expr(it) => self.expression_statement(&it.expr),
            Stmt::Decl(Decl::Var(it)) => self.declaration(it),
            Stmt::Decl(Decl::Fn(it)) => self.copy_function_to_var(it),
            Stmt::Decl(Decl::Class(it)) => {
                let class = self.class(&it.class, Name::Known(self.intern(&it.ident.sym)));
                self.initialize(&it.ident, class);
            }
            Stmt::Block(it) => self.block(it),
            Stmt::If(it) => self.if_statement(it),
            Stmt::Switch(it) => self.switch(it),
            Stmt::Try(it) => self.try_statement(it),
            Stmt::With(it) => self.with(it),
            Stmt::Labeled(it) => self.labelled(it),
            Stmt::While(it) => self.while_loop(&it.test, &it.body, labels),
            Stmt::DoWhile(it) => self.do_while_loop(it, labels),
            Stmt::For(it) => self.for_loop(it, labels),
            Stmt::ForIn(it) => self.for_in_loop(it, labels),
            Stmt::ForOf(it) => self.for_of_loop(it, labels),
            Stmt::Break(it) => self.jump_out(Jump::Break, it.label.as_ref()),
            Stmt::Continue(it) => self.jump_out(Jump::Continue, it.label.as_ref()),
            Stmt::Return(it) => self.return_statement(it),
            Stmt::Throw(it) => {
                let exception = self.expression(&it.arg);
                self.locate(it.span.lo);
                self.effect(Op::Throw, &[exception]);
            }
            Stmt::Debugger(_) => self.effect(Op::Debugger, &[]),
            Stmt::Empty(_) | Stmt::Decl(_) => {}
        });
    }

    pub fn block(&mut self, block: &'a BlockStmt) {
        let Some(scope) = ScopeId::of(block.ctxt) else {
            return self.statements(&block.stmts);
        };
        self.in_scope(Some(scope), |this| {
            this.hoist_functions(&block.stmts);
            this.statements(&block.stmts);
        });
    }

    /// Makes the closures of a scope's function declarations, but not of those that nothing uses.
    pub fn hoist_functions(&mut self, statements: &'a [Stmt]) {
        for declaration in statements.iter().filter_map(declared_function) {
            let Some(Reference { binding, .. }) = Reference::of(&declaration.ident) else {
                continue;
            };
            let closure = self.function_closure(
                &declaration.function,
                Name::Known(self.intern(&declaration.ident.sym)),
            );
            if self.scopes[binding].is_referenced {
                self.assign(binding, closure);
                self.skip_copy_of_initial_value();
            }
        }
    }

    /// Annex B: after `{ function f() {} }`, sloppy code finds `f` outside the block too.
    fn copy_function_to_var(&mut self, declaration: &FnDecl) {
        let var = self.scopes.function_vars.get(&declaration.ident.span.lo);
        if let Some((&var, function)) = var.zip(Reference::of(&declaration.ident)) {
            let closure = self.load(function.binding);
            self.store(var, closure);
        }
    }

    pub fn declaration(&mut self, declaration: &'a VarDecl) {
        let binder = binder_of(declaration);
        for declarator in &declaration.decls {
            let pattern = &declarator.name;
            match &declarator.init {
                Some(value) if self.declare_synonym(pattern, value) => continue,
                Some(value) => self.bind(pattern, binder, |this| {
                    this.expression_for(pattern_name(pattern), value)
                }),
                None if binder == Binder::Initialize => self.bind(pattern, binder, Self::undefined),
                None => continue,
            }
            self.skip_copy_of_initial_value();
        }
    }

    /// The arms of `if … else if … else` all jump to one end.
    fn if_statement(&mut self, mut statement: &'a IfStmt) {
        self.skippable(|this, end| {
            while let Some(alternative) = &statement.alt {
                this.skippable(|this, otherwise| {
                    this.branch(&statement.test, false, otherwise);
                    this.statement(&statement.cons);
                    this.jump(end);
                });
                let Stmt::If(next) = &**alternative else { return this.statement(alternative) };
                this.locate(next.span.lo);
                statement = next;
            }
            this.branch(&statement.test, false, end);
            this.statement(&statement.cons);
        });
    }

    fn with(&mut self, statement: &'a WithStmt) {
        let value = self.expression(&statement.obj);
        let mut arguments = vec![value];
        if let Some(outer) = self.scopes[self.scope].with {
            arguments.push(self.load(outer.chain));
        }
        let chain = self.call_helper(Helper::EnterWith, &arguments);
        let scope = self.scopes.with_scopes[&statement.span.lo];
        self.in_scope(Some(scope), |this| {
            this.store(this.scopes[scope].bindings[0], chain);
            this.statement(&statement.body);
        });
    }

    /// Takes all of `a: b: c:` at once.
    fn labelled(&mut self, mut statement: &'a LabeledStmt) {
        let mut labels = vec![&statement.label.sym];
        while let Stmt::Labeled(inner) = &*statement.body {
            labels.push(&inner.label.sym);
            statement = inner;
        }
        self.skippable(|this, end| {
            this.name_destination(Jump::Break, &labels, end);
            this.labelled_statement(&statement.body, &labels);
        });
    }

    fn return_statement(&mut self, statement: &'a ReturnStmt) {
        let Some(value) = &statement.arg else { return self.return_value(None) };
        let value = self.expression(value);
        self.locate(statement.span.lo);
        let value = self.await_in_async_generator(value);
        self.return_value(Some(value));
    }
}

pub fn binder_of(declaration: &VarDecl) -> Binder {
    if declaration.kind == VarDeclKind::Var { Binder::Assign } else { Binder::Initialize }
}
