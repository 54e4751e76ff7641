//! Strings, numbers, regexes and templates. swc's lexer reads any with an unusual spelling.

use swc_atoms::Wtf8Atom;
use swc_common::Span;
use swc_ecma_ast::{Lit, Null, Number, Regex, Str, Tpl, TplElement};
use swc_ecma_parser::{input::Tokens, unstable::TokenValue};

use super::{Parser, Token, require};
use crate::{
    error::LINE_ENDS,
    frontend::syntax::{
        data, lexing, literals, offset, position,
        runs::{plain_string_length, word_length},
        skim,
    },
};

impl<'a> Parser<'a> {
    pub(super) fn string(&mut self) -> Option<Str> {
        let rest = self.rest();
        let quote = rest.as_bytes()[0];
        let stop = 1 + plain_string_length(&rest.as_bytes()[1..], quote);
        if rest.as_bytes().get(stop) == Some(&quote) {
            let value = self.scanner.atoms.atom(&rest[1..stop]).into();
            return Some(Str { span: self.take_bytes(stop + 1), value, raw: None });
        }
        match read_with_swc(rest)? {
            (TokenValue::Str(value), length) => {
                Some(Str { span: self.take_bytes(length), value, raw: None })
            }
            _ => None,
        }
    }

    pub(super) fn number(&mut self) -> Option<Number> {
        let rest = self.rest();
        require(!literals::is_legacy_number(rest))?;
        let mut length = word_length(rest.as_bytes());
        if rest[length..].starts_with('.') {
            length += 1 + word_length(&rest.as_bytes()[length + 1..]);
        }
        let spelling = &rest[..length];
        let (value, length) = match spelling.parse::<u32>() {
            Ok(integer) => (integer.into(), length),
            Err(_) if let Ok(value) = spelling.parse() => (value, length),
            Err(_) => match read_with_swc(rest)? {
                (TokenValue::Num(value), length) => (value, length),
                _ => return None,
            },
        };
        Some(Number { span: self.take_bytes(length), value, raw: None })
    }

    pub(super) fn regex(&mut self) -> Option<Regex> {
        let rest = self.rest();
        let (pattern, after) = rest.split_at(skim::closing_slash(rest.as_bytes(), 0)?);
        require(!pattern.contains(LINE_ENDS))?;
        let flags = &after[1..][..word_length(&after.as_bytes()[1..])];
        let span = self.take_bytes(pattern.len() + 1 + flags.len());
        let atoms = &mut self.scanner.atoms;
        Some(Regex { span, exp: atoms.atom(&pattern[1..]), flags: atoms.atom(flags) })
    }

    /// A `null` that covers a large literal of [data], if one starts here.
    pub(super) fn data(&mut self) -> Option<Lit> {
        require(self.previous_token == Token::EQUALS)?;
        let start = self.current().start;
        let (data, end) = data::read(self.text, start)?;
        self.data.keep(start, data);
        Some(Lit::Null(Null { span: self.take_bytes((end - start) as usize) }))
    }

    pub(super) fn template(&mut self) -> Option<Tpl> {
        let start = self.start();
        let (mut exprs, mut quasis) = (Vec::new(), Vec::new());
        loop {
            let text = self.template_text()?;
            let is_last = text.tail;
            quasis.push(text);
            if is_last {
                return Some(Tpl { span: self.span_from(start), exprs, quasis });
            }
            exprs.push(self.expression()?);
            require(self.is_at(Token::RightBrace))?;
        }
    }

    /// From the current `` ` `` or `}` to the next `${` or `` ` ``.
    fn template_text(&mut self) -> Option<TplElement> {
        let (rest, mut length) = (&self.rest()[1..], 0);
        let tail = loop {
            match rest.as_bytes().get(length..)? {
                [b'`', ..] => break true,
                [b'$', b'{', ..] => break false,
                [b'\r', ..] | [b'\\', b'\r', ..] => return None,
                [b'\\', ..] => length += 2,
                _ => length += 1,
            }
        };
        let raw = self.scanner.atoms.atom(&rest[..length]);
        let cooked = if raw.contains('\\') { cook(&raw)? } else { raw.clone().into() };
        let lo = position(self.current().end);
        let span = Span { lo, hi: position(offset(lo) + length as u32) };
        self.take_bytes(length + if tail { "``".len() } else { "`${".len() });
        Some(TplElement { span, tail, cooked: Some(cooked), raw })
    }

    /// From the start of the current token.
    fn rest(&self) -> &'a str {
        &self.text[self.current().start as usize..]
    }
}

/// The value of a template's text.
fn cook(raw: &str) -> Option<Wtf8Atom> {
    match read_with_swc(&format!("`{raw}`"))? {
        (TokenValue::Template(cooked), _) => cooked.ok(),
        _ => None,
    }
}

/// The value and the length of the literal that opens the text, if strict code may have it too.
#[cold]
fn read_with_swc(text: &str) -> Option<(TokenValue, usize)> {
    let mut lexer = lexing::lexer_at(text, 0);
    let literal = text.get(..offset(lexer.first_token().span.hi) as usize)?;
    require(lexer.take_errors().is_empty() && literals::worst_escape(literal).is_none())?;
    Some((lexer.take_token_value()?, literal.len()))
}
