//! Everyday code → the tree that swc would build, in half the time.
//!
//! swc stays the parser of record. This one knows only the common syntax, explains no error, and
//! answers `None` wherever it is in doubt. It also lets through what scoping refuses anyway, such as
//! `super` outside a method. So its caller goes back to swc after any failure, here or later.

mod classes;
mod expressions;
mod functions;
mod literals;
mod objects;
mod patterns;
mod scanner;
mod statements;
mod tokens;

use std::ops::Range;

use swc_common::{BytePos, Span};
use swc_ecma_ast::{FunctionBody, Ident, IdentName, Stmt};

use super::{DataCache, Owner, SkippedBody, Skipping, limits::MAX_CHAIN, position};
use functions::Surroundings;
use scanner::{Lexeme, Scanner};
use tokens::Token;

/// Far from the limits on nesting, and from where the guard cuts a chain of `else if`.
const MAX_DEPTH: u32 = 120;

/// Each level has a row of operators and one of members and calls. All together stay within the limit.
const MAX_LINKS: u32 = MAX_CHAIN / (2 * MAX_DEPTH);

/// Some top-level statements.
pub struct Run {
    pub statements: Vec<Stmt>,
    /// The bodies that they lack.
    pub skipped: Vec<SkippedBody>,
    pub next_start: u32,
}

/// The statements that start within a range, up to one that `is_last`. It takes one at least.
pub fn statements(
    text: &str,
    range: Range<u32>,
    skipping: Skipping,
    data: &DataCache,
    is_last: impl Fn(&Stmt) -> bool,
) -> Option<Run> {
    let (mut parser, mut statements) = (Parser::new(text, range.start, skipping, data), Vec::new());
    while !parser.is_at(Token::End) && !statements.last().is_some_and(&is_last) {
        // The scanner takes `-->` and rare white space for code, though a statement may go on after them.
        let surely_starts_statement = parser.current().is_word() || parser.is_at(Token::LeftParen);
        if parser.current().start >= range.end && !statements.is_empty() {
            require(surely_starts_statement)?;
            break;
        }
        statements.push(parser.statement_or_declaration()?);
    }
    Some(Run { statements, next_start: parser.current().start, skipped: parser.skipped })
}

/// A skipped body, if it ends where it was guessed to.
pub fn body(
    text: &str,
    body: &SkippedBody,
    owner: Owner,
    data: &DataCache,
) -> Option<FunctionBody> {
    let Owner { is_async, is_generator, .. } = owner;
    let surroundings = Surroundings { can_return: true, is_async, is_generator };
    let mut parser = Parser::new(&text[..body.end as usize], body.start, Skipping::Nothing, data);
    let parsed = parser.within(surroundings, Parser::function_body)?;
    (parser.previous_end == body.end).then_some(parsed)
}

struct Parser<'a> {
    text: &'a str,
    scanner: Scanner<'a>,
    previous_token: Token,
    previous_end: u32,
    surroundings: Surroundings,
    depth: u32,
    /// An arrow function can start only here: `a + b => c` is not one.
    assignment_start: BytePos,
    /// How many `in` operators it has met.
    in_count: u32,
    skipping: Skipping,
    skipped: Vec<SkippedBody>,
    data: &'a DataCache,
}

impl<'a> Parser<'a> {
    fn new(text: &'a str, start: u32, skipping: Skipping, data: &'a DataCache) -> Self {
        Self {
            text,
            scanner: Scanner::new(text, start),
            previous_token: Token::Semicolon,
            previous_end: start,
            surroundings: Surroundings::NO_FUNCTION,
            depth: 0,
            assignment_start: BytePos::DUMMY,
            in_count: 0,
            skipping,
            skipped: Vec::new(),
            data,
        }
    }

    #[inline(always)]
    fn advance(&mut self) {
        (self.previous_token, self.previous_end) = (self.current().token, self.current().end);
        self.scanner.advance();
    }

    #[inline(always)]
    fn current(&self) -> &Lexeme {
        &self.scanner.current
    }

    #[inline(always)]
    fn is_at(&self, token: Token) -> bool {
        self.current().token == token
    }

    #[inline(always)]
    fn eat(&mut self, token: Token) -> bool {
        let is_next = self.is_at(token);
        if is_next {
            self.advance();
        }
        is_next
    }

    #[inline(always)]
    fn expect(&mut self, token: Token) -> Option<()> {
        require(self.eat(token))
    }

    /// Of the current token.
    fn start(&self) -> BytePos {
        position(self.current().start)
    }

    /// Up to the end of the previous token.
    fn span_from(&self, lo: BytePos) -> Span {
        Span { lo, hi: position(self.previous_end) }
    }

    /// Passes over the current token.
    #[inline(always)]
    fn take_span(&mut self) -> Span {
        let start = self.start();
        self.advance();
        self.span_from(start)
    }

    /// Gives the current token this length, and passes over it.
    fn take_bytes(&mut self, length: usize) -> Span {
        self.scanner.current.end = self.current().start + length as u32;
        self.take_span()
    }

    /// Any word, since a property may be named `class`.
    #[inline(always)]
    fn word(&mut self) -> Option<IdentName> {
        let sym = self.scanner.word()?;
        Some(IdentName { sym, span: self.take_span() })
    }

    #[inline(always)]
    fn name(&mut self) -> Option<Ident> {
        require(self.current().token.is_name())?;
        self.word().map(Ident::from)
    }

    /// Items with commas between them, and then the closing bracket.
    #[inline(always)]
    fn list<T>(
        &mut self,
        closer: Token,
        mut item: impl FnMut(&mut Self) -> Option<T>,
    ) -> Option<Vec<T>> {
        let mut items = if self.is_at(closer) { Vec::new() } else { Vec::with_capacity(4) };
        while !self.eat(closer) {
            items.push(item(self)?);
            require(self.eat(Token::Comma) || self.is_at(closer))?;
        }
        Some(items)
    }

    /// Every recursion passes through here.
    #[inline(always)]
    fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        require(self.depth < MAX_DEPTH)?;
        self.depth += 1;
        let parsed = parse(self);
        self.depth -= 1;
        parsed
    }
}

/// With `?`, gives up unless the condition holds.
#[inline(always)]
fn require(condition: bool) -> Option<()> {
    condition.then_some(())
}
