//! Patterns that bind names. `[a, b]` reads as a literal first, since only the token after it tells
//! what it is. A pattern that assigns to a property is left to swc.

use swc_common::{BytePos, Span, Spanned};
use swc_ecma_ast::*;

use super::{Parser, Token, require};
use crate::frontend::syntax::{offset, position};

impl Parser<'_> {
    #[inline(always)]
    pub(super) fn pattern(&mut self) -> Option<Pat> {
        let literal = match self.current().token {
            Token::LeftBracket => self.array()?.into(),
            Token::LeftBrace => self.object()?.into(),
            _ => return self.name().map(Pat::from),
        };
        self.to_pattern(literal)
    }

    pub(super) fn parameter(&mut self) -> Option<Pat> {
        let start = self.start();
        if self.is_at(Token::Ellipsis) {
            let dots = self.take_span();
            let target = self.pattern()?;
            return self.is_at(Token::RightParen).then(|| rest(dots, target).into());
        }
        let target = self.pattern()?;
        if !self.eat(Token::EQUALS) {
            return Some(target);
        }
        let right = self.assignment()?;
        Some(AssignPat { span: self.span_from(start), left: Box::new(target), right }.into())
    }

    /// For what was in the parentheses that have just closed.
    pub(super) fn to_parameters(&self, items: Vec<ExprOrSpread>) -> Option<Vec<Pat>> {
        let end = position(self.previous_end);
        items.into_iter().map(|item| self.to_element(item, end)).collect()
    }

    pub(super) fn to_pattern(&self, literal: Expr) -> Option<Pat> {
        let (optional, type_ann) = (false, None);
        Some(match literal {
            Expr::Ident(name) => name.into(),
            Expr::Assign(AssignExpr { span, op: AssignOp::Assign, left, right }) => {
                let left = match left {
                    AssignTarget::Pat(pattern) => pattern.into(),
                    AssignTarget::Simple(target) => target.ident()?.into(),
                };
                AssignPat { span, left: Box::new(left), right }.into()
            }
            Expr::Array(ArrayLit { span, elems }) => {
                let convert = |element: Option<_>| match element {
                    Some(element) => self.to_element(element, span.hi).map(Some),
                    None => Some(None),
                };
                let elems = elems.into_iter().map(convert).collect::<Option<_>>()?;
                ArrayPat { span, elems, optional, type_ann }.into()
            }
            Expr::Object(ObjectLit { span, props }) => {
                let props = props.into_iter().map(|it| self.to_property(it, span.hi));
                ObjectPat { span, props: props.collect::<Option<_>>()?, optional, type_ann }.into()
            }
            _ => return None,
        })
    }

    fn to_element(&self, element: ExprOrSpread, end: BytePos) -> Option<Pat> {
        let Some(dots) = element.spread else { return self.to_pattern(*element.expr) };
        require(!element.expr.is_assign() && self.is_last_before(&element.expr, end))?;
        Some(rest(dots, self.to_pattern(*element.expr)?).into())
    }

    fn to_property(&self, property: PropOrSpread, end: BytePos) -> Option<ObjectPatProp> {
        let property = match property {
            PropOrSpread::Prop(property) => *property,
            PropOrSpread::Spread(SpreadElement { dot3_token, expr }) => {
                require(self.is_last_before(&expr, end))?;
                return Some(rest(dot3_token, expr.ident()?.into()).into());
            }
        };
        Some(match property {
            Prop::Shorthand(key) => {
                AssignPatProp { span: key.span, key: key.into(), value: None }.into()
            }
            Prop::Assign(AssignProp { span, key, value }) => {
                AssignPatProp { span, key: key.into(), value: Some(value) }.into()
            }
            Prop::KeyValue(KeyValueProp { key, value }) => {
                KeyValuePatProp { key, value: Box::new(self.to_pattern(*value)?) }.into()
            }
            _ => return None,
        })
    }

    /// Whether not even a comma comes between an item and the bracket that ends at `end`.
    pub(super) fn is_last_before(&self, item: &Expr, end: BytePos) -> bool {
        let between = offset(item.span_hi()) as usize..offset(end) as usize - 1;
        !self.text.as_bytes()[between].contains(&b',')
    }
}

fn rest(dots: Span, target: Pat) -> RestPat {
    let span = dots.with_hi(target.span_hi());
    RestPat { span, dot3_token: dots, arg: Box::new(target), type_ann: None }
}
