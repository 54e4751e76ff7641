//! Finds the uses of a variable that may run before its first write. Only those need a dead-zone
//! check, and only their variables need a starting value.
//!
//! The walk follows evaluation order, so a flag per binding answers for most code. A function
//! declaration is the exception, since it can be called from above the place where it stands: its
//! uses count from the first time that anything mentions the function.

use swc_ecma_ast::Ident;

use super::{
    BindingId, BindingKind, Scopes, Storage,
    resolver::{Hoisted, Resolver},
};
use crate::{Warning, error::Problem, frontend::syntax};

const NEVER: u32 = u32::MAX;

#[derive(Default)]
pub struct Initialization {
    states: Vec<State>,
    /// Advances with each initialisation.
    clock: u32,
    /// From this time on, other scripts can call the global functions.
    globals_exposed_at: u32,
    /// The bindings that are initialised now, oldest first.
    initialized: Vec<BindingId>,
    /// A function declaration, and a binding of the same frame that its body mentions.
    hoisted_uses: Vec<(BindingId, BindingId)>,
}

#[derive(Clone, Copy)]
struct State {
    /// When it was initialised, if that holds at this point of the walk.
    since: u32,
    /// When it was initialised for the rest of its scope.
    settled_at: u32,
    first_mention: u32,
    is_function: bool,
    /// The function in its latest entry in `hoisted_uses`, which spares most repeats.
    last_user: Option<BindingId>,
}

impl Initialization {
    pub fn add_binding(&mut self) {
        self.states.push(State {
            since: NEVER,
            settled_at: NEVER,
            first_mention: NEVER,
            is_function: false,
            last_user: None,
        });
    }

    pub fn now(&self) -> u32 {
        self.clock
    }

    pub fn initialize(&mut self, id: BindingId) {
        let state = &mut self.states[id.index()];
        if state.since == NEVER {
            self.clock += 1;
            (state.since, state.settled_at) = (self.clock, self.clock);
            self.initialized.push(id);
        }
    }

    /// For a variable that was set before the walk began.
    pub fn take_as_initialized(&mut self, id: BindingId) {
        let state = &mut self.states[id.index()];
        (state.since, state.settled_at) = (0, 0);
    }

    pub fn initialize_function(&mut self, id: BindingId) {
        self.initialize(id);
        self.states[id.index()].is_function = true;
    }

    /// A jump to a later `case` skips this declaration without leaving its scope.
    pub fn unsettle(&mut self, id: BindingId) {
        self.states[id.index()].settled_at = NEVER;
    }

    /// Notes that a function may be called from now on.
    pub fn mention(&mut self, id: BindingId) {
        let first = &mut self.states[id.index()].first_mention;
        *first = self.clock.min(*first);
    }

    pub fn expose_globals(&mut self) {
        self.globals_exposed_at = self.clock;
    }

    /// Spreads each function's first mention to the functions that it mentions, earliest first,
    /// and then judges the uses in their bodies.
    pub fn settle(&mut self, tables: &mut Scopes) {
        self.hoisted_uses.sort_unstable();
        self.hoisted_uses.dedup();
        let mut functions: Vec<_> = (0..self.states.len() as u32).map(BindingId).collect();
        functions.retain(|id| self.states[id.index()].is_function);
        for &id in &functions {
            let first_mention = &mut self.states[id.index()].first_mention;
            if tables[id].storage == Storage::Global {
                *first_mention = self.globals_exposed_at;
            } else if matches!(tables[id].kind, BindingKind::Parameter | BindingKind::Arguments) {
                // `arguments` can reach a parameter.
                *first_mention = 0;
            }
        }
        functions.sort_by_key(|id| self.states[id.index()].first_mention);
        let mut is_done = vec![false; self.states.len()];
        for root in functions {
            let time = self.states[root.index()].first_mention;
            let mut pending = vec![root];
            while let Some(function) = pending.pop() {
                if is_done[function.index()] {
                    continue;
                }
                is_done[function.index()] = true;
                tables[function].is_referenced = time != NEVER;
                let first = self.hoisted_uses.partition_point(|it| it.0 < function);
                for &(_, used) in
                    self.hoisted_uses[first..].iter().take_while(|it| it.0 == function)
                {
                    let state = self.states[used.index()];
                    tables[used].may_be_uninitialized |=
                        time < state.settled_at && !state.is_function;
                    if state.is_function {
                        pending.push(used);
                    }
                }
            }
        }
    }
}

impl Resolver<'_> {
    /// Walks code that may be skipped, so that what it initialises does not count afterwards.
    pub fn conditionally(&mut self, walk: impl FnOnce(&mut Self)) {
        let before = self.initialization.initialized.len();
        walk(self);
        let Initialization { initialized, states, .. } = &mut self.initialization;
        for id in initialized.drain(before..) {
            states[id.index()].since = NEVER;
            // The `a` of `if (c) var a = 1` outlives this code, where a `let` ends with it.
            if self.tables[id].kind == BindingKind::Var {
                states[id.index()].settled_at = NEVER;
            }
        }
    }

    /// Walks the code of a function, whose variables all end with it.
    pub fn in_own_function(&mut self, walk: impl FnOnce(&mut Self)) {
        let before = self.initialization.initialized.len();
        walk(self);
        self.initialization.initialized.truncate(before);
    }

    pub fn is_certainly_early(&mut self, id: BindingId) -> bool {
        self.tables[id].kind.has_dead_zone()
            && self.initialization.states[id.index()].settled_at == NEVER
            && self.frame().caller_depth <= self.depth_of(id)
            && self.tables.withs_between(self.scope, Some(id)).is_none()
    }

    /// In `new Late(); class Late {}`, the walk has yet to reach the declaration, and so has the
    /// program. A function that is called later is another matter.
    pub fn warn_if_certainly_early(&mut self, ident: &Ident, id: BindingId) {
        let is_certain = self.is_certainly_early(id);
        let at = syntax::offset(ident.span.lo);
        // `a += 1` is two uses.
        if is_certain && self.tables.early_uses.last().is_none_or(|last| last.offset != at) {
            let message = format!(
                "`{}` is used before its declaration, which throws a ReferenceError",
                ident.sym
            );
            self.tables.early_uses.push(Problem::warning(
                Warning::UseBeforeDeclaration,
                at,
                message,
            ));
        }
    }

    /// Records a use, and tells whether the binding is certainly initialised by then.
    pub fn note_use(&mut self, id: BindingId, is_read: bool) -> bool {
        let state = self.initialization.states[id.index()];
        let has_dead_zone = self.tables[id].kind.has_dead_zone();
        let closure = self.open_frames.get(self.depth_of(id) + 1);
        if let Some(Hoisted { function, created_at }) = closure.and_then(|frame| frame.hoisted) {
            let is_initialized = state.is_function || state.since <= created_at;
            let is_in_doubt = !is_initialized && (is_read || has_dead_zone);
            if (state.is_function || is_in_doubt) && state.last_user != Some(function) {
                self.initialization.states[id.index()].last_user = Some(function);
                self.initialization.hoisted_uses.push((function, id));
            }
            return is_initialized;
        }
        self.initialization.mention(id);
        let is_initialized = state.since != NEVER;
        self.tables[id].may_be_uninitialized |= !is_initialized && (is_read || has_dead_zone);
        is_initialized
    }
}
