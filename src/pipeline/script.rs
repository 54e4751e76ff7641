//! Source text → compiled units, on all threads.
//!
//! A bundle is thousands of top-level statements that share only global variables. So each thread
//! takes a [segment](segments) of the text, parses it, lowers it while its AST is still in the cache,
//! and drops that AST. A top-level `let`, `const` or `class` is visible to all statements, so a
//! script that has one is lowered as a whole. The result does not depend on where segments end.

use std::{ops::Range, sync::Mutex};

use rayon::prelude::*;
use swc_common::Spanned;
use swc_ecma_ast::{Decl, Stmt, VarDeclKind};

use super::{
    nest::{Compiled, Compiler},
    segments::{self, SEGMENT_BYTES},
};
use crate::{
    error::Problem,
    frontend::{
        scope::Directives,
        syntax::{self, Statements},
    },
};

/// Each parser reserves a large stack, and address space may be limited.
const MAX_PARSERS: usize = if cfg!(debug_assertions) { 2 } else { 8 };

/// Why a script is not compiled in pieces.
enum Stop {
    Problem(Problem),
    LexicalDeclaration,
}

impl From<Problem> for Stop {
    fn from(problem: Problem) -> Self {
        Self::Problem(problem)
    }
}

impl Compiler<'_> {
    /// The units of a script in source order, or its first error.
    pub fn script(self, text: &str) -> Result<Vec<Compiled>, Problem> {
        syntax::with_parser_stack(|| match self.in_pieces(text) {
            Ok(units) => Ok(units),
            Err(Stop::Problem(problem)) => Err(problem),
            Err(Stop::LexicalDeclaration) => Ok(vec![self.whole(text, self.directives())?]),
        })
    }

    pub fn whole(self, text: &str, directives: Directives) -> Result<Compiled, Problem> {
        let statements =
            syntax::with_parser_stack(|| parse_until(&mut open(text, directives), u32::MAX))?;
        let directives = directives.within(&statements);
        self.compile(text, statements, directives)
    }

    /// What holds before the script's own directives.
    fn directives(self) -> Directives {
        Directives { strict: self.options.strict, ..Directives::default() }
    }

    fn in_pieces(self, text: &str) -> Result<Vec<Compiled>, Stop> {
        let mut parser = open(text, self.directives());
        let opening = parse_until(&mut parser, 0)?;
        let directives = self.directives().within(&opening);
        let mut units = vec![self.independent_unit(text, opening, directives)?];
        while let Some(failed) =
            self.compile_segments(text, parser.position(), directives, &mut units)
        {
            // A wrong guess, or a real error. A parser that sees the rest of the text can tell.
            parser = Statements::resume(text, failed.start, directives.strict);
            self.compile_until(text, &mut parser, failed.end, directives, &mut units)?;
        }
        Ok(units)
    }

    /// Compiles segments in parallel from `start`, up to the first that fails, which it returns.
    fn compile_segments(
        self,
        text: &str,
        start: u32,
        directives: Directives,
        units: &mut Vec<Compiled>,
    ) -> Option<Range<u32>> {
        let queue = Queue(Mutex::new(Some(segments::segments(text, start))));
        let work = || {
            let mut results = Vec::new();
            while let Some(segment) = queue.next() {
                let compiled = self.compile_segment(text, &segment, directives);
                if compiled.is_none() {
                    queue.close();
                }
                results.push((segment, compiled));
            }
            results
        };
        let parsers = rayon::current_num_threads()
            .min(MAX_PARSERS)
            .min(1 + text.len() / SEGMENT_BYTES as usize);
        let mut results: Vec<_> = (0..parsers)
            .into_par_iter()
            .flat_map_iter(|_| syntax::with_parser_stack(work))
            .collect();
        results.sort_by_key(|(segment, _)| segment.start);
        for (segment, compiled) in results {
            match compiled {
                Some(compiled) => units.extend(compiled),
                None => return Some(segment),
            }
        }
        None
    }

    fn compile_segment(
        self,
        text: &str,
        segment: &Range<u32>,
        directives: Directives,
    ) -> Option<Vec<Compiled>> {
        let mut parser =
            Statements::resume(&text[..segment.end as usize], segment.start, directives.strict);
        let mut units = Vec::new();
        let last_end =
            self.compile_until(text, &mut parser, segment.end, directives, &mut units).ok()?;
        segments::ends_cleanly(text, segment, last_end).then_some(units)
    }

    /// Compiles the statements that start before `end`, and returns where the last one ends.
    fn compile_until(
        self,
        text: &str,
        parser: &mut Statements,
        end: u32,
        directives: Directives,
        units: &mut Vec<Compiled>,
    ) -> Result<u32, Stop> {
        loop {
            // A segment is long if the script is on one line. Its AST is still freed as it goes.
            let statements = parse_until(parser, end.min(parser.position() + 2 * SEGMENT_BYTES))?;
            let last_end = statements.last().map_or(0, |last| syntax::offset(last.span().hi));
            units.push(self.independent_unit(text, statements, directives)?);
            if parser.position() >= end {
                return Ok(last_end);
            }
        }
    }

    fn independent_unit(
        self,
        text: &str,
        statements: Vec<Stmt>,
        directives: Directives,
    ) -> Result<Compiled, Stop> {
        if statements.iter().any(is_lexical_declaration) {
            syntax::dispose(statements);
            return Err(Stop::LexicalDeclaration);
        }
        Ok(self.compile(text, statements, directives)?)
    }
}

/// The segments that no thread has taken yet.
struct Queue<I>(Mutex<Option<I>>);

impl<I: Iterator<Item = Range<u32>>> Queue<I> {
    fn next(&self) -> Option<Range<u32>> {
        self.0.lock().expect("no thread panics").as_mut()?.next()
    }

    fn close(&self) {
        *self.0.lock().expect("no thread panics") = None;
    }
}

fn open(text: &str, directives: Directives) -> Statements<'_> {
    let parser = Statements::new(text);
    if directives.strict { parser.into_strict() } else { parser }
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
