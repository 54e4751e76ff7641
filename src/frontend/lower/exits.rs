//! Leaving statements early: `break`, `continue`, `return` and exceptions, and the `finally` blocks
//! and iterators that they pass on the way.

use indexmap::IndexSet;
use rustc_hash::FxHashMap;
use swc_atoms::Atom;
use swc_ecma_ast::{BlockStmt, CatchClause, Ident, TryStmt};

use super::{Lowering, patterns::Binder};
use crate::{
    error::Problem,
    frontend::{scope::ScopeId, syntax},
    ir::{Constant, Label, Op, Reg},
};

/// A function gets these, and one more for each byte of its source.
const FREE_STEPS: usize = 1 << 16;
/// A `finally` block of up to this many nodes is copied, which is quicker than finding its way out.
const MAX_COPIED_NODES: u32 = 16;
/// So that one exit passes at most this many copies.
const MAX_COPIED_DEPTH: usize = 3;

/// The ways out of the statements that lowering is in. Finding one costs the same at any depth.
pub struct Exits<'a> {
    /// For a `break` or `continue` with no label.
    innermost: [Option<Destination>; 2],
    labelled: FxHashMap<(Jump, &'a Atom), Destination>,
    /// What leaving from here would pass, outermost first.
    cleanups: Vec<Cleanup<'a>>,
    /// How many more cleanups this function's exits may pass. Each takes code, so thousands of
    /// exits from thousands of levels would take gigabytes.
    budget: usize,
}

