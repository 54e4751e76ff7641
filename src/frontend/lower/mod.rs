//! AST → IR, one function at a time, with one file for each family of constructs.
//! Knows what the target can do, but nothing of its opcodes or of string IDs.

mod arguments;
mod arrays;
mod builder;
mod calls;
mod classes;
mod conditions;
mod data;
mod environments;
mod exits;
mod expressions;
mod forwarding;
mod functions;
mod generators;
mod loops;
mod objects;
mod patterns;
mod places;
mod private_names;
mod statements;
mod switch;
mod templates;
mod variables;

use rayon::prelude::*;
use swc_common::Spanned;
use swc_ecma_ast::Stmt;

use crate::{
    Target,
    error::Problem,
    frontend::{
        scope::{SCRIPT, Scopes, Storage},
        syntax,
    },
    ir::{Function, Signature},
    strings::{Interner, LiteralString},
};
use builder::Lowering;
use functions::Nested;

/// What all the functions of a script are lowered with.
#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub target: Target,
    pub interner: &'a Interner,
    pub text: &'a str,
    /// Takes each inner function through the later stages while it is still in the cache.
    pub finish: &'a (dyn Fn(&mut Function) -> Result<(), Problem> + Sync),
}

/// A run of top-level statements. Linking joins these into the global function.
pub struct Fragment {
    /// The global variables that it declares.
    pub globals: Vec<LiteralString>,
    /// Its code neither returns nor has been through [`Context::finish`].
    pub function: Function,
    /// The code before this index is hoisted above every fragment's statements.
    pub body_start: usize,
    pub warnings: Vec<Problem>,
}

/// Functions in a shorter stretch of source are not worth handing to another thread.
const PARALLEL_BYTES: u32 = 16 << 10;

pub fn fragment(
    statements: &[Stmt],
    scopes: &Scopes,
    context: Context,
) -> Result<Fragment, Problem> {
    let frame = &scopes[SCRIPT];
    let name = context.interner.intern(b"global");
    let length = statements.iter().map(|it| it.span_hi().0 - it.span_lo().0).sum();
    let mut lowering = Lowering::new(
        context,
        scopes,
        SCRIPT,
        Signature::new(name, frame.directives.strict),
        length,
    );
    lowering.enter_scope(frame.scope);
    lowering.hoist_functions(statements);
    let body_start = lowering.function.code.len();
    lowering.statements(statements);

    let bindings = scopes[frame.scope].bindings.iter().map(|&id| &scopes[id]);
    let globals = bindings
        .filter(|it| it.storage == Storage::Global)
        .map(|it| lowering.intern(&it.name))
        .collect();
    let (function, warnings) = complete(lowering, |_| Ok(()))?;
    Ok(Fragment { globals, function, body_start, warnings })
}

/// Lowers the data and the functions inside one whose own code is done.
fn complete<'a>(
    mut lowering: Lowering<'a>,
    finish: impl FnOnce(&mut Function) -> Result<(), Problem> + Send,
) -> Result<(Function, Vec<Problem>), Problem> {
    if let Some(problem) = lowering.problem {
        return Err(problem);
    }
    lowering.lower_deferred_data()?;
    let Lowering { context, scopes, mut function, nested, mut warnings, .. } = lowering;
    let lower = |nested: Nested<'a>| {
        syntax::descend(|| complete(nested.lower(context, scopes), context.finish))
    };
    let (finished, results): (_, Vec<_>) =
        if nested.iter().map(Nested::source_length).sum::<u32>() < PARALLEL_BYTES {
            (finish(&mut function), nested.into_iter().map(lower).collect())
        } else {
            rayon::join(|| finish(&mut function), || nested.into_par_iter().map(lower).collect())
        };
    finished?;
    function.nested.reserve_exact(results.len());
    for result in results {
        let (inner, inner_warnings) = result?;
        function.nested.push(inner);
        warnings.extend(inner_warnings);
    }
    Ok((function, warnings))
}
