//! Keeps a large JSON literal out of the AST, where it would take 25 times its size.
//!
//! The parser sees `null` in place of each small array or object in it. Lowering finds the bracket
//! under that `null`, parses the piece, and drops its tree while it is still in the cache.

use swc_common::Span;
use swc_ecma_ast::Expr;
use swc_ecma_parser::Parser;

use super::{lexing, messages, offset};
use crate::error::Problem;

/// The tree of a shorter literal fits in the cache as it is.
const MIN_LITERAL_BYTES: usize = 32 << 10;
const MAX_LITERAL_DEPTH: u32 = 32;
/// A larger or deeper piece is opened, and its own pieces are put off instead.
const MAX_PIECE_BYTES: usize = 8 << 10;
const MAX_PIECE_DEPTH: u32 = 6;

/// The end of the large JSON literal that starts here, after a `=`.
pub(super) fn literal_end(text: &str, start: u32) -> Option<u32> {
    let rest = &text[start as usize..];
    let length =
        json_length(rest.as_bytes(), MAX_LITERAL_DEPTH).filter(|&it| it >= MIN_LITERAL_BYTES)?;
    let (literal, after) = rest.split_at(length);
    // `[[], []] = x` is a pattern, and only scoping would notice a second `__proto__`, however spelled.
    let may_be_pattern = after.trim_start().starts_with(['=', '/']);
    let may_name_prototype =
        ["__proto__", "\\u005", "\\u006", "\\u007"].iter().any(|it| literal.contains(it));
    (!may_be_pattern && !may_name_prototype).then_some(start + length as u32)
}

/// The end of the array or object that starts here in such a literal, if it can be put off.
pub(super) fn piece_end(text: &str, start: u32) -> Option<u32> {
    let rest = &text.as_bytes()[start as usize..];
    let length = json_length(&rest[..rest.len().min(MAX_PIECE_BYTES)], MAX_PIECE_DEPTH)?;
    Some(start + length as u32)
}

/// Whether a `null` stands for a piece that was put off.
pub fn is_deferred(null: Span, text: &str) -> bool {
    matches!(text.as_bytes()[offset(null.lo) as usize], b'[' | b'{')
}

pub fn parse_deferred(piece: Span, text: &str) -> Result<Box<Expr>, Problem> {
    let lexer = lexing::lexer_at(&text[..offset(piece.hi) as usize], offset(piece.lo));
    let mut parser = Parser::new_from(lexer);
    let expression = stacker::maybe_grow(512 << 10, 16 << 20, || parser.parse_expr());
    if let Some(error) = parser.take_errors().first() {
        return Err(messages::explain(error, text));
    }
    expression.map_err(|error| messages::explain(&error, text))
}

/// The length of an array or object made only of JSON's tokens, with a separator between values.
/// It has no name and no operator, so it means the same anywhere. swc checks the rest.
fn json_length(text: &[u8], max_depth: u32) -> Option<usize> {
    let (mut at, mut depth, mut after_value) = (0, 0, false);
    loop {
        let (length, is_value) = match &text[at..] {
            [b' ' | b'\t' | b'\r' | b'\n', ..] => (1, after_value),
            [b',' | b':', ..] => (1, false),
            [b']' | b'}', ..] if depth == 1 => return Some(at + 1),
            [b']' | b'}', ..] => {
                depth -= 1;
                (1, true)
            }
            _ if after_value => return None,
            [b'[' | b'{', ..] if depth < max_depth => {
                depth += 1;
                (1, false)
            }
            value => (scalar_length(value)?, true),
        };
        at += length;
        after_value = is_value;
    }
}

fn scalar_length(text: &[u8]) -> Option<usize> {
    match text {
        [b'"', rest @ ..] => Some(1 + string_length(rest)?),
        [b'-', number @ ..] => Some(1 + number_length(number)?),
        [b'0'..=b'9', ..] => number_length(text),
        _ => ["true", "false", "null"]
            .into_iter()
            .find(|it| text.starts_with(it.as_bytes()))
            .map(str::len),
    }
}

fn number_length(text: &[u8]) -> Option<usize> {
    let digits = |from: usize| {
        let count = text.get(from..)?.iter().take_while(|it| it.is_ascii_digit()).count();
        (count > 0).then_some(from + count)
    };
    let mut end = digits(0).filter(|&end| end == 1 || text[0] != b'0')?;
    if text.get(end) == Some(&b'.') {
        end = digits(end + 1)?;
    }
    match text[end..] {
        [b'e' | b'E', b'+' | b'-', ..] => digits(end + 2),
        [b'e' | b'E', ..] => digits(end + 1),
        _ => Some(end),
    }
}

/// Up to and including the closing quote.
fn string_length(text: &[u8]) -> Option<usize> {
    let mut at = 0;
    loop {
        at += match text[at..] {
            [b'"', ..] => return Some(at + 1),
            [b'\\', b'"' | b'\\' | b'/' | b'b' | b'f' | b'n' | b'r' | b't', ..] => 2,
            [b'\\', b'u', a, b, c, d, ..] if [a, b, c, d].iter().all(u8::is_ascii_hexdigit) => 6,
            [] | [b'\\' | b'\r' | b'\n', ..] => return None,
            _ => 1,
        };
    }
}
