//! Leaving statements early: `break`, `continue`, `return` and exceptions, and the `finally` blocks
//! and iterators that they pass on the way.

use indexmap::IndexSet;
use swc_atoms::Atom;
use swc_ecma_ast::{BlockStmt, CatchClause, Ident, TryStmt};

use super::{Lowering, patterns::Binder};
use crate::{
    error::Problem,
    frontend::scope::ScopeId,
    ir::{Constant, Label, Op, Reg},
};

pub enum Control<'a> {
    /// A labelled statement, or with no label a loop or `switch`.
    Break {
        to: Label,
        label: Option<&'a Atom>,
    },
    Continue {
        to: Label,
        labels: Vec<&'a Atom>,
    },
    /// An iterator to close.
    Iterator {
        iterator: Reg,
        is_async: bool,
        outer_handler: Option<Label>,
    },
    Finally(Finally),
}

/// A `finally` block is lowered once. Each way into it leaves a number in `reason`, by which it
/// finds the way out.
pub struct Finally {
    entry: Label,
    reason: Reg,
    /// The exception, or the value to return.
    value: Reg,
    exits: IndexSet<Exit>,
}

const FELL_THROUGH: u32 = 0;
const THREW: u32 = 1;
const FIRST_EXIT: u32 = 2;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Exit {
    /// To a label of the control at this index.
    Jump(usize, Label),
    Return,
}

impl<'a> Lowering<'a> {
    pub fn with_control(&mut self, control: Control<'a>, lower: impl FnOnce(&mut Self)) {
        self.controls.push(control);
        lower(self);
        self.controls.pop();
    }

    fn set_handler(&mut self, handler: Option<Label>) {
        if std::mem::replace(&mut self.handler, handler) != handler {
            self.effect(Op::Handler(handler), &[]);
        }
    }

    pub fn with_handler<T>(
        &mut self,
        handler: Option<Label>,
        lower: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let outer = self.handler;
        self.set_handler(handler);
        let result = lower(self);
        self.set_handler(outer);
        result
    }

    /// `try { body } catch (exception) { recover }`
    pub fn catching(&mut self, body: impl FnOnce(&mut Self), recover: impl FnOnce(&mut Self, Reg)) {
        self.skippable(|this, end| {
            this.skippable(|this, handler| {
                this.with_handler(Some(handler), |this| {
                    body(this);
                    this.jump(end);
                });
            });
            let exception = this.value(Op::Catch, &[]);
            recover(this, exception);
        });
    }

    pub fn break_statement(&mut self, wanted: Option<&Ident>) {
        self.jump_out(|control| match control {
            Control::Break { to, label } if *label == wanted.map(|it| &it.sym) => Some(*to),
            _ => None,
        });
    }

    pub fn continue_statement(&mut self, wanted: Option<&Ident>) {
        self.jump_out(|control| match control {
            Control::Continue { to, labels }
                if wanted.is_none_or(|it| labels.contains(&&it.sym)) =>
            {
                Some(*to)
            }
            _ => None,
        });
    }

    fn jump_out(&mut self, destination: impl Fn(&Control) -> Option<Label>) {
        let mut controls = self.controls.iter().enumerate().rev();
        match controls.find_map(|(index, control)| Some(Exit::Jump(index, destination(control)?))) {
            Some(exit) => self.leave(exit, None),
            None => {
                _ = self.fail(Problem::syntax(
                    self.at,
                    "there is no loop or `switch` around this to leave",
                ))
            }
        }
    }

    pub fn return_value(&mut self, value: Option<Reg>) {
        self.leave(Exit::Return, value);
    }

