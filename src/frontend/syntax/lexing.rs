//! Starts swc's lexer in the middle of a text: to look ahead, or to step over what it cannot read.

use swc_common::Span;
use swc_ecma_ast::EsVersion;
use swc_ecma_parser::{Lexer, StringInput, Syntax, input::Tokens, unstable::TokenAndSpan};

use super::{offset, position};

/// A lexer for the text from byte `start` on.
pub fn lexer_at(text: &str, start: u32) -> Lexer<'_> {
    let end = position(text.len() as u32);
    let input = StringInput::new(&text[start as usize..], position(start), end);
    Lexer::new(Syntax::default(), EsVersion::latest(), input, None)
}

pub fn token_after(text: &str, token: Span) -> TokenAndSpan {
    lexer_at(text, offset(token.hi)).next_token()
}

/// Makes a lexer of `text` go on from byte `next`. It can still read the spans before that.
pub fn skip_to<'a>(lexer: &mut Lexer<'a>, text: &'a str, next: u32) {
    let mut there = lexer_at(text, next);
    there.ctx = lexer.ctx;
    lexer.checkpoint_load(there.checkpoint_save());
}
