//! Text → top-level statements, exactly as swc would parse them in a whole script.
//! Handing them on one by one lets later stages start, and free them, while parsing goes on.

use std::{collections::VecDeque, mem};

use swc_common::BytePos;
use swc_ecma_ast::Stmt;
use swc_ecma_parser::{Parser, input::Buffer, unstable::Token};

use super::{guard::Guard, limits, messages, prologue, stack};
use crate::error::Problem;

/// Bytes of source to parse at once for a caller who is not on the parser's stack.
const READ_AHEAD: u32 = 64 << 10;

/// The top-level statements of a script.
pub struct Statements<'a> {
    text: &'a str,
    /// The problem replaces the parser when it meets one.
    parser: Result<Parser<Guard<'a>>, Problem>,
    parsed: VecDeque<Stmt>,
}

impl<'a> Statements<'a> {
    pub fn new(text: &'a str) -> Self {
        let start = || script_parser(Guard::new(text, prologue::opens_strict(text, 0)));
        let parser = limits::check_text(text).map(|()| stack::with_parser_stack(start));
        Self { text, parser, parsed: VecDeque::new() }
    }

    pub fn next(&mut self) -> Result<Option<Stmt>, Problem> {
        // A tree that is used as soon as it is built is still in the cache.
        let bytes = if stack::has_parser_stack() { 1 } else { READ_AHEAD };
        if self.parsed.is_empty()
            && let Ok(parser) = &mut self.parser
            && let Err(problem) =
                stack::with_parser_stack(|| read_ahead(parser, self.text, bytes, &mut self.parsed))
        {
            self.parser = Err(problem);
        }
        match (self.parsed.pop_front(), &self.parser) {
            (None, Err(problem)) => Err(problem.clone()),
            (statement, _) => Ok(statement),
        }
    }
}

impl Drop for Statements<'_> {
    fn drop(&mut self) {
        stack::dispose(mem::take(&mut self.parsed).into());
    }
}

/// Only `parse_script` selects swc's script grammar, so run it on nothing and then swap the input.
fn script_parser(guard: Guard<'_>) -> Parser<Guard<'_>> {
    let mut parser = Parser::new_from(Guard::new("", false));
    parser.parse_script().expect("empty text is a script");
    *parser.input_mut() = Buffer::new(guard);
    parser.input_mut().first_bump();
    parser
}

fn read_ahead(
    parser: &mut Parser<Guard<'_>>,
    text: &str,
    bytes: u32,
    parsed: &mut VecDeque<Stmt>,
) -> Result<(), Problem> {
    let end = parser.cur_pos() + BytePos(bytes);
    let guard_problem = |parser: &mut Parser<Guard<'_>>| parser.input_mut().iter.problem();
    while parser.input().cur() != Token::Eof && parser.cur_pos() < end {
        let statement = parser.parse_stmt_list_item();
        if let Some(problem) = guard_problem(parser) {
            return Err(problem);
        }
        parsed.push_back(statement.map_err(|error| messages::explain(&error, text))?);
    }
    guard_problem(parser).map_or(Ok(()), Err)
}
