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
    frontend::{regex, syntax::DataCache},
    ir::{Function, FunctionId},
    opt::{self, Layout, Placed},
    strings::Interner,
};

/// Below the size of any app, what inlining adds makes little difference to a download.
const SMALL_SCRIPT_BYTES: usize = 2 << 20;

/// As much code as stays in the cache from one pass to the next.
const BATCH_INSTRUCTIONS: usize = 4000;

/// What every nest of a script is compiled with.
#[derive(Clone, Copy)]
pub struct Compiler<'a> {
    pub text: &'a str,
    pub options: &'a Options,
    pub interner: &'a Interner,
    pub regexes: &'a regex::Cache,
    pub data: &'a DataCache,
}

pub struct Compiled {
    pub unit: Unit,
    /// The slots of the runtime helpers that it reads.
    pub helpers: BTreeSet<u8>,
    pub warnings: Vec<Problem>,
}

impl Compiler<'_> {
    pub fn optimize(self, lowered: LoweredNest) -> Result<Compiled, Problem> {
        let LoweredNest {
            functions: Functions { mut nest, warnings, .. },
            mut summaries,
            top_level,
            threads,
        } = lowered;
        if self.options.optimize && self.options.inline {
            let is_small = is_small(self.text);
            opt::inline(
                &mut nest,
                &mut summaries,
                self.options.target,
                self.interner,
                is_small,
                threads,
            );
        }
        let layout = Layout::new(&mut nest, &summaries, self.options)?;
        if self.options.optimize {
            opt::share_types(&mut nest.functions, &summaries, &layout);
        }
        let ids = || (0..).map(FunctionId);
        let reached = ids().zip(summaries).filter(|(id, _)| layout.can_run(*id));
        let helpers = reached.flat_map(|(_, summary)| summary.helpers).collect();
        let batches = batches(ids().zip(&mut nest.functions));
        let problems = threads.map(batches, |batch| self.complete(batch, &layout));
        if let Some(problem) = first_problem(problems.into_iter().flatten()) {
            return Err(problem);
        }
        Ok(Compiled { unit: Unit { functions: nest.functions, top_level }, helpers, warnings })
    }

    /// Top-level code is finished later, as part of the global function.
    fn complete(self, batch: Batch, layout: &Layout) -> Vec<Problem> {
        let (mut placed, mut problems) = (Vec::with_capacity(batch.len()), Vec::new());
        for (id, function) in batch {
            if !layout.can_run(id) {
                *function = Function::new(function.signature);
                continue;
            }
            match opt::place_variables(function, id, layout) {
                Ok(_) if id == FunctionId::SCRIPT => {}
                Ok(has_new_registers) => placed.push(Placed { function, has_new_registers }),
                Err(problem) => problems.push(problem),
            }
        }
        problems.extend(self.finish(&mut placed));
        problems
    }

    /// Takes functions whose variables have their places to allocated registers.
    pub fn finish(self, batch: &mut [Placed]) -> Option<Problem> {
        let results = opt::run_passes(batch, self.options, self.interner);
        let mut problems = Vec::new();
        for (Placed { function, .. }, result) in batch.iter_mut().zip(results) {
            match result {
                Ok(liveness) => {
                    codegen::allocate_registers(function, liveness, self.options.target)
                }
                Err(problem) => problems.push(problem),
            }
        }
        for Placed { function, .. } in batch.iter_mut().filter(|_| problems.is_empty()) {
            if self.options.optimize {
                opt::tidy_after_allocation(function);
            }
            function.expand_data();
            link::note_sites(function);
        }
        first_problem(problems)
    }
}

pub fn is_small(script: &str) -> bool {
    script.len() < SMALL_SCRIPT_BYTES
}

/// Functions that go through the passes together.
type Batch<'a> = Vec<(FunctionId, &'a mut Function)>;

fn batches<'a>(functions: impl Iterator<Item = (FunctionId, &'a mut Function)>) -> Vec<Batch<'a>> {
    let (mut batches, mut batch, mut length) = (Vec::new(), Batch::new(), 0);
    for (id, function) in functions {
        length += function.code.len();
        batch.push((id, function));
        if length >= BATCH_INSTRUCTIONS {
            batches.push(std::mem::take(&mut batch));
            length = 0;
        }
    }
    batches.push(batch);
    batches
}

pub fn first_problem(problems: impl IntoIterator<Item = Problem>) -> Option<Problem> {
    problems.into_iter().min_by_key(|problem| problem.offset)
}
