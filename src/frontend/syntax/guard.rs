//! swc's lexer → the same tokens, checked on their way to swc's parser.
//! At the first problem the input seems to end, so the parser returns instead of going deeper.

use swc_atoms::Atom;
use swc_common::{BytePos, Span, Spanned};
use swc_ecma_ast::EsVersion;
use swc_ecma_parser::{
    Context, Lexer, SyntaxFlags,
    error::{Error, SyntaxError},
    input::Tokens,
    unstable::{Token, TokenAndSpan, TokenFlags, TokenValue},
};

use super::{
    data,
    literals::{self, Escape},
    messages, offset,
    outline::{Fault, Outline},
    prologue, stack,
};
use crate::error::{LINE_ENDS, Problem};

/// Bytes of source between the checks that are too slow for every token.
const INSPECTION_INTERVAL: u32 = 512;

#[derive(Clone)]
pub struct Guard<'a> {
    text: &'a str,
    lexer: Lexer<'a>,
    outline: Outline,
    problem: Option<Problem>,
    next_inspection: BytePos,
    /// The end of the last template part that has a carriage return.
    template_with_return: BytePos,
    /// The end of the last large JSON literal.
    data_end: u32,
}

impl<'a> Guard<'a> {
    pub fn new(text: &'a str, start: u32, strict: bool) -> Self {
        let mut lexer = prologue::lexer_at(text, start);
        lexer.ctx.set(Context::Strict, strict);
        Self {
            text,
            lexer,
            outline: Outline::new(strict),
            problem: None,
            next_inspection: BytePos(0),
            template_with_return: BytePos(0),
            data_end: 0,
        }
    }

    /// The first problem so far.
    pub fn problem(&mut self) -> Option<Problem> {
        for error in self.lexer.take_errors() {
            self.add_error(error);
        }
        self.problem.clone()
    }

    #[cold]
    fn stop(&mut self, problem: Problem) {
        if self.problem.is_none() {
            // What the lexer has held back came first.
            let earlier = self.lexer.take_errors().into_iter().next();
            self.problem = Some(earlier.map_or(problem, |it| messages::explain(&it, self.text)));
            self.next_inspection = BytePos(0);
        }
    }

    #[cold]
    fn stop_at_fault(&mut self, fault: Fault, span: Span) {
        self.stop(messages::fault(fault, offset(span.lo)));
    }

    #[cold]
    fn reject(&mut self, span: Span, message: &str) {
        self.stop(Problem::syntax(offset(span.lo), message));
    }

    #[inline(always)]
    fn pass(&mut self, mut next: TokenAndSpan) -> TokenAndSpan {
        self.check_spelling(&mut next);
        if let Err(fault) = self.outline.step(&next) {
            self.stop_at_fault(fault, next.span);
        }
        if next.span.hi >= self.next_inspection { self.inspect(next) } else { next }
    }

    #[cold]
    fn inspect(&mut self, next: TokenAndSpan) -> TokenAndSpan {
        // The limits come first. This is in case a build's frames are larger than they allow for.
        if stack::parser_stack_is_low() {
            self.stop_at_fault(Fault::TooDeep, next.span);
        }
        // These would matter only in a module, and would pile up.
        self.lexer.take_script_module_errors();
        if self.problem().is_some() {
            return self.end_of_input();
        }
        self.next_inspection = next.span.hi + BytePos(INSPECTION_INTERVAL);
        next
    }

    fn end_of_input(&self) -> TokenAndSpan {
        let end = self.lexer.end_pos();
        TokenAndSpan::new(Token::Eof, Span { lo: end, hi: end }, true)
    }