impl Exits<'_> {
    pub fn new(source_length: u32) -> Self {
        Self {
            innermost: [None; 2],
            labelled: FxHashMap::default(),
            cleanups: Vec::new(),
            budget: FREE_STEPS + source_length as usize,
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Jump {
    Break,
    Continue,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Destination {
    label: Label,
    /// How many cleanups lie outside it.
    depth: usize,
}

enum Cleanup<'a> {
    /// An iterator to close.
    Iterator {
        iterator: Reg,
        is_async: bool,
        outer_handler: Option<Label>,
    },
    /// A `finally` block that each way out gets a copy of.
    ShortFinally {
        block: &'a BlockStmt,
        scope: ScopeId,
        outer_handler: Option<Label>,
    },
    Finally(Finally),
}

/// A longer `finally` block is lowered once. Each way into it leaves a number in `reason`, by which it
/// finds the way out.
struct Finally {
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
    Jump(Destination),
    Return,
}

impl<'a> Lowering<'a> {
    /// Lowers code in which a `break`, or a `continue`, with no label goes to `label`.
    pub fn with_destination(&mut self, jump: Jump, label: Label, lower: impl FnOnce(&mut Self)) {
        let destination = Destination { label, depth: self.exits.cleanups.len() };
        let outer = self.exits.innermost[jump as usize].replace(destination);
        lower(self);
        self.exits.innermost[jump as usize] = outer;
    }

    /// From here on, `break name`, or `continue name`, goes to `label`. Scoping has checked that
    /// nothing uses a name outside its statement.
    pub fn name_destination(&mut self, jump: Jump, names: &[&'a Atom], label: Label) {
        let destination = Destination { label, depth: self.exits.cleanups.len() };
        for name in names {
            self.exits.labelled.insert((jump, name), destination);
        }
    }

    fn set_handler(&mut self, handler: Option<Label>) {
        if self.handler != handler {
            self.handler = handler;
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

    pub fn jump_out(&mut self, jump: Jump, name: Option<&'a Ident>) {
        let destination = match name {
            Some(name) => self.exits.labelled.get(&(jump, &name.sym)).copied(),
            None => self.exits.innermost[jump as usize],
        };
        if let Some(destination) = destination {
            self.leave(Exit::Jump(destination), None);
        } else {
            let message = "there is no loop or `switch` around this to leave";
            self.fail(Problem::syntax(self.at, message));
        }
    }

    pub fn return_value(&mut self, value: Option<Reg>) {
        self.leave(Exit::Return, value);
    }

    fn leave(&mut self, exit: Exit, value: Option<Reg>) {
        if self.exits.budget == 0 {
            let message =
                "too many exits pass through too many `for…of` loops and `finally` blocks";
            self.fail(Problem::limit(self.at, message));
            return;
        }
        let handler = self.handler;
        self.pass_cleanups(exit, value);
        self.set_handler(handler);
    }

    /// Closes iterators up to the exit's destination, or up to a `finally`, which takes over.
    fn pass_cleanups(&mut self, exit: Exit, mut value: Option<Reg>) {
        let outermost = if let Exit::Jump(destination) = exit { destination.depth } else { 0 };
        for index in (outermost..self.exits.cleanups.len()).rev() {
            self.exits.budget = self.exits.budget.saturating_sub(1);
            match &mut self.exits.cleanups[index] {
                &mut Cleanup::Iterator { iterator, is_async, outer_handler } => {
                    self.set_handler(outer_handler);
                    self.close_iterator(iterator, is_async);
                }
                &mut Cleanup::ShortFinally { block, scope, outer_handler } => {
                    // The block may assign to the variable that is returned.
                    if let Some(value) = &mut value {
                        *value = self.copy(*value);
                    }
                    self.set_handler(outer_handler);
                    let inner = std::mem::replace(&mut self.scope, scope);
                    self.finally_block(block);
                    self.scope = inner;
                }
                Cleanup::Finally(finally) => {
                    let (position, _) = finally.exits.insert_full(exit);
                    let Finally { entry, reason, value: kept, .. } = *finally;
                    if let Some(value) = value {
                        self.copy_to(kept, value);
                    }
                    let number = Constant::number(FIRST_EXIT + position as u32);
                    self.write(reason, Op::Const(number), &[]);
                    return self.jump(entry);
                }
            }
        }
        match exit {
            Exit::Jump(destination) => self.jump(destination.label),
            Exit::Return => self.epilogue(value),
        }
    }

    pub fn try_statement(&mut self, statement: &'a TryStmt) {
        let guarded = |this: &mut Self| match &statement.handler {
            Some(clause) => this.catching(
                |this| this.block(&statement.block),
                |this, it| this.catch_clause(clause, it),
            ),
            None => this.block(&statement.block),
        };
        let may_copy = self.exits.cleanups.len() < MAX_COPIED_DEPTH;
        match &statement.finalizer {
            Some(block) if may_copy && syntax::are_repeatable(&block.stmts, MAX_COPIED_NODES) => {
                self.short_finally(guarded, block)
            }
            Some(block) => self.finally(guarded, block),
            None => guarded(self),
        }
    }

    fn catch_clause(&mut self, clause: &'a CatchClause, exception: Reg) {
        let scope = ScopeId::of(clause.body.ctxt).and_then(|body| self.scopes[body].parent);
        // `try { 1; f() } catch {}` gives `undefined` if `f` throws.
        self.clear_completion();
        self.in_scope(scope, |this| {
            if let Some(pattern) = &clause.param {
                this.bind(pattern, Binder::Initialize, |_| exception);
            }
            this.block(&clause.body);
        });
    }

    fn short_finally(&mut self, guarded: impl FnOnce(&mut Self), block: &'a BlockStmt) {
        let (scope, outer_handler) = (self.scope, self.handler);
        self.exits.cleanups.push(Cleanup::ShortFinally { block, scope, outer_handler });
        self.catching(guarded, |this, exception| {
            this.block(block);
            this.effect(Op::Throw, &[exception]);
        });
        self.exits.cleanups.pop();
        self.finally_block(block);
    }

    fn finally(&mut self, guarded: impl FnOnce(&mut Self), finalizer: &'a BlockStmt) {
        let entry = self.label();
        let reason = self.number(FELL_THROUGH);
        let value = self.undefined();
        let finally = Finally { entry, reason, value, exits: IndexSet::new() };
        self.exits.cleanups.push(Cleanup::Finally(finally));
        self.catching(guarded, |this, exception| {
            this.copy_to(value, exception);
            this.write(reason, Op::Const(Constant::number(THREW)), &[]);
        });
        let Some(Cleanup::Finally(Finally { exits, .. })) = self.exits.cleanups.pop() else {
            unreachable!("it was pushed above")
        };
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
        let cleanup = Cleanup::Iterator { iterator, is_async, outer_handler: self.handler };
        self.catching(
            |this| {
                this.exits.cleanups.push(cleanup);
                lower(this);
                this.exits.cleanups.pop();
            },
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
