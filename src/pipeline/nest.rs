//! A lowered nest → a unit: every stage from inlining to register allocation.
//! The functions of a large nest are shared among the threads.

use std::collections::BTreeSet;

use super::lowering::{Functions, LoweredNest};
use crate::{
    Options,
    backend::{
        codegen,
        link::{self, Unit},
    },
    error::Problem,
    ir::{Function, FunctionId},
    opt::{self, Layout, Summary},
    strings::Interner,
};

/// In a script this small, what inlining adds makes no difference to a download.
const SMALL_SCRIPT_BYTES: usize = 128 << 10;

/// What every nest of a script is compiled with.
#[derive(Clone, Copy)]
pub struct Compiler<'a> {
    pub text: &'a str,
    pub options: &'a Options,
    pub interner: &'a Interner,
}

pub struct Compiled {
    pub unit: Unit,
    /// The slots of the runtime helpers that it reads.
    pub helpers: BTreeSet<u8>,
    pub warnings: Vec<Problem>,
}

impl Compiler<'_> {
    pub fn optimize(self, lowered: LoweredNest) -> Result<Compiled, Problem> {
        let LoweredNest { functions: Functions { mut nest, warnings, .. }, top_level, threads } =
            lowered;
        let mut summaries = threads.map(nest.functions.iter_mut().collect(), Summary::of);
        if self.options.optimize && self.options.inline {
            opt::inline(
                &mut nest,
                &mut summaries,
                self.options.target,
                self.text.len() < SMALL_SCRIPT_BYTES,
            );
        }
        let layout = Layout::new(&mut nest, &summaries, self.options)?;
        let ids = || (0..).map(FunctionId);
        let reached = ids().zip(summaries).filter(|(id, _)| layout.can_run(*id));
        let helpers = reached.flat_map(|(_, summary)| summary.helpers).collect();
        let functions = ids().zip(&mut nest.functions).collect();
        let results = threads.map(functions, |(id, function)| self.complete(function, id, &layout));
        if let Some(problem) = first_problem(results.into_iter().filter_map(Result::err)) {
            return Err(problem);
        }
        Ok(Compiled { unit: Unit { functions: nest.functions, top_level }, helpers, warnings })
    }

    /// Top-level code is finished later, as part of the global function.
    fn complete(
        self,
        function: &mut Function,
        id: FunctionId,
        layout: &Layout,
    ) -> Result<(), Problem> {
        if !layout.can_run(id) {
            *function = Function::new(function.signature);
            return Ok(());
        }
        let has_new_registers = opt::place_variables(function, id, layout)?;
        if id == FunctionId::SCRIPT { Ok(()) } else { self.finish(function, has_new_registers) }
    }

    /// Takes a function whose variables have their places to allocated registers.
    pub fn finish(self, function: &mut Function, has_new_registers: bool) -> Result<(), Problem> {
        let liveness = opt::run_passes(function, has_new_registers, self.options, self.interner)?;
        codegen::allocate_registers(function, liveness, self.options.target);
        if self.options.optimize {
            opt::tidy_after_allocation(function);
        }
        function.expand_data();
        link::note_sites(function);
        Ok(())
    }
}

pub fn first_problem(problems: impl IntoIterator<Item = Problem>) -> Option<Problem> {
    problems.into_iter().min_by_key(|problem| problem.offset)
}
