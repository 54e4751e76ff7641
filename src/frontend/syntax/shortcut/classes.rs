//! Classes.

use swc_common::BytePos;
use swc_ecma_ast::*;

use super::{Parser, Surroundings, Token, functions::MethodHead};
use crate::frontend::syntax::members::is_key;

impl Parser<'_> {
    pub(super) fn class(&mut self) -> Option<ClassExpr> {
        let start = self.take_span().lo;
        let ident = self.name();
        let super_class =
            if self.eat(Token::Extends) { Some(self.nested(Self::chain)?) } else { None };
        self.expect(Token::LeftBrace)?;
        let mut body = Vec::new();
        while !self.eat(Token::RightBrace) {
            if !self.eat(Token::Semicolon) {
                body.push(self.class_member()?);
            }
        }
        let class = Class { span: self.span_from(start), body, super_class, ..Default::default() };
        Some(ClassExpr { ident, class: Box::new(class) })
    }

    fn class_member(&mut self) -> Option<ClassMember> {
        let start = self.start();
        let is_static = self.is_at(Token::Static) && self.scanner.peek().token != Token::LeftParen;
        if is_static {
            self.advance();
        }
        if is_static && self.is_at(Token::LeftBrace) {
            let body = self.within(Surroundings::NO_FUNCTION, Self::block)?;
            return Some(StaticBlock { span: self.span_from(start), body }.into());
        }
        let head = self.method_head();
        let key = match self.current().token {
            Token::Hash => Key::Private(self.private_name()?),
            _ => Key::Public(self.key()?),
        };
        if head.is_marked() || self.is_at(Token::LeftParen) {
            self.class_method(start, is_static, head, key)
        } else {
            self.field(start, is_static, key)
        }
    }

    fn class_method(
        &mut self,
        start: BytePos,
        is_static: bool,
        head: MethodHead,
        key: Key,
    ) -> Option<ClassMember> {
        let function = self.method(start, head)?;
        let (span, kind) = (function.span, head.kind);
        Some(match key {
            Key::Public(key) if !is_static && !head.is_marked() && is_key(&key, "constructor") => {
                let Function { params, body, .. } = *function;
                let params = params.into_iter().map(ParamOrTsParamProp::Param).collect();
                Constructor { span, key, params, body, ..Default::default() }.into()
            }
            Key::Public(key) => {
                ClassMethod { span, key, function, kind, is_static, ..Default::default() }.into()
            }
            Key::Private(key) => {
                PrivateMethod { span, key, function, kind, is_static, ..Default::default() }.into()
            }
        })
    }

    fn field(&mut self, start: BytePos, is_static: bool, key: Key) -> Option<ClassMember> {
        let mut value = None;
        if self.eat(Token::EQUALS) {
            value = Some(self.within(Surroundings::NO_FUNCTION, Self::assignment)?);
        }
        self.semicolon()?;
        let span = self.span_from(start);
        Some(match key {
            Key::Public(key) => {
                ClassProp { span, key, value, is_static, ..Default::default() }.into()
            }
            Key::Private(key) => {
                PrivateProp { span, key, value, is_static, ..Default::default() }.into()
            }
        })
    }
}
