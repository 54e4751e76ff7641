//! `while`, `do`, `for`, `for…in`, `for…of` and `for await`.

use swc_atoms::Atom;
use swc_common::Spanned;
use swc_ecma_ast::{
    DoWhileStmt, Expr, ForHead, ForInStmt, ForOfStmt, ForStmt, Stmt, VarDeclOrExpr,
};

use super::{Lowering, exits::Jump, patterns::Binder, statements::binder_of};
use crate::{
    frontend::{runtime::Helper, scope::ScopeId, syntax},
    ir::{Builtin, Label, Op, Reg},
};

/// A test of up to this many nodes is repeated at the bottom of its loop, to save a jump each pass.
const MAX_REPEATED_NODES: u32 = 8;

/// The labels in front of a loop, which `continue` can name.
type Labels<'a, 'b> = &'b [&'a Atom];

impl<'a> Lowering<'a> {
    /// Lowers a loop or a `switch`, given the label that `break` goes to.
    pub fn breakable(&mut self, lower: impl FnOnce(&mut Self, Label)) {
        self.skippable(|this, to| this.with_destination(Jump::Break, to, |this| lower(this, to)));
    }

    fn loop_body(&mut self, body: &'a Stmt, labels: Labels<'a, '_>) {
        self.skippable(|this, to| {
            this.name_destination(Jump::Continue, labels, to);
            this.with_destination(Jump::Continue, to, |this| this.statement(body))
        });
    }

    pub fn while_loop(&mut self, test: &'a Expr, body: &'a Stmt, labels: Labels<'a, '_>) {
        self.repeat_while(Some(test), |this| this.loop_body(body, labels));
    }

    fn repeat_while(&mut self, test: Option<&'a Expr>, pass: impl FnOnce(&mut Self)) {
        let repeated_test = test.filter(|test| syntax::is_repeatable(test, MAX_REPEATED_NODES));
        self.breakable(|this, end| {
            if let Some(test) = repeated_test {
                this.branch(test, false, end);
            }
            let start = this.loop_start();
            if let Some(test) = test
                && repeated_test.is_none()
            {
                this.branch(test, false, end);
            }
            pass(this);
            match repeated_test {
                Some(test) => this.branch(test, true, start),
                None => this.jump(start),
            }
        });
    }

    pub fn do_while_loop(&mut self, statement: &'a DoWhileStmt, labels: Labels<'a, '_>) {
        self.breakable(|this, _| {
            let start = this.loop_start();
            this.loop_body(&statement.body, labels);
            this.branch(&statement.test, true, start);
        });
    }

    pub fn for_loop(&mut self, statement: &'a ForStmt, labels: Labels<'a, '_>) {
        let declaration = statement.init.as_ref().and_then(VarDeclOrExpr::as_var_decl);
        let head = declaration.and_then(|it| ScopeId::of(it.ctxt));
        let renew_head = |this: &mut Self| {
            if head.is_some() {
                this.renew_scope();
            }
        };
        self.in_scope(head, |this| {
            match &statement.init {
                Some(VarDeclOrExpr::VarDecl(declaration)) => this.declaration(declaration),
                Some(VarDeclOrExpr::Expr(init)) => this.discard(init),
                None => {}
            }
            renew_head(this);
            this.repeat_while(statement.test.as_deref(), |this| {
                let pass = head.and_then(|head| this.scopes[head].pass);
                this.in_pass_scope(pass, |this| this.loop_body(&statement.body, labels));
                renew_head(this);
                if let Some(update) = &statement.update {
                    this.discard(update);
                }
            });
        });
    }

    /// What a `for…in` or `for…of` runs over. The loop's variables exist there, uninitialised.
    fn subject(&mut self, head: &'a ForHead, subject: &'a Expr) -> Reg {
        let value = self.in_scope(head_scope(head), |this| this.expression(subject));
        self.locate(subject.span().lo);
        value
    }

    fn pass(&mut self, head: &'a ForHead, value: Reg, body: &'a Stmt, labels: Labels<'a, '_>) {
        self.in_scope(head_scope(head), |this| {
            match head {
                ForHead::VarDecl(declaration) => {
                    this.bind(&declaration.decls[0].name, binder_of(declaration), |_| value)
                }
                ForHead::Pat(target) => this.bind(target, Binder::Assign, |_| value),
                ForHead::UsingDecl(_) => {}
            }
            this.loop_body(body, labels);
        });
    }

    pub fn for_in_loop(&mut self, statement: &'a ForInStmt, labels: Labels<'a, '_>) {
        // Annex B: `for (var x = 0 in object)`.
        if let Some(declaration) =
            statement.left.as_var_decl().filter(|it| binder_of(it) == Binder::Assign)
        {
            self.declaration(declaration);
        }
        let subject = self.subject(&statement.left, &statement.right);
        let object = self.copy(subject);
        let index = self.function.new_register();
        let count = self.function.new_register();
        let keys = self.value(Op::EnumerateKeys, &[object, index, count]);
        self.breakable(|this, end| {
            this.jump_if_undefined(keys, end);
            let start = this.loop_start();
            let key = this.value(Op::NextKey, &[keys, object, count, index]);
            this.jump_if_undefined(key, end);
            this.pass(&statement.left, key, &statement.body, labels);
            this.jump(start);
        });
    }

    pub fn for_of_loop(&mut self, statement: &'a ForOfStmt, labels: Labels<'a, '_>) {
        let subject = self.subject(&statement.left, &statement.right);
        if statement.is_await {
            return self.for_await_loop(statement, subject, labels);
        }
        let iteration = self.begin_iteration(subject);
        self.iterate(statement, iteration.iterator, labels, |this, end| {
            let value = this.next_value(iteration);
            this.jump_if_undefined(iteration.iterator, end);
            value
        });
    }

    fn for_await_loop(&mut self, statement: &'a ForOfStmt, subject: Reg, labels: Labels<'a, '_>) {
        let iterator = self.call_helper(Helper::AsyncIterator, &[subject]);
        let next = self.get(iterator, "next");
        self.iterate(statement, iterator, labels, |this, end| {
            let promise = this.call_with(next, iterator, &[]);
            let result = this.await_value(promise);
            this.jump_if_done(result, end);
            this.get(result, "value")
        });
    }

    /// Jumps if an iterator's result says that it has finished.
    pub fn jump_if_done(&mut self, result: Reg, to: Label) {
        self.ensure_object(result, "iterator result is not an object");
        let done = self.get(result, "done");
        self.jump_if(done, true, to);
    }

    /// `step` gives the next value, or jumps to its label when there is none.
    fn iterate(
        &mut self,
        statement: &'a ForOfStmt,
        iterator: Reg,
        labels: Labels<'a, '_>,
        step: impl FnOnce(&mut Self, Label) -> Reg,
    ) {
        self.breakable(|this, end| {
            let start = this.loop_start();
            let value = step(this, end);
            this.closing_on_exit(iterator, statement.is_await, |this| {
                this.pass(&statement.left, value, &statement.body, labels);
                this.jump(start);
            });
        });
    }

    pub fn close_async_iterator(&mut self, iterator: Reg) {
        let name = self.string("return");
        let method = self.builtin(Builtin::GetMethod, &[iterator, name]);
        self.skippable(|this, end| {
            this.jump_if_undefined(method, end);
            let promise = this.call_with(method, iterator, &[]);
            let result = this.await_value(promise);
            this.ensure_object(result, "iterator result is not an object");
        });
    }
}

fn head_scope(head: &ForHead) -> Option<ScopeId> {
    ScopeId::of(head.as_var_decl()?.ctxt)
}
