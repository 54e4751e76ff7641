//! Text → top-level statements, exactly as swc would parse them in a whole script.
//! Handing them on one by one lets later stages start, and free them, while parsing goes on.

use swc_ecma_ast::{FunctionBody, Stmt};
use swc_ecma_parser::{Parser, input::Buffer, unstable::Token};

use super::{
    Owner, SkippedBody, Skipping, guard::Guard, labels::LabelSearch, messages, offset, stack,
};
use crate::error::Problem;

/// The top-level statements of a script. Run the loop over them inside
/// [`with_parser_stack`](super::with_parser_stack), or each one maps a stack of its own.
pub struct Statements<'a> {
    text: &'a str,
    /// The problem replaces the parser when it meets one.
    parser: Result<Parser<Guard<'a>>, Problem>,
}

impl<'a> Statements<'a> {
    /// Starts at a statement of a script that [`check_text`](super::check_text) has accepted.
    pub fn new(text: &'a str, start: u32, strict: bool, skipping: Skipping) -> Self {
        let mut guard = Guard::new(text, start, strict);
        guard.skipping = skipping;
        Self { text, parser: Ok(script_parser(guard)) }
    }

    /// Whether the next statement may be a directive.
    pub fn is_at_string(&self) -> bool {
        self.parser.as_ref().is_ok_and(|parser| parser.input().cur() == Token::Str)
    }

    /// The bodies that the statements so far lack, in source order.
    pub fn into_skipped(self) -> Vec<SkippedBody> {
        self.parser.map_or(Vec::new(), |parser| parser.input().iter.skipped.clone())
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

/// A skipped body, if it is valid and ends where it was guessed to.
pub fn parse_body(text: &str, body: &SkippedBody, owner: Owner) -> Option<FunctionBody> {
    let mut parser = script_parser(Guard::at_body(&text[..body.end as usize], body.start, owner));
    let expression = parser.parse_expr().ok()?;
    let is_whole =
        parser.input().cur() == Token::Eof && parser.input_mut().iter.problem().is_none();
    let parsed = expression.fn_expr()?.function.body?;
    (is_whole && offset(parsed.span.hi) == body.end).then_some(parsed)
}

fn script_parser(guard: Guard<'_>) -> Parser<Guard<'_>> {
    // Only `parse_script` selects swc's script grammar, so run it on nothing and swap the input.
    let mut parser = Parser::new_from(Guard::new("", 0, false));
    parser.parse_script().expect("empty text is a script");
    *parser.input_mut() = Buffer::new(guard);
    stack::with_parser_stack(|| parser.input_mut().first_bump());
    parser
}
