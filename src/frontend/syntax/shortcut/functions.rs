//! Functions, methods and arrows.

use swc_common::BytePos;
use swc_ecma_ast::*;

use super::{Lexeme, Parser, Token, require};

/// Which of `return`, `await` and `yield` the code may use.
#[derive(Clone, Copy)]
pub struct Surroundings {
    pub can_return: bool,
    pub is_async: bool,
    pub is_generator: bool,
}

impl Surroundings {
    pub const NO_FUNCTION: Self = Self { can_return: false, is_async: false, is_generator: false };
    pub const PLAIN_FUNCTION: Self = Self { can_return: true, ..Self::NO_FUNCTION };
}

/// What comes before the key of a method.
#[derive(Clone, Copy)]
pub struct MethodHead {
    pub kind: MethodKind,
    is_async: bool,
    is_generator: bool,
}

impl MethodHead {
    pub fn is_marked(self) -> bool {
        self.kind != MethodKind::Method || self.is_async || self.is_generator
    }
}

impl Parser<'_> {
    pub(super) fn within<T>(
        &mut self,
        surroundings: Surroundings,
        parse: impl FnOnce(&mut Self) -> Option<T>,
    ) -> Option<T> {
        let outer = std::mem::replace(&mut self.surroundings, surroundings);
        let parsed = self.nested(parse);
        self.surroundings = outer;
        parsed
    }

    pub(super) fn is_at_async_function(&mut self) -> bool {
        matches!(self.scanner.peek(), Lexeme { token: Token::Function, starts_line: false, .. })
    }

    /// A call of a function named `async` looks the same, and is left to swc.
    pub(super) fn is_at_async_arrow(&mut self) -> bool {
        let Lexeme { token, starts_line, .. } = self.scanner.peek();
        !starts_line && (token == Token::LeftParen || token.is_name())
    }

    pub(super) fn function_expression(&mut self) -> Option<FnExpr> {
        let start = self.start();
        let is_async = self.eat(Token::Async);
        self.expect(Token::Function)?;
        let is_generator = self.eat(Token::STAR);
        let ident = self.name();
        Some(FnExpr { ident, function: self.function(start, is_async, is_generator)? })
    }

    /// From the parameters on.
    fn function(
        &mut self,
        start: BytePos,
        is_async: bool,
        is_generator: bool,
    ) -> Option<Box<Function>> {
        self.within(Surroundings { can_return: true, is_async, is_generator }, |this| {
            this.expect(Token::LeftParen)?;
            let params = this.list(Token::RightParen, |this| this.parameter().map(Param::from))?;
            let body = Some(this.function_body()?);
            let span = this.span_from(start);
            Some(Box::new(Function {
                span,
                params,
                body,
                is_async,
                is_generator,
                ..Default::default()
            }))
        })
    }

    pub(super) fn function_body(&mut self) -> Option<FunctionBody> {
        require(self.is_at(Token::LeftBrace))?;
        if let Some(body) = self.skipping.body_at(self.text, self.current().start, self.depth) {
            let span = self.take_bytes(body.len());
            self.skipped.push(body);
            return Some(FunctionBody { span, stmts: Vec::new() });
        }
        self.block().map(|BlockStmt { span, stmts, .. }| FunctionBody { span, stmts })
    }

    /// In `{ get: 1, async() {} }`, those words are keys.
    #[inline(always)]
    pub(super) fn method_head(&mut self) -> MethodHead {
        let token = self.current().token;
        let is_prefix = matches!(token, Token::Get | Token::Set | Token::Async) && {
            let next = self.scanner.peek();
            match token {
                Token::Async => {
                    !next.starts_line && (starts_key(next) || next.token == Token::STAR)
                }
                _ => starts_key(next),
            }
        };
        if is_prefix {
            self.advance();
        }
        let kind = match token {
            Token::Get if is_prefix => MethodKind::Getter,
            Token::Set if is_prefix => MethodKind::Setter,
            _ => MethodKind::Method,
        };
        let is_async = is_prefix && token == Token::Async;
        MethodHead { kind, is_async, is_generator: self.eat(Token::STAR) }
    }

    /// From the parameters on.
    pub(super) fn method(&mut self, start: BytePos, head: MethodHead) -> Option<Box<Function>> {
        let function = self.function(start, head.is_async, head.is_generator)?;
        require(match (head.kind, &function.params[..]) {
            (MethodKind::Method, _) | (MethodKind::Getter, []) => true,
            (MethodKind::Setter, [value]) => !value.pat.is_rest(),
            _ => false,
        })?;
        Some(function)
    }

    pub(super) fn async_arrow(&mut self) -> Option<Box<Expr>> {
        let (start, assignment_start) = (self.take_span().lo, self.assignment_start);
        let parameters = match self.name() {
            Some(name) => vec![name.into()],
            None => self.arguments().and_then(|items| self.to_parameters(items))?,
        };
        self.assignment_start = assignment_start;
        self.arrow(start, parameters, true)
    }

    /// From the `=>` on.
    pub(super) fn arrow(
        &mut self,
        start: BytePos,
        params: Vec<Pat>,
        is_async: bool,
    ) -> Option<Box<Expr>> {
        require(start == self.assignment_start && !self.current().starts_line)?;
        self.expect(Token::Arrow)?;
        let body =
            self.within(Surroundings { is_async, ..Surroundings::PLAIN_FUNCTION }, |this| {
                if this.is_at(Token::LeftBrace) {
                    return this.function_body().map(ArrowFunctionBody::FunctionBody);
                }
                this.assignment().map(ArrowFunctionBody::Expr)
            })?;
        // An arrow is no operand, as the callers would take it to be in `() => {} + 1`.
        let token = self.current().token;
        let is_at_word = self.current().is_word() && !matches!(token, Token::Binary(_));
        require(token.ends_expression() || is_at_word)?;
        let (span, body) = (self.span_from(start), Box::new(body));
        Some(ArrowExpr { span, params, body, is_async, ..Default::default() }.into())
    }
}

fn starts_key(lexeme: Lexeme) -> bool {
    lexeme.is_word()
        || matches!(lexeme.token, Token::Quote | Token::Digit | Token::LeftBracket | Token::Hash)
}
