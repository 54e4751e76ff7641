//! A stretch of the script's text → its top-level statements.

use swc_common::Spanned;
use swc_ecma_ast::Stmt;

use super::nest::is_small;
use crate::{
    error::Problem,
    frontend::{
        scope::{self, Directives},
        syntax::{self, DataCache, SkippedBody, Skipping, Statements, shortcut},
    },
};

/// The statements that start between two offsets. The last one may end later.
#[derive(Clone, Copy)]
pub struct Stretch<'a> {
    /// As much of the script as the parser may see.
    pub text: &'a str,
    pub start: u32,
    pub end: u32,
    pub directives: Directives,
    /// Any other stretch is of no use once it has a shared declaration, and ends there.
    pub is_whole: bool,
    pub is_script_small: bool,
}

pub struct Parsed {
    pub statements: Vec<Stmt>,
    pub skipped: Vec<SkippedBody>,
    pub outcome: Outcome,
}

/// What is still of interest once the tree is gone.
#[derive(Clone, Copy)]
pub struct Outcome {
    pub last_end: u32,
    pub next_start: u32,
    pub has_shared_declaration: bool,
}

impl<'a> Stretch<'a> {
    pub fn all_of(text: &'a str, directives: Directives) -> Self {
        Self {
            text,
            start: 0,
            end: text.len() as u32,
            directives,
            is_whole: true,
            is_script_small: is_small(text),
        }
    }

    pub fn parse(self, skipping: Skipping) -> Result<Parsed, Problem> {
        let mut parser = Statements::new(self.text, self.start, self.directives.strict, skipping);
        let mut statements = Vec::new();
        // Always one at least, so that a stretch that holds only a comment is left behind.
        while statements.is_empty() || parser.position() < self.end {
            match parser.next() {
                Ok(Some(statement)) => statements.push(statement),
                Ok(None) => break,
                Err(problem) => {
                    syntax::dispose(statements);
                    return Err(problem);
                }
            }
            if statements.last().is_some_and(|last| self.ends_at(last)) {
                break;
            }
        }
        let outcome = self.outcome(&statements, parser.position());
        Ok(Parsed { statements, outcome, skipped: parser.into_skipped() })
    }

    /// If its tree leads to an error, [`Self::parse`] it again.
    pub fn parse_by_shortcut(self, skipping: Skipping, data: &DataCache) -> Option<Parsed> {
        let is_last = |statement: &Stmt| self.ends_at(statement);
        let shortcut::Run { statements, skipped, next_start } =
            shortcut::statements(self.text, self.start..self.end, skipping, data, is_last)?;
        Some(Parsed { outcome: self.outcome(&statements, next_start), statements, skipped })
    }

    fn ends_at(self, statement: &Stmt) -> bool {
        !self.is_whole && self.is_shared_declaration(statement)
    }

    fn outcome(self, statements: &[Stmt], next_start: u32) -> Outcome {
        Outcome {
            last_end: statements.last().map_or(0, |last| syntax::offset(last.span().hi)),
            next_start,
            has_shared_declaration: statements.iter().any(|it| self.is_shared_declaration(it)),
        }
    }

    /// A `let`, `const` or `class` is visible to all the statements of the script. In a small
    /// script, they may all inline a global function too.
    fn is_shared_declaration(self, statement: &Stmt) -> bool {
        scope::is_lexical_declaration(statement)
            || (self.is_script_small && scope::declared_function(statement).is_some())
    }
}

impl Drop for Parsed {
    fn drop(&mut self) {
        syntax::dispose(std::mem::take(&mut self.statements));
    }
}

/// What the strings that open a script add to `given`. An error is met again with the statements.
pub fn opening_directives(text: &str, given: Directives) -> Directives {
    let strict = given.strict || syntax::opens_strict(text, 0);
    let mut parser = Statements::new(text, 0, strict, Skipping::Nothing);
    let mut strings = Vec::new();
    while parser.is_at_string() {
        strings.extend(parser.next().unwrap_or_default());
    }
    let directives = Directives { strict, ..given }.within(&strings);
    syntax::dispose(strings);
    directives
}
