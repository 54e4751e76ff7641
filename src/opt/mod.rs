//! IR → IR. Each pass is one file, and takes linear time or close to it.
//!
//! First a whole nest is worked on: [`Summary::of`] each function, [`inline`], a [`Layout`], and
//! [`share_types`]. From then on each function is on its own: [`place_variables`], and then
//! [`run_passes`].

// Over a nest.
mod calls;
mod environments;
mod inline;
mod layout;
mod reach;
mod shared_types;
mod summary;

// Over one function.
mod arithmetic;
mod booleans;
mod branches;
mod break_checks;
mod constants;
mod copies;
mod counting;
mod dead;
mod dead_zones;
mod defaults;
mod fold;
mod fusion;
mod generators;
mod hoist;
mod inference;
mod joins;
mod jumps;
mod math;
mod objects;
mod outcomes;
mod recent_slots;
mod refolding;
mod shapes;
mod stores;
mod switches;
mod templates;
mod type_names;
mod type_sets;
mod type_tests;
mod types;
mod values;

#[cfg(test)]
mod tests;

use crate::{
    Options,
    error::Problem,
    ir::{self, Function, Liveness, Need, Printer, ScopeId},
    strings::Interner,
};
pub use environments::place_variables;
pub use inline::inline;
pub use jumps::tidy_after_allocation;
pub use layout::Layout;
pub use shared_types::share_types;
pub use summary::Summary;

const OPTIMIZING: &[Pass] = &[
    switches::PASS,
    hoist::PASS,
    math::PASS,
    values::PASS,
    jumps::PASS,
    refolding::PASS,
    outcomes::PASS,
    objects::PASS,
    joins::PASS,
    type_names::PASS,
    type_tests::PASS,
    copies::PASS,
    branches::PASS,
    defaults::PASS,
    shapes::PASS,
    dead::PASS,
    booleans::PASS,
    types::PASS,
    arithmetic::PASS,
    stores::PASS,
    templates::PASS,
    counting::PASS,
];
/// The least that later stages need.
const MINIMAL: &[Pass] = &[jumps::UNREACHABLE, dead::PASS];
/// What the target and the options ask for, optimising or not.
const FINAL: &[Pass] = &[generators::PASS, break_checks::PASS];

struct Pass {
    name: &'static str,
    needs: &'static [Need],
    run: fn(&mut Function, &mut Context),
}

struct Context<'a> {
    options: &'a Options,
    interner: &'a Interner,
    is_hot: bool,
    /// A pass that leaves it true for the code may leave it here for the next.
    liveness: Option<Liveness>,
    /// How many operations `types` has found to be pure arithmetic. Most functions have none, and
    /// this spares them a walk.
    pure_arithmetic: u32,
    /// `values` has found the outcome of a branch on a string. Other branches seldom hide a constant.
    has_settled_string_test: bool,
    problem: Option<Problem>,
}

/// A function whose variables have their places.
pub struct Placed<'a> {
    pub function: &'a mut Function,
    /// What [`place_variables`] said.
    pub has_new_registers: bool,
}

/// Returns the liveness of each result. A pass goes through all the functions before the next one
/// starts: most functions are short, and the passes together do not fit in the processor's cache.
pub fn run_passes(
    batch: &mut [Placed],
    options: &Options,
    interner: &Interner,
) -> Vec<Result<Liveness, Problem>> {
    let mut contexts = Vec::with_capacity(batch.len());
    for Placed { function, has_new_registers } in &mut *batch {
        let mut context = Context::new(function, options, interner);
        context.verify(function, "lowering");
        if *has_new_registers && options.optimize {
            // Each starts as `undefined`. Without that write, most have only one.
            context.run(&dead::PASS, function);
            context.liveness = None;
        }
        contexts.push(context);
    }
    for pass in if options.optimize { OPTIMIZING } else { MINIMAL }.iter().chain(FINAL) {
        for (placed, context) in batch.iter_mut().zip(&mut contexts) {
            context.run(pass, placed.function);
        }
    }
    let result = |(placed, mut context): (&Placed, Context)| match context.problem.take() {
        Some(problem) => Err(problem),
        None => Ok(context.take_liveness(placed.function)),
    };
    batch.iter().zip(contexts).map(result).collect()
}

impl<'a> Context<'a> {
    fn new(function: &Function, options: &'a Options, interner: &'a Interner) -> Self {
        let is_hot = function.is_hot;
        Self {
            options,
            interner,
            is_hot,
            liveness: None,
            pure_arithmetic: 0,
            has_settled_string_test: false,
            problem: None,
        }
    }

    fn run(&mut self, pass: &Pass, function: &mut Function) {
        debug_assert_eq!(ir::unmet_need(function, pass.needs), None, "before {}", pass.name);
        (pass.run)(function, self);
        self.verify(function, pass.name);
    }

    fn verify(&self, function: &Function, stage: &str) {
        if cfg!(debug_assertions)
            && let Err(fault) = ir::verify(function)
        {
            let code = Printer { function, interner: self.interner }.function();
            panic!("{stage}: {fault} in\n{code}");
        }
    }

    /// Whether it is worth some bytes to speed up one instruction, which is much of a short function's
    /// work. Those at top level are mostly a bundle's modules, and run once.
    fn is_hot_or_short(&self, function: &Function) -> bool {
        const MAX_SHORT_LENGTH: usize = 100;
        let is_short =
            function.code.len() <= MAX_SHORT_LENGTH && function.scope != ScopeId::RUNTIME;
        self.is_hot || function.may_loop || is_short
    }

    fn take_liveness(&mut self, function: &Function) -> Liveness {
        self.liveness.take().unwrap_or_else(|| Liveness::new(function))
    }
}
