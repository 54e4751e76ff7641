//! Literals with a surrogate in or before a `\u{…}` escape → their values.
//!
//! swc's lexer fails on `"\ud83d\u{de00}"` and on `"\u{0d83d}"`. It does read the same text once
//! every escape has four digits.

use swc_ecma_parser::{
    Lexer,
    input::Tokens,
    unstable::{Token, TokenAndSpan, TokenValue},
};

use super::{lexing, offset, position};

/// If the lexer has just failed on a valid string, turns the `Error` token into that string.
#[cold]
pub fn mend_string<'a>(lexer: &mut Lexer<'a>, text: &'a str, failed: &mut TokenAndSpan) {
    let start = offset(failed.span.lo);
    let Some(literal) = string_at(&text[start as usize..]) else { return };
    if let Some(value @ TokenValue::Str(_)) = value_of(literal) {
        let end = start + literal.len() as u32;
        lexing::skip_to(lexer, text, end);
        lexer.set_token_value(Some(value));
        failed.token = Token::Str;
        failed.span.hi = position(end);
    }
}

/// If the lexer found no value for a valid part of a template, gives it one.
/// A tag would get `undefined` in its place, with no error.
pub fn mend_template(lexer: &mut Lexer, part: Token, raw: &str) {
    if !matches!(lexer.get_token_value(), Some(TokenValue::Template(Err(_)))) {
        return;
    }
    // The span of a part leaves out the `}` before it.
    let opening = matches!(part, Token::NoSubstitutionTemplateLiteral | Token::TemplateHead);
    let literal = if opening { raw.to_owned() } else { format!("`{raw}") };
    if let Some(value @ TokenValue::Template(Ok(_))) = value_of(&literal) {
        lexer.set_token_value(Some(value));
    }
}

/// The string literal that `text` starts with, quotes included.
fn string_at(text: &str) -> Option<&str> {
    let mut chars = text.char_indices();
    let (_, quote @ ('"' | '\'')) = chars.next()? else { return None };
    while let Some((at, char)) = chars.next() {
        if char == quote {
            return Some(&text[..=at]);
        }
        if char == '\\' {
            chars.next();
        }
    }
    None
}

fn value_of(literal: &str) -> Option<TokenValue> {
    let respelled = without_braces(literal);
    let mut lexer = lexing::lexer_at(&respelled, 0);
    lexer.first_token();
    if lexer.take_errors().is_empty() { lexer.take_token_value() } else { None }
}

/// Writes each well-formed `\u{…}` as one or two escapes of four digits.
fn without_braces(literal: &str) -> String {
    let mut respelled = String::with_capacity(literal.len());
    let mut rest = literal;
    while let Some(backslash) = rest.find('\\') {
        let (before, escape) = rest.split_at(backslash);
        respelled += before;
        if let Some((point, after)) = braced_escape(escape) {
            respelled += &four_digit_escapes(point);
            rest = after;
        } else {
            // The second backslash of `\\u{41}` begins no escape.
            let (kept, after) = escape.split_at(if escape.starts_with(r"\\") { 2 } else { 1 });
            respelled += kept;
            rest = after;
        }
    }
    respelled + rest
}

/// The code point of the `\u{…}` that `text` starts with, and the text after it.
fn braced_escape(text: &str) -> Option<(u32, &str)> {
    let inside = text.strip_prefix(r"\u{")?;
    let (digits, rest) = inside.split_at(inside.find(|it: char| !it.is_ascii_hexdigit())?);
    let point = u32::from_str_radix(digits, 16).ok().filter(|&it| it <= char::MAX.into())?;
    Some((point, rest.strip_prefix('}')?))
}

fn four_digit_escapes(point: u32) -> String {
    match point.checked_sub(0x10000) {
        None => format!(r"\u{point:04x}"),
        Some(bits) => format!(r"\u{:x}\u{:x}", 0xD800 | bits >> 10, 0xDC00 | bits & 0x3FF),
    }
}
