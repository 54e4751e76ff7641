//! Text → top-level statements, exactly as swc would parse them in a whole script.
//! Handing them on one by one lets later stages start, and free them, while parsing goes on.

use swc_ecma_ast::Stmt;
use swc_ecma_parser::{Parser, input::Buffer, unstable::Token};

use super::{guard::Guard, labels::LabelSearch, limits, messages, offset, prologue, stack};
use crate::error::Problem;

/// The top-level statements of a script. Run the loop over them inside
/// [`with_parser_stack`](super::with_parser_stack), or each one maps a stack of its own.
pub struct Statements<'a> {
    text: &'a str,
    /// The problem replaces the parser when it meets one.
    parser: Result<Parser<Guard<'a>>, Problem>,
}

impl<'a> Statements<'a> {
    pub fn new(text: &'a str) -> Self {
        match limits::check_text(text) {
            Ok(()) => {
                stack::with_parser_stack(|| Self::resume(text, 0, prologue::opens_strict(text, 0)))
            }
            Err(problem) => Self { text, parser: Err(problem) },
        }
    }

    /// Starts at a statement in the middle of a script that [`Self::new`] has accepted.
    pub fn resume(text: &'a str, start: u32, strict: bool) -> Self {
        // Only `parse_script` selects swc's script grammar, so run it on nothing and swap the input.
        let mut parser = Parser::new_from(Guard::new("", 0, false));
        parser.parse_script().expect("empty text is a script");
        *parser.input_mut() = Buffer::new(Guard::new(text, start, strict));
        stack::with_parser_stack(|| parser.input_mut().first_bump());
        Self { text, parser: Ok(parser) }
    }

    /// Starts again from the top, as if the script opened with `"use strict"`.
    pub fn into_strict(self) -> Self {
        if self.parser.is_ok() { Self::resume(self.text, 0, true) } else { self }
    }

    /// The offset of the next statement, or the end of the text.
    pub fn position(&self) -> u32 {
        let parser = self.parser.as_ref().ok().filter(|it| it.input().cur() != Token::Eof);
        parser.map_or(self.text.len() as u32, |parser| offset(parser.cur_pos()))
    }

    pub fn next(&mut self) -> Result<Option<Stmt>, Problem> {
        let parser = self.parser.as_mut().map_err(|problem| problem.clone())?;
        parser.input_mut().iter.labels = LabelSearch::default();
        let result = stack::with_parser_stack(|| {
            let statement = match parser.input().cur() {
                Token::Eof => Ok(None),
                _ => parser.parse_stmt_list_item().map(Some),
            };
            match parser.input_mut().iter.problem() {
                Some(problem) => Err(problem),
                None => statement.map_err(|error| messages::explain(&error, self.text)),
            }
        });
        if let Err(problem) = &result {
            self.parser = Err(problem.clone());
        }
        result
    }
}
