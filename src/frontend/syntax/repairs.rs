//! Valid code that swc would refuse, misread or take too long over → tokens that it reads right.
//! Each repair shows the JavaScript that needs it. Escapes are mended in [`surrogates`], and one kind
//! of loop in [`valued_loops`](super::valued_loops).
//! The tokens that the guard finds unremarkable do not come here.

use swc_common::{BytePos, Spanned};
use swc_ecma_parser::{
    Context,
    error::{Error, SyntaxError},
    input::Tokens,
    unstable::{Token, TokenAndSpan, TokenValue},
};

use super::{data, guard::Guard, lexing, offset, outline::Bracket, position, prologue, surrogates};

/// swc walks all the earlier arms of an `else if` chain to add one, so a chain is cut this often.
const ARMS_IN_ONE_CHAIN: usize = 128;

impl Guard<'_> {
    #[inline(always)]
    pub(super) fn repair(&mut self, next: &mut TokenAndSpan) {
        use Token::*;
        let previous = self.outline.previous();
        match next.token {
            Let | Async | Using if self.is_plain_name(next) => self.make_name(next),
            // `g\u0065t`. Only an escaped keyword has a value, and with escapes these are names.
            Async | Get | Set | Static | Target if self.lexer.get_token_value().is_some() => {
                next.token = Ident;
            }
            Plus | Minus | Asterisk | Slash if next.had_line_break && previous == RBrace => {
                self.end_arrow_statement(next.span.lo);
            }
            If if previous == Else
                && self.outline.open_heads().is_multiple_of(ARMS_IN_ONE_CHAIN) =>
            {
                self.cut_else_if_chain(next.span.lo);
            }
            RParen if previous == Comma && self.outline.bracket() == Bracket::AfterAsync => {
                self.async_arguments = self.outline.bracket_start()..offset(next.span.lo);
            }
            Var | Let | Const if previous == LParen => self.note_loop_value(next.span),
            In if previous != Dot && self.outline.is_in_loop_value() => self.end_loop_value(next),
            LBracket | LBrace if previous == Eq => self.skip_data(next),
            NoSubstitutionTemplateLiteral | TemplateHead | TemplateMiddle | TemplateTail => {
                let raw = self.raw(next.span);
                surrogates::mend_template(&mut self.lexer, next.token, raw);
            }
            Error => surrogates::mend_string(&mut self.lexer, self.text, next),
            _ => {}
        }
    }

    /// Whether a word is only a name here, although swc would take it for a keyword.
    fn is_plain_name(&self, word: &TokenAndSpan) -> bool {
        let previous = self.outline.previous();
        let following = || lexing::token_after(self.text, word.span);
        // This settles nearly every `let` and `async` without looking ahead.
        let rest = &self.text.as_bytes()[offset(word.span.hi) as usize..];
        let is_usual = matches!(rest, [b' ', b'A'..=b'{' | b'$' | b'(', ..]);
        match word.token {
            // `yield let`
            Token::Let if previous == Token::Yield && !word.had_line_break => true,
            // `let => 1`
            Token::Let => !is_usual && following().token == Token::Arrow,
            // `({ async ⏎ f() {} })` has no async method.
            Token::Async => !is_usual && following().had_line_break,
            // `await using ? a : b`
            Token::Using if previous == Token::Await => {
                let next = following();
                next.had_line_break || !(next.token == Token::Ident || next.token.is_known_ident())
            }
            _ => false,
        }
    }

    #[cold]
    fn make_name(&mut self, word: &mut TokenAndSpan) {
        if self.lexer.get_token_value().is_none() {
            self.lexer.set_token_value(Some(TokenValue::Word(self.raw(word.span).into())));
        }
        word.token = Token::Ident;
    }

    /// `f = () => {} ⏎ /a/.test(b)`: no operator can follow an arrow's body, so the line break
    /// ends the statement.
    #[cold]
    fn end_arrow_statement(&mut self, at: BytePos) {
        let is_loop_head = matches!(self.outline.bracket(), Bracket::For { .. });
        if self.outline.last_closed() == Bracket::ArrowBody && !is_loop_head {
            self.insert(Token::Semi, at);
        }
    }

    /// Reads `else if` as `else label: if`, which means the same, but starts a new chain.
    #[cold]
    fn cut_else_if_chain(&mut self, at: BytePos) {
        let has_escapes = self.lexer.get_token_value().is_some();
        if !has_escapes {
            // No script can spell this label.
            let label = format!("else {}", at.0);
            self.lexer.set_token_value(Some(TokenValue::Word(label.into())));
            self.insert(Token::Ident, at);
            self.insert(Token::Colon, at);
        }
    }

    /// Turns the first bracket of a large literal of data into a `null` that covers all of it.
    fn skip_data(&mut self, bracket: &mut TokenAndSpan) {
        if let Some((_, end)) = data::read(self.text, offset(bracket.span.lo)) {
            lexing::skip_to(&mut self.lexer, self.text, end);
            bracket.token = Token::Null;
            bracket.span.hi = position(end);
        }
    }

    /// Whether swc is about to make a body strict for a string that only begins an expression:
    /// `function f() { "use strict".length }`.
    pub(super) fn is_false_directive(&self, next: Context) -> bool {
        next.contains(Context::Strict)
            && !self.lexer.ctx.contains(Context::Strict)
            && self.outline.previous() == Token::Str
            && !prologue::opens_strict(self.text, self.outline.bracket_start())
    }

    /// Whether swc may be wrong to object. Where the answer needs the tree, the scope pass checks.
    pub(super) fn is_false_alarm(&mut self, error: &Error) -> bool {
        let at = offset(error.span().lo);
        let raw = self.text.get(at as usize..offset(error.span().hi) as usize).unwrap_or_default();
        match error.kind() {
            // `a: { class A { static { a: ; } } }`
            SyntaxError::DuplicateLabel(_) => true,
            // `async(a,)`
            SyntaxError::TS1005 => raw == "," && self.async_arguments.contains(&at),
            // Annex B: `if (a) function f() {}`
            SyntaxError::DeclNotAllowed => raw == "function" && !self.is_strict(),
            // Annex B: `f()++`
            SyntaxError::TS2406 => raw.ends_with(')') && !raw.starts_with('(') && !self.is_strict(),
            _ => false,
        }
    }
}
