//! Top-level statements → a nest of functions, level by level.

use swc_ecma_ast::Stmt;

use super::{
    nest::{Compiler, first_problem},
    stretch::{Parsed, Stretch},
};
use crate::{
    error::Problem,
    frontend::{
        lower::{self, Context, Lowered, LoweredTopLevel},
        scope::{self, Scopes},
    },
    ir::{FunctionId, Nest, TopLevel},
    opt::Summary,
    strings::LiteralString,
    threads::Threads,
};

/// A shorter stretch of source is not worth handing to other threads.
const PARALLEL_BYTES: u32 = 128 << 10;

pub struct LoweredNest {
    pub functions: Functions,
    pub summaries: Vec<Summary>,
    pub top_level: TopLevel,
    /// What suits its size.
    pub threads: Threads,
}

pub struct Functions {
    pub nest: Nest,
    pub warnings: Vec<Problem>,
    /// The nest lacks the detached functions, but gives each its name.
    pub detached_names: Vec<(FunctionId, LiteralString)>,
}

impl<'a> Compiler<'a> {
    /// Frees the tree.
    pub fn lower(self, stretch: Stretch, mut parsed: Parsed) -> Result<LoweredNest, Problem> {
        let is_short = parsed.outcome.last_end < stretch.start + PARALLEL_BYTES;
        let threads = if is_short { Threads::This } else { Threads::All };
        let scopes =
            scope::analyze(&mut parsed.statements, None, stretch.directives, self.options)?;
        self.lower_scoped(&parsed.statements, &scopes, threads)
    }

    pub fn lower_scoped(
        self,
        statements: &[Stmt],
        scopes: &Scopes,
        threads: Threads,
    ) -> Result<LoweredNest, Problem> {
        let context = self.context(scopes);
        let LoweredTopLevel { code, top_level } = lower::top_level(statements, context);
        let mut functions = Functions::under(code, context, threads)?;
        let summaries = threads.map(functions.nest.functions.iter_mut().collect(), Summary::of);
        Ok(LoweredNest { functions, summaries, top_level, threads })
    }

    pub fn context(self, scopes: &'a Scopes) -> Context<'a> {
        let Self { text, options, interner, regexes, data } = self;
        Context { target: options.target, options, interner, regexes, data, text, scopes }
    }
}

impl Functions {
    /// Lowers the functions in `first`, then those in them, and so on.
    pub fn under<'a>(
        first: Lowered<'a>,
        context: Context<'a>,
        threads: Threads,
    ) -> Result<Self, Problem> {
        let mut level = vec![first];
        let mut functions = Vec::with_capacity(context.scopes.function_count());
        let (mut warnings, mut problems, mut detached_names) = (Vec::new(), Vec::new(), Vec::new());
        let (mut ids, mut last_id) = (Vec::new(), FunctionId(context.scopes.detached_functions));
        while !level.is_empty() {
            let mut next_level = Vec::new();
            for mut lowered in level {
                ids.clear();
                for nested in std::mem::take(&mut lowered.nested) {
                    if let Some((id, name)) = nested.as_detached(context.scopes) {
                        ids.push(id);
                        detached_names.push((id, name));
                    } else {
                        last_id.0 += 1;
                        ids.push(last_id);
                        next_level.push(nested);
                    }
                }
                lowered.number_nested(&ids);
                functions.push(lowered.function);
                warnings.extend(lowered.warnings);
                problems.extend(lowered.problem);
            }
            level = threads.map(next_level, |nested| nested.lower(context));
        }
        if let Some(problem) = first_problem(problems) {
            return Err(problem);
        }
        let Scopes { shared_scopes, variables, .. } = context.scopes;
        let nest = Nest { functions, scopes: shared_scopes.clone(), variables: variables.clone() };
        Ok(Self { nest, warnings, detached_names })
    }
}
