//! Code that swc would accept, although it is invalid or past a limit → a problem, found from the tokens alone.
//! The tokens that the guard finds unremarkable do not come here.

use swc_common::Span;
use swc_ecma_parser::{
    Context,
    error::{Error, SyntaxError},
    input::Tokens,
    unstable::{Token, TokenAndSpan, TokenFlags, TokenValue},
};

use super::{
    guard::Guard,
    labels, lexing,
    literals::{self, Escape},
    offset,
};
use crate::error::{LINE_ENDS, Problem};

impl Guard<'_> {
    #[inline(always)]
    pub(super) fn check(&mut self, next: &mut TokenAndSpan) {
        use Token::*;
        let (span, previous) = (next.span, self.outline.previous());
        match next.token {
            Ident if self.token_flags().contains(TokenFlags::UNICODE) => {
                next.token = self.escaped_name(span);
            }
            Str if self.has_escapes(span) => self.check_string(span),
            Num if literals::is_legacy_number(self.raw(span)) && self.is_strict() => {
                self.reject(span, "a number cannot start with 0 in strict mode");
            }
            NoSubstitutionTemplateLiteral | TemplateHead | TemplateMiddle | TemplateTail => {
                self.check_template(span);
            }
            Regex => self.check_regex(span),
            Arrow if next.had_line_break => self.reject(span, "`=>` cannot start a line"),
            // `(a, [b] => c)`
            Arrow if previous != RParen && !previous.is_word() => {
                self.reject(span, "these parameters need parentheses around them");
            }
            RParen | Comma if previous == Arrow => {
                self.reject(span, "expected the body of an arrow function");
            }
            Dot if previous == QuestionMark => self.check_optional_chain(span),
            Colon
                if self.outline.open_labels() > labels::SHALLOW && self.outline.may_be_label() =>
            {
                self.labels.define(self.text, span, self.outline.open_labels());
            }
            Break | Continue if self.outline.open_labels() > labels::SHALLOW => {
                if let Err(fault) = self.labels.jump(self.text, span) {
                    self.stop_at_fault(fault, span);
                }
            }
            Error => self.lexing_failed(),
            _ => {}
        }
    }

    #[cold]
    fn reject(&mut self, span: Span, message: &str) {
        self.stop(Problem::syntax(offset(span.lo), message));
    }

    /// Every escape is longer than what it stands for.
    fn has_escapes(&self, string: Span) -> bool {
        let length = (string.hi - string.lo).0 as usize;
        matches!(self.lexer.get_token_value(), Some(TokenValue::Str(it)) if it.len() + 2 != length)
    }

    /// The token that a name with escapes stands for. swc misses `\u0069f`, which is reserved.
    #[cold]
    fn escaped_name(&mut self, span: Span) -> Token {
        let Some(TokenValue::Word(name)) = self.lexer.clone_token_value() else {
            return Token::Ident;
        };
        let plain = lexing::lexer_at(&name, 0).first_token().token;
        if !plain.is_word() || literals::worst_escape(self.raw(span)).is_some() {
            self.reject(span, "this escape is not allowed in a name");
        }
        let may_be_reserved =
            !matches!(plain, Token::Let | Token::Static) && plain.is_reserved(Context::all());
        if may_be_reserved { plain } else { Token::Ident }
    }

    #[cold]
    fn check_string(&mut self, span: Span) {
        match literals::worst_escape(self.raw(span)) {
            Some(Escape::Malformed) => self.reject(span, "this string has a malformed escape"),
            Some(Escape::Legacy) if self.is_strict() => {
                self.reject(span, "strict mode allows no octal escape, `\\8` or `\\9`");
            }
            _ => {}
        }
    }

    #[cold]
    fn check_template(&mut self, span: Span) {
        let raw = self.raw(span);
        if raw.contains('\r') {
            self.template_with_return = span.hi;
        }
        // The parser drops the error if the template has a tag.
        if literals::worst_escape(raw).is_some() {
            let error = Error::new(span, SyntaxError::InvalidStrEscape);
            self.lexer.set_token_value(Some(TokenValue::Template(Err(error))));
        }
    }

    #[cold]
    fn check_regex(&mut self, span: Span) {
        if self.lexer.read_string(span).contains(LINE_ENDS) {
            self.reject(span, "a regular expression cannot contain a line break");
        }
    }

    #[cold]
    fn check_optional_chain(&mut self, dot: Span) {
        if !self.text[..offset(dot.lo) as usize].ends_with('?') {
            self.reject(dot, "`?.` cannot be split");
        }
    }

    #[cold]
    fn lexing_failed(&mut self) {
        if let Some(TokenValue::Error(error)) = self.lexer.clone_token_value() {
            self.add_error(error);
        }
    }
}
