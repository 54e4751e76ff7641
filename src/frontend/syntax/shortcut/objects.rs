//! Array and object literals, and the keys that they share with classes.

use swc_ecma_ast::*;

use super::{Parser, Token, require};

impl Parser<'_> {
    pub(super) fn array(&mut self) -> Option<ArrayLit> {
        let start = self.take_span().lo;
        let elems = self.list(Token::RightBracket, |this| {
            let is_hole = this.is_at(Token::Comma);
            if is_hole { Some(None) } else { this.element().map(Some) }
        })?;
        Some(ArrayLit { span: self.span_from(start), elems })
    }

    /// Of an array, or of the arguments of a call.
    #[inline(always)]
    pub(super) fn element(&mut self) -> Option<ExprOrSpread> {
        let spread = if self.is_at(Token::Ellipsis) { Some(self.take_span()) } else { None };
        Some(ExprOrSpread { spread, expr: self.assignment()? })
    }

    pub(super) fn object(&mut self) -> Option<ObjectLit> {
        let start = self.take_span().lo;
        let props = self.list(Token::RightBrace, |this| {
            if !this.is_at(Token::Ellipsis) {
                return Some(PropOrSpread::Prop(Box::new(this.property()?)));
            }
            let dot3_token = this.take_span();
            Some(PropOrSpread::Spread(SpreadElement { dot3_token, expr: this.assignment()? }))
        })?;
        Some(ObjectLit { span: self.span_from(start), props })
    }

    #[inline(always)]
    fn property(&mut self) -> Option<Prop> {
        let start = self.start();
        let head = self.method_head();
        let is_name = self.current().token.is_name();
        let key = self.key()?;
        if head.is_marked() || self.is_at(Token::LeftParen) {
            let function = self.method(start, head)?;
            return Some(match head.kind {
                MethodKind::Method => MethodProp { key, function }.into(),
                MethodKind::Getter => GetterProp { span: function.span, key, function }.into(),
                MethodKind::Setter => SetterProp { span: function.span, key, function }.into(),
            });
        }
        if self.eat(Token::Colon) {
            return Some(KeyValueProp { key, value: self.assignment()? }.into());
        }
        let key = Ident::from(key.ident().filter(|_| is_name)?);
        if !self.eat(Token::EQUALS) {
            return Some(Prop::Shorthand(key));
        }
        // Scoping refuses `{ a = 1 }`, unless it has become a pattern by then.
        let value = self.assignment()?;
        Some(AssignProp { span: self.span_from(start), key, value }.into())
    }

    #[inline(always)]
    pub(super) fn key(&mut self) -> Option<PropName> {
        match self.current().token {
            Token::Quote => self.string().map(PropName::Str),
            Token::Digit => self.number().map(PropName::Num),
            Token::LeftBracket => self.computed_key(Self::assignment).map(PropName::Computed),
            _ => self.word().map(PropName::Ident),
        }
    }

    pub(super) fn computed_key(
        &mut self,
        inside: impl FnOnce(&mut Self) -> Option<Box<Expr>>,
    ) -> Option<ComputedPropName> {
        let start = self.take_span().lo;
        let expr = inside(self)?;
        self.expect(Token::RightBracket)?;
        Some(ComputedPropName { span: self.span_from(start), expr })
    }

    pub(super) fn private_name(&mut self) -> Option<PrivateName> {
        let hash = self.take_span();
        require(self.start() == hash.hi)?;
        let name = self.word()?.sym;
        Some(PrivateName { span: self.span_from(hash.lo), name })
    }
}
