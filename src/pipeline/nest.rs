//! A run of top-level statements → a unit: every stage from scoping to register allocation.
//! The functions of a large nest are shared among the threads.

use std::collections::BTreeSet;

use rayon::prelude::*;
use swc_common::Spanned;
use swc_ecma_ast::Stmt;

use crate::{
    Options,
    backend::{codegen, link::Unit},
    error::Problem,
    frontend::{
        lower::{self, Batch, Context, Lowered, LoweredTopLevel},
        scope::{self, Directives},
        syntax,
    },
    ir::{Function, FunctionId, Nest, TopLevel},
    opt::{self, Layout, Summary},
    strings::Interner,
};

/// A shorter stretch of source is not worth handing to other threads.
const PARALLEL_BYTES: u32 = 64 << 10;
/// In a script this small, what inlining adds makes no difference to a download.
const SMALL_SCRIPT_BYTES: usize = 128 << 10;
/// The pieces of JSON that a thread takes at a time.
const PIECES_PER_BATCH: usize = 128;

/// What every nest of a script is compiled with.
#[derive(Clone, Copy)]
pub struct Compiler<'a> {
    pub options: &'a Options,
    pub interner: &'a Interner,
}

pub struct Compiled {
    pub unit: Unit,
    /// The slots of the runtime helpers that it reads.
    pub helpers: BTreeSet<u8>,
    pub warnings: Vec<Problem>,
}

struct LoweredNest {
    nest: Nest,
    top_level: TopLevel,
    warnings: Vec<Problem>,
}

impl Compiler<'_> {
    pub fn compile(
        self,
        text: &str,
        mut statements: Vec<Stmt>,
        directives: Directives,
    ) -> Result<Compiled, Problem> {
        let length: u32 = statements.iter().map(|it| it.span_hi().0 - it.span_lo().0).sum();
        let threads = if length < PARALLEL_BYTES { Threads::This } else { Threads::All };
        let lowered = self.lower(text, &mut statements, directives, threads);
        syntax::dispose(statements);
        let LoweredNest { mut nest, top_level, warnings } = lowered?;

        let mut summaries = threads.map(nest.functions.iter_mut().collect(), Summary::of);
        if self.options.optimize && self.options.inline {
            opt::inline(
                &mut nest,
                &mut summaries,
                self.options.target,
                text.len() < SMALL_SCRIPT_BYTES,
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

    /// Lowers the top-level code, then the functions in it, then those in them, and so on.
    fn lower(
        self,
        text: &str,
        statements: &mut [Stmt],
        directives: Directives,
        threads: Threads,
    ) -> Result<LoweredNest, Problem> {
        let Self { options, interner } = self;
        let scopes = scope::analyze(statements, directives, options)?;
        let context = Context { target: options.target, options, interner, text, scopes: &scopes };
        let LoweredTopLevel { code, top_level } = lower::top_level(statements, context);
        let mut level = vec![with_data(code, context)];
        let (mut functions, mut warnings, mut problems) = (Vec::new(), Vec::new(), Vec::new());
        while !level.is_empty() {
            let first_of_next_level = functions.len() + level.len();
            let mut next_level = Vec::new();
            for mut lowered in level {
                lowered.number_nested_from((first_of_next_level + next_level.len()) as u32);
                next_level.extend(lowered.nested);
                functions.push(lowered.function);
                warnings.extend(lowered.warnings);
                problems.extend(lowered.problem);
            }
            level = threads.map(next_level, |nested| with_data(nested.lower(context), context));
        }
        if let Some(problem) = first_problem(problems) {
            return Err(problem);
        }
        let (scopes, variables) = (scopes.shared_scopes.clone(), scopes.variables.clone());
        let nest = Nest { functions, scopes, variables };
        Ok(LoweredNest { nest, top_level, warnings })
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
        Ok(())
    }
}

/// Lowers the JSON literals that a function put off. They are large, or it would not have.
fn with_data<'a>(mut lowered: Lowered<'a>, context: Context) -> Lowered<'a> {
    if lowered.pieces.is_empty() {
        return lowered;
    }
    let signature = lowered.function.signature;
    let pieces = lowered.pieces.chunks(PIECES_PER_BATCH).collect();
    let batches = Threads::All.map(pieces, |pieces| Batch::lower(pieces, signature, context));
    match batches.into_iter().collect() {
        Ok(batches) => lower::splice(&mut lowered.function, &lowered.pieces, batches),
        Err(problem) => {
            lowered.problem = first_problem(lowered.problem.into_iter().chain([problem]))
        }
    }
    lowered
}

fn first_problem(problems: impl IntoIterator<Item = Problem>) -> Option<Problem> {
    problems.into_iter().min_by_key(|problem| problem.offset)
}

#[derive(Clone, Copy)]
enum Threads {
    This,
    All,
}

impl Threads {
    fn map<T: Send, R: Send>(self, items: Vec<T>, work: impl Fn(T) -> R + Sync + Send) -> Vec<R> {
        match self {
            Self::This => items.into_iter().map(work).collect(),
            Self::All => items.into_par_iter().map(work).collect(),
        }
    }
}