    /// Closes iterators up to the exit's destination, or up to a `finally`, which takes over.
    fn leave(&mut self, exit: Exit, value: Option<Reg>) {
        if self.exit_budget == 0 {
            let message =
                "too many exits pass through too many `for…of` loops and `finally` blocks";
            self.fail(Problem::limit(self.at, message));
            return;
        }
        let outermost = if let Exit::Jump(index, _) = exit { index + 1 } else { 0 };
        let handler = self.handler;
        let finally = (outermost..self.controls.len()).rev().find(|&index| {
            if let Control::Iterator { iterator, is_async, outer_handler } = self.controls[index] {
                self.exit_budget = self.exit_budget.saturating_sub(1);
                self.set_handler(outer_handler);
                self.close_iterator(iterator, is_async);
            }
            matches!(self.controls[index], Control::Finally(_))
        });
        match (finally, exit) {
            (Some(index), _) => self.enter_finally(index, exit, value),
            (None, Exit::Jump(_, to)) => self.jump(to),
            (None, Exit::Return) => self.epilogue(value),
        }
        self.set_handler(handler);
    }

    fn enter_finally(&mut self, index: usize, exit: Exit, value: Option<Reg>) {
        self.exit_budget = self.exit_budget.saturating_sub(1);
        let Control::Finally(finally) = &mut self.controls[index] else { return };
        let number = FIRST_EXIT + finally.exits.insert_full(exit).0 as u32;
        let Finally { entry, reason, value: kept, .. } = *finally;
        value.into_iter().for_each(|value| self.copy_to(kept, value));
        self.write(reason, Op::Const(Constant::number(number)), &[]);
        self.jump(entry);
    }

    pub fn try_statement(&mut self, statement: &'a TryStmt) {
        let guarded = |this: &mut Self| match &statement.handler {
            Some(clause) => this.catching(
                |this| this.block(&statement.block),
                |this, it| this.catch_clause(clause, it),
            ),
            None => this.block(&statement.block),
        };
        match &statement.finalizer {
            Some(finalizer) => self.finally(guarded, finalizer),
            None => guarded(self),
        }
    }

    fn catch_clause(&mut self, clause: &'a CatchClause, exception: Reg) {
        let scope = ScopeId::of(clause.body.ctxt).and_then(|body| self.scopes[body].parent);
        // `try { 1; f() } catch {}` gives `undefined` if `f` throws.
        self.clear_completion();
        self.in_scope(scope, |this| {
            clause
                .param
                .iter()
                .for_each(|pattern| this.bind(pattern, Binder::Initialize, |_| exception));
            this.block(&clause.body);
        });
    }

    fn finally(&mut self, guarded: impl FnOnce(&mut Self), finalizer: &'a BlockStmt) {
        let (entry, reason, value) = (self.label(), self.number(FELL_THROUGH), self.undefined());
        self.controls.push(Control::Finally(Finally {
            entry,
            reason,
            value,
            exits: IndexSet::new(),
        }));
        self.catching(guarded, |this, exception| {
            this.copy_to(value, exception);
            this.write(reason, Op::Const(Constant::number(THREW)), &[]);
        });
        let Some(Control::Finally(Finally { exits, .. })) = self.controls.pop() else { return };
        self.place(entry);
        self.finally_block(finalizer);
        self.skippable(|this, end| {
            this.jump_if(reason, false, end);
            for (number, exit) in (FIRST_EXIT..).zip(exits) {
                this.skippable(|this, next| {
                    this.jump_if_equals(reason, Constant::number(number), false, next);
                    this.leave(exit, (exit == Exit::Return).then_some(value));
                });
            }
            this.effect(Op::Throw, &[value]);
        });
    }

    /// Lowers code after which an iterator is closed, however the code ends.
    pub fn closing_on_exit(
        &mut self,
        iterator: Reg,
        is_async: bool,
        lower: impl FnOnce(&mut Self),
    ) {
        let control = Control::Iterator { iterator, is_async, outer_handler: self.handler };
        self.catching(
            |this| this.with_control(control, lower),
            |this, exception| {
                // The first exception wins over any from closing.
                if is_async {
                    this.catching(|this| this.close_async_iterator(iterator), |_, _| {});
                } else {
                    this.effect(Op::IteratorClose { ignore_errors: true }, &[iterator]);
                }
                this.effect(Op::Throw, &[exception]);
            },
        );
        self.close_iterator(iterator, is_async);
    }

    pub fn close_iterator(&mut self, iterator: Reg, is_async: bool) {
        if is_async {
            self.close_async_iterator(iterator);
        } else {
            self.effect(Op::IteratorClose { ignore_errors: false }, &[iterator]);
        }
    }
}
