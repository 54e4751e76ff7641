//! In sloppy code, `arguments[0]` and the first parameter are one variable. The VM keeps them
//! apart, so lowering keeps them in step. This finds the parameters for which a function could tell.

use swc_common::Span;
use swc_ecma_ast::Pat;

use super::{
    BindingId, BindingKind,
    resolver::{OpenFrame, Resolver},
};

/// With more, the code that brings them all up to date is a function, and is not repeated.
const MAX_REFRESHED_IN_PLACE: usize = 6;

/// How much of its `arguments` object a function can see.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum ArgumentsUse {
    #[default]
    None,
    Length,
    /// Reads elements before any statement assigns a parameter, as Babel does for default values.
    ElementsAtFirst,
    /// Reads elements.
    Elements,
    /// May write elements too, from this point of the walk on.
    Escapes,
    /// The same in a loop or a closure, which may run before code that the walk has passed.
    EscapesAnyTime,
}

/// The parameters of one function that are tied to its `arguments`.
pub struct Aliases {
    pub parameters: Vec<BindingId>,
    /// Holds the object, or `undefined` until that is made.
    pub object: BindingId,
    /// Whether the function assigns to one of them, which needs the object from the start.
    pub are_assigned: bool,
    /// Holds the function that brings them all up to date, if there are many.
    pub refresh: Option<BindingId>,
}

/// Ties one parameter to an element.
#[derive(Clone, Copy)]
pub struct ArgumentAlias {
    /// The same as [`Aliases::object`].
    pub object: BindingId,
    pub index: u32,
    /// False if the argument was not passed, and once it has been deleted.
    pub is_tied: BindingId,
}

impl Resolver<'_> {
    /// Notes a use of the name `arguments`, which resolves to `binding`.
    pub fn note_arguments(&mut self, span: Span, binding: Option<BindingId>, usage: ArgumentsUse) {
        if self.is_in_fields() {
            self.reject(span, "`arguments` is not allowed in a class field or static block");
        }
        let binding = binding.map(|id| self.tables[id].copies.unwrap_or(id));
        let Some(id) = binding.filter(|&id| self.tables[id].kind == BindingKind::Arguments) else {
            return;
        };
        let is_in_order = self.is_local(id) && self.frame().loop_depth == 0;
        let usage = match usage {
            ArgumentsUse::Escapes if !is_in_order => ArgumentsUse::EscapesAnyTime,
            ArgumentsUse::Elements if self.is_local(id) => ArgumentsUse::ElementsAtFirst,
            other => other,
        };
        let depth = self.depth_of(id);
        let frame = &mut self.open_frames[depth];
        frame.arguments_use = usage.max(frame.arguments_use);
        frame.has_met_element |= usage == ArgumentsUse::ElementsAtFirst;
    }

    pub fn note_parameter_assignment(&mut self, id: BindingId) {
        let depth = self.depth_of(id);
        let is_hoisted = self.open_frames.get(depth + 1).is_some_and(|it| it.hoisted.is_some());
        let owner = &mut self.open_frames[depth];
        owner.has_assigned_parameter = true;
        owner.has_hoisted_assignment |= is_hoisted;
    }

    /// Follows each statement of a function's body. Those run in order, unlike the parts of one.
    pub fn settle_reads_of_elements(&mut self) {
        let frame = self.frame();
        if std::mem::take(&mut frame.has_met_element) && frame.has_assigned_parameter {
            frame.arguments_use = frame.arguments_use.max(ArgumentsUse::Elements);
        }
    }

    pub fn note_parameter_use(&mut self, id: BindingId) {
        let has_escaped = self.frame().arguments_use >= ArgumentsUse::Escapes;
        self.tables[id].is_used_after_escape |= has_escaped;
    }

    /// Runs at the end of a sloppy function whose parameters are plain names.
    pub fn map_arguments(&mut self, parameters: &[&mut Pat]) {
        let OpenFrame { arguments_use: usage, has_hoisted_assignment, .. } = *self.frame();
        let reads_only_first_values =
            usage == ArgumentsUse::ElementsAtFirst && !has_hoisted_assignment;
        if usage <= ArgumentsUse::Length || reads_only_first_values {
            return;
        }
        let bindings = parameters.iter().filter_map(|it| self.lookup(&it.as_ident()?.sym));
        let tied: Vec<_> = (0..).zip(bindings).filter(|it| self.could_tell(it.1, usage)).collect();
        if tied.is_empty() {
            return;
        }
        let are_assigned = tied.iter().any(|&(_, id)| !self.tables[id].is_written_once());
        let refresh =
            if tied.len() > MAX_REFRESHED_IN_PLACE { Some(self.declare_hidden()) } else { None };
        let object = self.declare_hidden();
        self.tables[object].writes += 1;
        for &(index, id) in &tied {
            let is_tied = self.declare_hidden();
            let is_captured = self.tables[id].is_captured || refresh.is_some();
            self.tables[id].alias = Some(ArgumentAlias { object, index, is_tied });
            self.tables[object].is_captured |= is_captured;
            // Any access to the parameter may write these two.
            for written in [id, is_tied] {
                let binding = &mut self.tables[written];
                binding.writes += 1;
                binding.is_written_mid_expression = true;
                binding.is_captured = is_captured;
                binding.is_written_by_closure = is_captured;
            }
        }
        let parameters = tied.into_iter().map(|(_, id)| id).collect();
        let frame = self.frame().id;
        self.tables[frame].aliases =
            Some(Box::new(Aliases { parameters, object, are_assigned, refresh }));
    }

    /// In `function (a) { check(a); return f.apply(this, arguments); }`, nothing can tell.
    fn could_tell(&self, id: BindingId, usage: ArgumentsUse) -> bool {
        let parameter = &self.tables[id];
        let sees_writes = match usage {
            ArgumentsUse::EscapesAnyTime => parameter.is_referenced,
            ArgumentsUse::Escapes => parameter.is_captured || parameter.is_used_after_escape,
            _ => false,
        };
        sees_writes || !parameter.is_written_once()
    }
}
