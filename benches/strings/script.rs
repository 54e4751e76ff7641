//! A script in; its string literals, property names and function names out, in source order.
//! They are picked from the tokens, which comes close to what the compiler interns.

use anyhow::{Result, anyhow};
use swc_common::BytePos;
use swc_ecma_ast::EsVersion;
use swc_ecma_parser::unstable::{Capturing, Token};
use swc_ecma_parser::{Lexer, Parser, StringInput, Syntax};

pub struct Mention {
    pub text: Vec<u8>,
    pub is_identifier: bool,
}

pub fn mentions(source: &str) -> Result<Vec<Mention>> {
    let mut parser = Parser::new_from(Capturing::new(lexer(source)));
    parser.parse_script().map_err(|error| anyhow!(error.kind().msg()))?;
    let mention = |[before, token, after]: &[swc_ecma_parser::unstable::TokenAndSpan; 3]| {
        let raw = || &source[token.span.lo.0 as usize - 1..token.span.hi.0 as usize - 1];
        let is_identifier = matches!(
            (before.token, after.token),
            (Token::Dot, _) | (Token::LBrace | Token::Comma, Token::Colon)
        );
        let is_name = token.token.is_word() && (is_identifier || before.token == Token::Function);
        let text = match token.token {
            Token::Str => value_of(raw())?,
            _ if is_name => raw().into(),
            _ => return None,
        };
        Some(Mention { text, is_identifier })
    };
    Ok(parser.input().iter().tokens().array_windows().filter_map(mention).collect())
}

fn value_of(literal: &str) -> Option<Vec<u8>> {
    let expression = Parser::new_from(lexer(literal)).parse_expr().ok()?;
    Some(expression.as_lit()?.as_str()?.value.as_bytes().into())
}

fn lexer(source: &str) -> Lexer<'_> {
    let input = StringInput::new(source, BytePos(1), BytePos(1 + source.len() as u32));
    Lexer::new(Syntax::Es(Default::default()), EsVersion::latest(), input, None)
}
