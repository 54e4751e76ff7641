//! swc's lexer → swc's parser, with each token repaired, checked and outlined on its way.
//! At the first problem the input seems to end, so the parser returns instead of going deeper.

use std::{collections::VecDeque, ops::Range};

use swc_atoms::Atom;
use swc_common::{BytePos, Span};
use swc_ecma_ast::EsVersion;
use swc_ecma_parser::{
    Context, Lexer, SyntaxFlags,
    error::Error,
    input::Tokens,
    unstable::{Token, TokenAndSpan, TokenFlags, TokenValue},
};

use super::{
    labels::LabelSearch,
    lexing, literals, messages, offset,
    outline::{Fault, Outline},
    position, prologue,
    skipping::{Owner, SkippedBody, Skipping},
    stack,
};
use crate::error::Problem;

/// Bytes of source between the checks that are too slow for every token.
const INSPECTION_INTERVAL: u32 = 512;

#[derive(Clone)]
pub struct Guard<'a> {
    pub(super) text: &'a str,
    pub(super) lexer: Lexer<'a>,
    pub(super) outline: Outline,
    pub(super) labels: LabelSearch<'a>,
    problem: Option<Problem>,
    next_inspection: BytePos,
    /// What the parser gets before the lexer reads on: inserted tokens, and the one after them.
    queue: VecDeque<TokenAndSpan>,
    /// The end of the last template part that has a carriage return.
    pub(super) template_with_return: BytePos,
    pub(super) skipping: Skipping,
    pub(super) skipped: Vec<SkippedBody>,
    /// The inside of the last `async(…,)`.
    pub(super) async_arguments: Range<u32>,
    syntax: SyntaxFlags,
}

impl<'a> Guard<'a> {
    pub fn new(text: &'a str, start: u32, strict: bool) -> Self {
        let mut lexer = lexing::lexer_at(text, start);
        lexer.ctx.set(Context::Strict, strict);
        Self {
            text,
            syntax: lexer.syntax(),
            lexer,
            outline: Outline::new(strict),
            labels: LabelSearch::default(),
            problem: None,
            next_inspection: BytePos(0),
            queue: VecDeque::new(),
            template_with_return: BytePos(0),
            skipping: Skipping::Nothing,
            skipped: Vec::new(),
            async_arguments: 0..0,
        }
    }

    /// Reads the body that starts here as that of `function ()`, `async function ()` and so on.
    pub fn at_body(text: &'a str, start: u32, owner: Owner) -> Self {
        let mut guard = Self::new(text, start, owner.inherits_strict);
        // It may be a method's. Scoping refuses `super` where it is not.
        guard.syntax |= SyntaxFlags::ALLOW_SUPER_OUTSIDE_METHOD;
        let head = [
            owner.is_async.then_some(Token::Async),
            Some(Token::Function),
            owner.is_generator.then_some(Token::Asterisk),
            Some(Token::LParen),
            Some(Token::RParen),
        ];
        for token in head.into_iter().flatten() {
            guard.insert(token, position(start));
        }
        for token in &guard.queue {
            guard.outline.step(token).expect("nothing is open yet");
        }
        guard
    }

    /// The first problem so far.
    pub fn problem(&mut self) -> Option<Problem> {
        for error in self.lexer.take_errors() {
            self.add_error(error);
        }
        self.problem.clone()
    }

    #[cold]
    pub(super) fn stop(&mut self, problem: Problem) {
        if self.problem.is_none() {
            // What the lexer has held back came first.
            let earlier = self.lexer.take_errors().into_iter().next();
            self.problem = Some(earlier.map_or(problem, |it| messages::explain(&it, self.text)));
            self.next_inspection = BytePos(0);
        }
    }

    #[cold]
    pub(super) fn stop_at_fault(&mut self, fault: Fault, span: Span) {
        self.stop(messages::fault(fault, offset(span.lo)));
    }

    /// Puts a token without text before the one that is passing.
    pub(super) fn insert(&mut self, token: Token, at: BytePos) {
        self.queue.push_back(TokenAndSpan::new(token, Span { lo: at, hi: at }, false));
        self.next_inspection = BytePos(0);
    }

    #[inline(always)]
    fn pass(&mut self, mut next: TokenAndSpan) -> TokenAndSpan {
        if !self.is_unremarkable(next.token) {
            self.repair(&mut next);
            self.check(&mut next);
        }
        if let Err(fault) = self.outline.step(&next) {
            self.stop_at_fault(fault, next.span);
        }
        if next.token == Token::LBrace && !matches!(self.skipping, Skipping::Nothing) {
            self.skip_body(next.span);
        }
        if next.span.hi >= self.next_inspection { self.inspect(next) } else { next }
    }

    /// Three tokens in four need no repair and no check, and this tells in a few instructions.
    #[inline(always)]
    fn is_unremarkable(&self, token: Token) -> bool {
        use Token::*;
        if token == Ident {
            return !self.token_flags().contains(TokenFlags::UNICODE);
        }
        matches!(token, LParen | RParen | RBrace | RBracket | Semi | Comma | Dot | Eq)
            && !matches!(self.outline.previous(), Comma | QuestionMark | Arrow)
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
        self.queue.push_back(next);
        self.queue.pop_front().unwrap_or(next)
    }

    fn end_of_input(&self) -> TokenAndSpan {
        let end = self.lexer.end_pos();
        TokenAndSpan::new(Token::Eof, Span { lo: end, hi: end }, true)
    }

    pub(super) fn raw(&self, span: Span) -> &'a str {
        &self.text[offset(span.lo) as usize..offset(span.hi) as usize]
    }

    /// swc knows that classes are strict, but sees `"use strict"` only as the first directive.
    #[cold]
    pub(super) fn is_strict(&mut self) -> bool {
        self.lexer.ctx.contains(Context::Strict)
            || self.outline.is_strict(|body| prologue::opens_strict(self.text, body))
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
        if let Some(queued) = self.queue.pop_front() {
            return queued;
        }
        let first = self.lexer.first_token();
        let is_hashbang = first.token == Token::Shebang && offset(first.span.lo) == 0;
        if is_hashbang { self.next_token() } else { self.pass(first) }
    }

    fn next_token(&mut self) -> TokenAndSpan {
        if let Some(queued) = self.queue.pop_front() {
            return queued;
        }
        let next = self.lexer.next_token();
        self.pass(next)
    }

    fn rescan_template_token(&mut self, start: BytePos, from_backtick: bool) -> TokenAndSpan {
        let mut part = self.lexer.rescan_template_token(start, from_backtick);
        if !from_backtick {
            return self.pass(part);
        }
        // The outline has seen this token already.
        self.repair(&mut part);
        self.check(&mut part);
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
        if self.problem.is_none() && !self.is_false_alarm(&error) {
            self.stop(messages::explain(&error, self.text));
        }
    }

    fn syntax(&self) -> SyntaxFlags {
        self.syntax
    }

    fn add_module_mode_error(&mut self, _: Error) {}

    fn set_ctx(&mut self, context: Context) {
        if !self.is_false_directive(context) {
            self.lexer.set_ctx(context);
        }
    }

    forward! {
        fn ctx(&self) -> Context;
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