    fn raw(&self, span: Span) -> &'a [u8] {
        &self.text.as_bytes()[offset(span.lo) as usize..offset(span.hi) as usize]
    }

    #[inline(always)]
    fn check_spelling(&mut self, next: &mut TokenAndSpan) {
        use Token::*;
        let span = next.span;
        match next.token {
            Ident if self.token_flags().contains(TokenFlags::UNICODE) => {
                next.token = self.escaped_name(span);
            }
            // Only an escaped keyword has a value, and with escapes these are plain names.
            Async | Get | Set | Static | Target if self.get_token_value().is_some() => {
                next.token = Ident;
            }
            Str if self.has_escapes(span) => self.check_string(span),
            Num if literals::is_legacy_number(self.raw(span)) && self.is_strict() => {
                self.reject(span, "a number cannot start with 0 in strict mode");
            }
            NoSubstitutionTemplateLiteral | TemplateHead | TemplateMiddle | TemplateTail => {
                self.check_template(span);
            }
            LBracket | LBrace if offset(span.lo) < self.data_end => self.defer_data(next),
            LBracket | LBrace if self.outline.previous() == Eq => {
                self.data_end = data::literal_end(self.text, offset(span.lo)).unwrap_or(0);
            }
            Regex => self.check_regex(span),
            Arrow if next.had_line_break => self.reject(span, "`=>` cannot start a line"),
            RParen | Comma if self.outline.previous() == Arrow => {
                self.reject(span, "expected the body of an arrow function");
            }
            Dot if self.outline.previous() == QuestionMark => self.check_optional_chain(span),
            Error => self.lexing_failed(),
            _ => {}
        }
    }

    /// Turns a bracket into a `null` that covers all up to its partner.
    fn defer_data(&mut self, bracket: &mut TokenAndSpan) {
        // In `{[1]: 2}`, the bracket opens a key.
        let is_key = |end: u32| self.text[end as usize..].trim_start().starts_with(':');
        let end = data::piece_end(self.text, offset(bracket.span.lo)).filter(|&end| !is_key(end));
        if let Some(end) = end.filter(|_| self.problem().is_none()) {
            let context = self.lexer.ctx;
            self.lexer = prologue::lexer_at(self.text, end);
            self.lexer.ctx = context;
            (bracket.token, bracket.span.hi) = (Token::Null, BytePos(end + 1));
        }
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
        let plain = prologue::lexer_at(&name, 0).first_token().token;
        if !plain.is_word() || literals::worst_escape(self.raw(span)).is_some() {
            self.reject(span, "this escape is not allowed in a name");
        }
        let may_be_reserved = plain != Token::Static && plain.is_reserved(Context::all());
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
        if raw.contains(&b'\r') {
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

    /// swc knows that classes are strict, but sees `"use strict"` only as the first directive.
    #[cold]
    fn is_strict(&mut self) -> bool {
        self.lexer.ctx.contains(Context::Strict)
            || self.outline.is_strict(|body| prologue::opens_strict(self.text, body))
    }

    /// Whether Annex B of the specification allows what swc objects to.
    /// The scope pass checks the finer conditions, which need the tree.
    fn is_web_legacy(&mut self, error: &Error) -> bool {
        let raw = self.raw(error.span());
        let allowed = match error.kind() {
            SyntaxError::DeclNotAllowed => raw == b"function", // `if (a) function f() {}`
            SyntaxError::TS2406 => raw.ends_with(b")") && raw[0] != b'(', // `f()++`
            _ => false,
        };
        allowed && !self.is_strict()
    }
}

/// Passes methods on to the lexer.
macro_rules! forward {
    ($(fn $name:ident(&self $(, $arg:ident: $type:ty)*) -> $result:ty;)*) => {$(
        #[inline(always)]
        fn $name(&self $(, $arg: $type)*) -> $result {
            Tokens::$name(&self.lexer $(, $arg)*)
        }
    )*};
    ($(fn $name:ident(&mut self $(, $arg:ident: $type:ty)*) $(-> $result:ty)?;)*) => {$(
        #[inline(always)]
        fn $name(&mut self $(, $arg: $type)*) $(-> $result)? {
            Tokens::$name(&mut self.lexer $(, $arg)*)
        }
    )*};
}

impl<'a> Tokens for Guard<'a> {
    // Only TypeScript and Flow make swc backtrack, so the outline is never rewound.
    type Checkpoint = <Lexer<'a> as Tokens>::Checkpoint;

    fn first_token(&mut self) -> TokenAndSpan {
        let first = self.lexer.first_token();
        let is_hashbang = first.token == Token::Shebang && offset(first.span.lo) == 0;
        if is_hashbang { self.next_token() } else { self.pass(first) }
    }

    fn next_token(&mut self) -> TokenAndSpan {
        let next = self.lexer.next_token();
        self.pass(next)
    }

    fn rescan_template_token(&mut self, start: BytePos, from_backtick: bool) -> TokenAndSpan {
        let mut part = self.lexer.rescan_template_token(start, from_backtick);
        if !from_backtick {
            return self.pass(part);
        }
        // The outline has seen this token already.
        self.check_spelling(&mut part);
        part
    }

    /// The raw text of a template has `\n` for every line end, however the file was saved.
    #[inline]
    fn read_atom(&self, span: Span) -> Atom {
        if span.hi < self.template_with_return {
            return literals::with_line_feeds(self.read_string(span)).into();
        }
        self.lexer.read_atom(span)
    }

    fn add_error(&mut self, error: Error) {
        if self.problem.is_none() && !self.is_web_legacy(&error) {
            self.stop(messages::explain(&error, self.text));
        }
    }

    fn add_module_mode_error(&mut self, _: Error) {}

    forward! {
        fn ctx(&self) -> Context;
        fn syntax(&self) -> SyntaxFlags;
        fn target(&self) -> EsVersion;
        fn start_pos(&self) -> BytePos;
        fn end_pos(&self) -> BytePos;
        fn read_string(&self, span: Span) -> &str;
        fn token_flags(&self) -> TokenFlags;
        fn get_token_value(&self) -> Option<&TokenValue>;
        fn clone_token_value(&self) -> Option<TokenValue>;
        fn checkpoint_save(&self) -> Self::Checkpoint;
    }

    forward! {
        fn set_ctx(&mut self, ctx: Context);
        fn ctx_mut(&mut self) -> &mut Context;
        fn set_expr_allowed(&mut self, allow: bool);
        fn set_next_regexp(&mut self, start: Option<BytePos>);
        fn take_errors(&mut self) -> Vec<Error>;
        fn take_script_module_errors(&mut self) -> Vec<Error>;
        fn update_token_flags(&mut self, update: impl FnOnce(&mut TokenFlags));
        fn take_token_value(&mut self) -> Option<TokenValue>;
        fn set_token_value(&mut self, value: Option<TokenValue>);
        fn checkpoint_load(&mut self, checkpoint: Self::Checkpoint);
        fn rescan_type_gt(&mut self, span: Span) -> TokenAndSpan;
        fn scan_jsx_token(&mut self) -> TokenAndSpan;
        fn scan_jsx_identifier(&mut self, start: BytePos) -> TokenAndSpan;
        fn scan_jsx_attribute_value(&mut self) -> TokenAndSpan;
        fn scan_jsx_open_el_terminal_token(&mut self) -> TokenAndSpan;
        fn rescan_jsx_token(&mut self, reset: BytePos) -> TokenAndSpan;
        fn rescan_jsx_open_el_terminal_token(&mut self, reset: BytePos) -> TokenAndSpan;
    }
}
