//! Source text → IR functions that are optimised and have their registers.
//!
//! A bundle is thousands of top-level statements that share only global variables. So each thread
//! takes a [segment](segments) of the text, parses it, lowers it while its AST is still in the cache,
//! and drops that AST. A top-level `let`, `const` or `class` is visible to all statements, so a
//! script that has one is lowered as a whole. The result does not depend on where segments end.

use std::{ops::Range, sync::Mutex};

use rayon::prelude::*;
use swc_common::Spanned;
use swc_ecma_ast::{Decl, Stmt, VarDeclKind};

use super::segments::{self, SEGMENT_BYTES};
use crate::{
    Options,
    backend::codegen,
    error::Problem,
    frontend::{
        lower::{self, Fragment},
        scope::{self, Directives},
        syntax::{self, Statements},
    },
    ir::{self, Function},
    opt,
    strings::Interner,
};

/// Each parser reserves a large stack, and address space may be limited.
const MAX_PARSERS: usize = if cfg!(debug_assertions) { 2 } else { 8 };

#[derive(Clone, Copy)]
pub struct Frontend<'a> {
    pub options: &'a Options,
    pub interner: &'a Interner,
}

/// Why a script is not lowered in pieces.
enum Stop {
    Problem(Problem),
    LexicalDeclaration,
}

impl From<Problem> for Stop {
    fn from(problem: Problem) -> Self {
        Self::Problem(problem)
    }
}

impl Frontend<'_> {
    /// The fragments of a script in source order, or its first error.
    pub fn script(self, text: &str) -> Result<Vec<Fragment>, Problem> {
        syntax::with_parser_stack(|| match self.in_pieces(text) {
            Ok(fragments) => Ok(fragments),
            Err(Stop::Problem(problem)) => Err(problem),
            Err(Stop::LexicalDeclaration) => Ok(vec![self.whole(text, Directives::default())?]),
        })
    }

    pub fn whole(self, text: &str, directives: Directives) -> Result<Fragment, Problem> {
        let statements =
            syntax::with_parser_stack(|| parse_until(&mut Statements::new(text), u32::MAX))?;
        let directives = directives.within(&statements);
        self.fragment(text, statements, directives)
    }

    fn in_pieces(self, text: &str) -> Result<Vec<Fragment>, Stop> {
        let mut parser = Statements::new(text);
        let opening = parse_until(&mut parser, 0)?;
        let directives = Directives::default().within(&opening);
        let mut fragments = vec![self.independent_fragment(text, opening, directives)?];
        while let Some(failed) =
            self.lower_segments(text, parser.position(), directives, &mut fragments)
        {
            // A wrong guess, or a real error. A parser that sees the rest of the text can tell.
            parser = Statements::resume(text, failed.start, directives.strict);
            self.lower_until(text, &mut parser, failed.end, directives, &mut fragments)?;
        }
        Ok(fragments)
    }

    /// Lowers segments in parallel from `start`, up to the first that fails, which it returns.
    fn lower_segments(
        self,
        text: &str,
        start: u32,
        directives: Directives,
        fragments: &mut Vec<Fragment>,
    ) -> Option<Range<u32>> {
        let queue = Mutex::new(Some(segments::segments(text, start)));
        let lock = || queue.lock().expect("no thread panics");
        let work = || {
            let taken = std::iter::from_fn(|| lock().as_mut()?.next());
            let lowered =
                taken.map(|segment| (self.lower_segment(text, &segment, directives), segment));
            lowered
                .inspect(|(result, _)| drop(result.is_none().then(|| lock().take())))
                .collect::<Vec<_>>()
        };
        let parsers = rayon::current_num_threads()
            .min(MAX_PARSERS)
            .min(1 + text.len() / SEGMENT_BYTES as usize);
        let mut results: Vec<_> = (0..parsers)
            .into_par_iter()
            .flat_map_iter(|_| syntax::with_parser_stack(work))
            .collect();
        results.sort_by_key(|(_, segment)| segment.start);
        results.into_iter().find_map(|(result, segment)| {
            result.map(|it| fragments.extend(it)).is_none().then_some(segment)
        })
    }

    fn lower_segment(
        self,
        text: &str,
        segment: &Range<u32>,
        directives: Directives,
    ) -> Option<Vec<Fragment>> {
        let mut parser =
            Statements::resume(&text[..segment.end as usize], segment.start, directives.strict);
        let mut fragments = Vec::new();
        let last_end =
            self.lower_until(text, &mut parser, segment.end, directives, &mut fragments).ok()?;
        segments::ends_cleanly(text, segment, last_end).then_some(fragments)
    }

    /// Lowers the statements that start before `end`, and returns where the last one ends.
    fn lower_until(
        self,
        text: &str,
        parser: &mut Statements,
        end: u32,
        directives: Directives,
        fragments: &mut Vec<Fragment>,
    ) -> Result<u32, Stop> {
        loop {
            // A segment is long if the script is on one line. Its AST is still freed as it goes.
            let statements = parse_until(parser, end.min(parser.position() + 2 * SEGMENT_BYTES))?;
            let last_end = statements.last().map_or(0, |last| syntax::offset(last.span().hi));
            fragments.push(self.independent_fragment(text, statements, directives)?);
            if parser.position() >= end {
                return Ok(last_end);
            }
        }
    }

    fn independent_fragment(
        self,
        text: &str,
        statements: Vec<Stmt>,
        directives: Directives,
    ) -> Result<Fragment, Stop> {
        if statements.iter().any(is_lexical_declaration) {
            syntax::dispose(statements);
            return Err(Stop::LexicalDeclaration);
        }
        Ok(self.fragment(text, statements, directives)?)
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

/// Parses at least one statement, and all that start before `end`. It does not stop among the
/// directives, which hold for the whole script.
fn parse_until(parser: &mut Statements, end: u32) -> Result<Vec<Stmt>, Problem> {
    let mut statements = Vec::new();
    loop {
        match parser.next() {
            Ok(Some(statement)) => statements.push(statement),
            Ok(None) => return Ok(statements),
            Err(problem) => {
                syntax::dispose(statements);
                return Err(problem);
            }
        }
        let may_be_directive = |it: &Stmt| it.as_expr().is_some_and(|it| it.expr.is_lit());
        if parser.position() >= end && !statements.last().is_some_and(may_be_directive) {
            return Ok(statements);
        }
    }
}

fn is_lexical_declaration(statement: &Stmt) -> bool {
    match statement {
        Stmt::Decl(Decl::Var(declaration)) => declaration.kind != VarDeclKind::Var,
        other => other.as_decl().is_some_and(Decl::is_class),
    }
}
