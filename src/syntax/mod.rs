//! Source bytes → swc statements, one top-level statement at a time.
//! Knows nothing of the IR or of bytecode.

use std::borrow::Cow;

use swc_common::{BytePos, Spanned};
use swc_ecma_ast::{EsVersion, Stmt};
use swc_ecma_parser::{Context, Lexer, Parser, StringInput, Syntax, unstable::Token};

use crate::{Diagnostic, error::Problem};

pub fn decode(bytes: &[u8]) -> Result<Cow<'_, str>, Diagnostic> {
    str::from_utf8(bytes).map(Cow::Borrowed).map_err(|error| {
        Problem::syntax(error.valid_up_to() as u32, "not UTF-8")
            .locate(&String::from_utf8_lossy(bytes))
    })
}

/// The byte offset in the decoded text of an swc position, which counts from 1.
pub fn offset(position: BytePos) -> u32 {
    position.0.saturating_sub(1)
}

/// Runs one level of a recursive walk over the AST, on a larger stack if this one is nearly full.
#[inline]
pub fn descend<T>(walk: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(256 << 10, 16 << 20, walk)
}

/// Frees statements, however deep they are.
pub fn dispose(statements: Vec<Stmt>) {
    drop(statements);
}

/// Whether the directives that open a body include this one, spelled without escapes.
pub fn has_directive(body: &[Stmt], directive: &str) -> bool {
    let raw_texts = body
        .iter()
        .map_while(|statement| statement.as_expr()?.expr.as_lit()?.as_str()?.raw.as_deref());
    raw_texts.into_iter().any(|raw| &raw[1..raw.len() - 1] == directive)
}

/// The top-level statements of a script.
pub struct Statements<'a> {
    parser: Parser<Lexer<'a>>,
    in_prologue: bool,
    strict: bool,
}

impl<'a> Statements<'a> {
    pub fn new(text: &'a str) -> Self {
        let input = StringInput::new(text, BytePos(1), BytePos(1 + text.len() as u32));
        let lexer = Lexer::new(Syntax::Es(Default::default()), EsVersion::latest(), input, None);
        let mut parser = Parser::new_from(lexer);
        let _ = parser.parse_shebang();
        Self { parser, in_prologue: true, strict: false }
    }

    /// Whether the statements so far made the script strict.
    pub fn is_strict(&self) -> bool {
        self.strict
    }

    pub fn next(&mut self) -> Result<Option<Stmt>, Problem> {
        if self.parser.input().cur() == Token::Eof {
            return Ok(None);
        }
        let problem = |error: swc_ecma_parser::error::Error| {
            Problem::syntax(offset(error.span().lo), error.kind().msg())
        };
        let statement = self.parser.parse_stmt_list_item().map_err(problem)?;
        if let Some(error) = self.parser.take_errors().into_iter().next() {
            return Err(problem(error));
        }
        self.in_prologue &=
            statement.as_expr().is_some_and(|it| it.expr.as_lit().is_some_and(|it| it.is_str()));
        if self.in_prologue && has_directive(std::slice::from_ref(&statement), "use strict") {
            self.strict = true;
            self.parser.set_ctx(self.parser.ctx() | Context::Strict);
        }
        Ok(Some(statement))
    }
}
