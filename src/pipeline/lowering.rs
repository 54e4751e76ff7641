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
    threads::Threads,
};

/// A shorter stretch of source is not worth handing to other threads.
const PARALLEL_BYTES: u32 = 128 << 10;

pub struct LoweredNest {
    pub functions: Functions,
    pub top_level: TopLevel,
    /// What suits its size.
    pub threads: Threads,
}

pub struct Functions {
    pub nest: Nest,
    pub warnings: Vec<Problem>,
    pub stand_ins: Vec<StandIn>,
}

/// An empty function in the place of a detached one.
pub struct StandIn {
    pub function: FunctionId,
    pub attachment: u32,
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
        Ok(LoweredNest { functions: Functions::under(code, context, threads)?, top_level, threads })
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
        let (mut warnings, mut problems, mut stand_ins) = (Vec::new(), Vec::new(), Vec::new());
        while !level.is_empty() {
            let first_of_next_level = functions.len() + level.len();
            let mut next_level = Vec::new();
            for mut lowered in level {
                lowered.number_nested_from((first_of_next_level + next_level.len()) as u32);
                if let Some(attachment) = lowered.attachment {
                    stand_ins
                        .push(StandIn { function: FunctionId(functions.len() as u32), attachment });
                }
                next_level.extend(lowered.nested);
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
        Ok(Self { nest, warnings, stand_ins })
    }
}
