//! Source text → IR functions that are optimised and have their registers.
//!
//! A bundle is thousands of top-level statements that share only global variables. So they are
//! handed to other threads in batches while the parser goes on, and each batch's AST is dropped as
//! soon as it is lowered. A top-level `let`, `const` or `class` is visible to all statements, so a
//! script that has one is lowered as a single batch.

use std::sync::{
    Mutex,
    atomic::{AtomicUsize, Ordering},
};

use swc_common::Spanned;
use swc_ecma_ast::{Decl, Stmt, VarDeclKind};

use crate::{
    Options, codegen,
    error::Problem,
    ir::{self, Function},
    lower::{self, Fragment},
    opt,
    scope::{self, Directives},
    strings::Interner,
    syntax,
};

/// Large enough to be worth a task, and small enough for its AST to stay in the cache.
const BATCH_BYTES: u32 = 32 << 10;
/// With more batches than this waiting for each other thread, the parser lowers the next itself.
const BACKLOG_PER_THREAD: usize = 4;

#[derive(Clone, Copy)]
pub struct Frontend<'a> {
    pub options: &'a Options,
    pub interner: &'a Interner,
}

impl Frontend<'_> {
    /// The fragments of a script in source order, or its first error.
    pub fn script(self, text: &str) -> Result<Vec<Fragment>, Problem> {
        match self.in_batches(text) {
            Some(fragments) => fragments,
            None => Ok(vec![self.whole(text, Directives::default())?]),
        }
    }

    pub fn whole(self, text: &str, directives: Directives) -> Result<Fragment, Problem> {
        let (mut parser, mut statements) = (syntax::Statements::new(text), Vec::new());
        if let Err(problem) = parse_batch(&mut parser, u32::MAX, &mut statements) {
            syntax::dispose(statements);
            return Err(problem);
        }
        let directives = directives.within(&statements);
        self.fragment(text, statements, directives)
    }

    /// `None` if the statements turn out to depend on each other.
    fn in_batches(self, text: &str) -> Option<Result<Vec<Fragment>, Problem>> {
        let (results, backlog) = (Mutex::new(Vec::new()), AtomicUsize::new(0));
        let record =
            |index: usize, result| results.lock().expect("no thread panics").push((index, result));
        let max_backlog = BACKLOG_PER_THREAD * (rayon::current_num_threads() - 1);
        rayon::scope(|tasks| {
            let (mut parser, mut script_directives) = (syntax::Statements::new(text), None);
            for index in 0.. {
                let mut batch = Vec::new();
                let parsed = parse_batch(&mut parser, BATCH_BYTES, &mut batch);
                if batch.iter().any(is_lexical_declaration) {
                    syntax::dispose(batch);
                    return None;
                }
                let directives =
                    *script_directives.get_or_insert_with(|| Directives::default().within(&batch));
                let (record, backlog) = (&record, &backlog);
                let lower = move || {
                    record(index, self.fragment(text, batch, directives));
                    backlog.fetch_sub(1, Ordering::Relaxed);
                };
                let has_more = parsed.unwrap_or_else(|problem| {
                    record(index + 1, Err(problem));
                    false
                });
                if backlog.fetch_add(1, Ordering::Relaxed) < max_backlog && has_more {
                    tasks.spawn(|_| lower())
                } else {
                    lower()
                }
                if !has_more {
                    break;
                }
            }
            Some(())
        })?;
        let mut results = results.into_inner().expect("no thread panics");
        results.sort_by_key(|(index, _)| *index);
        Some(results.into_iter().map(|(_, result)| result).collect())
    }

    fn fragment(
        self,
        text: &str,
        mut statements: Vec<Stmt>,
        directives: Directives,
    ) -> Result<Fragment, Problem> {
        let (target, finish) =
            (self.options.target, |function: &mut Function| self.finish(function));
        let context = lower::Context { target, interner: self.interner, text, finish: &finish };
        let scopes = scope::analyze(&mut statements, directives, target);
        let fragment = scopes.and_then(|scopes| lower::fragment(&statements, &scopes, context));
        syntax::dispose(statements);
        fragment
    }

    /// Takes a function from lowered code to allocated registers.
    pub fn finish(self, function: &mut Function) -> Result<(), Problem> {
        if self.options.optimize {
            opt::optimize(function)
        } else {
            opt::remove_unreachable(function)
        }
        opt::make_resumable(function, self.interner)?;
        if cfg!(debug_assertions)
            && let Err(fault) = ir::verify(function)
        {
            panic!("{fault} in\n{}", ir::Printer { function, interner: self.interner }.function());
        }
        codegen::allocate_registers(function, self.options.target);
        Ok(())
    }
}

/// Parses about so many bytes, and tells whether there may be more. A batch never ends among the
/// directives, which hold for the whole script.
fn parse_batch(
    parser: &mut syntax::Statements,
    bytes: u32,
    batch: &mut Vec<Stmt>,
) -> Result<bool, Problem> {
    while let Some(statement) = parser.next()? {
        let length = statement.span().hi.0 - batch.first().unwrap_or(&statement).span().lo.0;
        let may_be_directive = statement.as_expr().is_some_and(|it| it.expr.is_lit());
        batch.push(statement);
        if length >= bytes && !may_be_directive {
            return Ok(true);
        }
    }
    Ok(false)
}

fn is_lexical_declaration(statement: &Stmt) -> bool {
    match statement {
        Stmt::Decl(Decl::Var(declaration)) => declaration.kind != VarDeclKind::Var,
        other => other.as_decl().is_some_and(Decl::is_class),
    }
}
