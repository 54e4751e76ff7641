//! Expressions, from the loosest operator to the tightest.

use swc_common::{BytePos, Spanned};
use swc_ecma_ast::*;

use super::{MAX_LINKS, Parser, Token, require};

type Parsed = Option<Box<Expr>>;

impl Parser<'_> {
    pub(super) fn expression(&mut self) -> Parsed {
        let start = self.start();
        let first = self.assignment()?;
        if !self.is_at(Token::Comma) {
            return Some(first);
        }
        let mut exprs = vec![first];
        while self.eat(Token::Comma) {
            exprs.push(self.assignment()?);
        }
        Some(SeqExpr { span: self.span_from(start), exprs }.into())
    }

    pub(super) fn assignment(&mut self) -> Parsed {
        self.nested(|this| {
            let start = this.start();
            if this.is_at(Token::Yield) {
                return this.yield_expression();
            }
            this.assignment_start = start;
            let left = this.binary(0)?;
            match this.current().token {
                Token::Question => this.conditional(start, left),
                Token::Assign(op) => this.assign(start, op, *left),
                _ => Some(left),
            }
        })
    }

    fn yield_expression(&mut self) -> Parsed {
        require(self.surroundings.is_generator)?;
        let start = self.take_span().lo;
        let is_alone = self.current().starts_line || self.current().token.ends_expression();
        let delegate = !is_alone && self.eat(Token::STAR);
        let arg = if is_alone { None } else { Some(self.assignment()?) };
        Some(YieldExpr { span: self.span_from(start), arg, delegate }.into())
    }

    fn conditional(&mut self, start: BytePos, test: Box<Expr>) -> Parsed {
        self.advance();
        let cons = self.assignment()?;
        self.expect(Token::Colon)?;
        let alt = self.assignment()?;
        Some(CondExpr { span: self.span_from(start), test, cons, alt }.into())
    }

    fn assign(&mut self, start: BytePos, op: AssignOp, target: Expr) -> Parsed {
        let left = match target {
            Expr::Ident(name) => SimpleAssignTarget::Ident(name.into()).into(),
            Expr::Member(member) => SimpleAssignTarget::Member(member).into(),
            Expr::Array(_) | Expr::Object(_) => self.to_pattern(target)?.try_into().ok()?,
            _ => return None,
        };
        self.advance();
        let right = self.assignment()?;
        Some(AssignExpr { span: self.span_from(start), op, left, right }.into())
    }

    /// An operand, and all the operators after it that bind more tightly than `precedence`.
    #[inline(always)]
    fn binary(&mut self, precedence: u8) -> Parsed {
        let start = self.start();
        let mut left = self.unary()?;
        for _ in 0..MAX_LINKS {
            left = match self.current().token {
                Token::Binary(op) if op.precedence() > precedence => {
                    self.operation(start, op, left)?
                }
                _ => return Some(left),
            };
        }
        None
    }

    fn operation(&mut self, start: BytePos, op: BinaryOp, left: Box<Expr>) -> Parsed {
        self.advance();
        self.in_count += u32::from(op == BinaryOp::In);
        let is_power = op == BinaryOp::Exp;
        // `a ** b ** c` groups to the right.
        let right = self.nested(|this| this.binary(op.precedence() - u8::from(is_power)))?;
        let needs_parentheses = (is_power && (left.is_unary() || left.is_await_expr()))
            || (op.may_short_circuit() && [&left, &right].iter().any(|it| mixes_nullish(op, it)));
        require(!needs_parentheses)?;
        Some(BinExpr { span: self.span_from(start), op, left, right }.into())
    }

    fn unary(&mut self) -> Parsed {
        let start = self.start();
        let op = match self.current().token {
            Token::Unary(op) => op,
            Token::Binary(BinaryOp::Add) => UnaryOp::Plus,
            Token::Binary(BinaryOp::Sub) => UnaryOp::Minus,
            Token::Update(op) => {
                let arg = self.operand_of_prefix()?;
                return self.update(start, op, true, arg);
            }
            Token::Await if self.surroundings.is_async => {
                let arg = self.operand_of_prefix()?;
                return Some(AwaitExpr { span: self.span_from(start), arg }.into());
            }
            _ => return self.postfix(),
        };
        let arg = self.operand_of_prefix()?;
        Some(UnaryExpr { span: self.span_from(start), op, arg }.into())
    }

    fn operand_of_prefix(&mut self) -> Parsed {
        self.advance();
        self.nested(Self::unary)
    }

    #[inline(always)]
    fn postfix(&mut self) -> Parsed {
        let start = self.start();
        let operand = self.chain()?;
        match self.current().token {
            Token::Update(op) if !self.current().starts_line => {
                self.advance();
                self.update(start, op, false, operand)
            }
            _ => Some(operand),
        }
    }

    fn update(&self, start: BytePos, op: UpdateOp, prefix: bool, arg: Box<Expr>) -> Parsed {
        require(arg.is_ident() || arg.is_member())?;
        Some(UpdateExpr { span: self.span_from(start), op, prefix, arg }.into())
    }

    /// An operand with its member accesses and calls.
    #[inline(always)]
    pub(super) fn chain(&mut self) -> Parsed {
        let start = self.start();
        let mut chain = if self.is_at(Token::Name) { self.variable()? } else { self.primary()? };
        for _ in 0..MAX_LINKS {
            chain = match self.current().token {
                Token::Dot | Token::LeftBracket => self.member(start, chain, false)?,
                Token::LeftParen => self.call(start, chain, false)?,
                Token::QuestionDot => self.optional_link(start, chain)?,
                Token::Backtick => self.tagged_template(start, chain)?,
                _ => return Some(chain),
            };
        }
        None
    }

    fn optional_link(&mut self, start: BytePos, chain: Box<Expr>) -> Parsed {
        self.advance();
        match self.current().token {
            Token::LeftParen => self.call(start, chain, true),
            Token::Dot => None,
            _ => self.member(start, chain, true),
        }
    }

    fn member(&mut self, start: BytePos, obj: Box<Expr>, optional: bool) -> Parsed {
        let prop = self.member_key()?;
        let (span, is_in_chain) = (self.span_from(start), optional || obj.is_opt_chain());
        let member = MemberExpr { span, obj, prop };
        if is_in_chain {
            let base = Box::new(OptChainBase::Member(member));
            return Some(OptChainExpr { span, optional, base }.into());
        }
        Some(member.into())
    }

    /// `[a]`, or `a` or `#a` with the dot that comes first unless `?.` did.
    #[inline(always)]
    fn member_key(&mut self) -> Option<MemberProp> {
        if !self.eat(Token::Dot) && self.is_at(Token::LeftBracket) {
            return self.computed_key(Self::expression).map(MemberProp::Computed);
        }
        if self.is_at(Token::Hash) {
            return self.private_name().map(MemberProp::PrivateName);
        }
        self.word().map(MemberProp::Ident)
    }

    fn call(&mut self, start: BytePos, callee: Box<Expr>, optional: bool) -> Parsed {
        let args = self.arguments()?;
        let (span, ctxt, type_args) = (self.span_from(start), Default::default(), None);
        if optional || callee.is_opt_chain() {
            let call = OptCall { span, ctxt, callee, args, type_args };
            return Some(OptChainExpr { span, optional, base: Box::new(call.into()) }.into());
        }
        Some(CallExpr { span, ctxt, callee: Callee::Expr(callee), args, type_args }.into())
    }

    pub(super) fn arguments(&mut self) -> Option<Vec<ExprOrSpread>> {
        self.expect(Token::LeftParen)?;
        self.list(Token::RightParen, Self::element)
    }

    fn tagged_template(&mut self, start: BytePos, tag: Box<Expr>) -> Parsed {
        let tpl = Box::new(self.template()?);
        let (span, ctxt) = (self.span_from(start), Default::default());
        Some(TaggedTpl { span, ctxt, tag, type_params: None, tpl }.into())
    }

    fn primary(&mut self) -> Parsed {
        let token = self.current().token;
        Some(match token {
            Token::Async if self.is_at_async_function() => self.function_expression()?.into(),
            Token::Async if self.is_at_async_arrow() => self.async_arrow()?,
            _ if token.is_name() => self.variable()?,
            Token::This => ThisExpr { span: self.take_span() }.into(),
            Token::Null => Lit::Null(Null { span: self.take_span() }).into(),
            Token::Bool(value) => Lit::Bool(Bool { span: self.take_span(), value }).into(),
            Token::Quote => Lit::Str(self.string()?).into(),
            Token::Digit => Lit::Num(self.number()?).into(),
            Token::Binary(BinaryOp::Div) | Token::Assign(AssignOp::DivAssign) => {
                Lit::Regex(self.regex()?).into()
            }
            Token::Backtick => self.template()?.into(),
            Token::LeftBracket | Token::LeftBrace if let Some(data) = self.data() => data.into(),
            Token::LeftBracket => self.array()?.into(),
            Token::LeftBrace => self.object()?.into(),
            Token::LeftParen => self.parenthesized()?,
            Token::Function => self.function_expression()?.into(),
            Token::Class => self.class()?.into(),
            Token::New => self.nested(Self::new_expression)?,
            Token::Super => self.super_expression()?,
            _ => return None,
        })
    }

    /// Or the arrow function whose parameter it turns out to be. Most operands start here.
    #[inline(always)]
    fn variable(&mut self) -> Parsed {
        let name = self.name()?;
        if self.is_at(Token::Arrow) {
            return self.arrow(name.span.lo, vec![name.into()], false);
        }
        Some(name.into())
    }

    /// `(a, b)` reads as arguments until it is known whether `=>` follows.
    fn parenthesized(&mut self) -> Parsed {
        let (start, assignment_start) = (self.start(), self.assignment_start);
        let mut items = self.arguments()?;
        if self.is_at(Token::Arrow) {
            self.assignment_start = assignment_start;
            return self.arrow(start, self.to_parameters(items)?, false);
        }
        let span = self.span_from(start);
        let last = items.pop()?;
        require(self.is_last_before(&last.expr, span.hi))?;
        require(items.iter().chain([&last]).all(|item| item.spread.is_none()))?;
        let expr = match items.first() {
            None => last.expr,
            Some(first) => {
                let span = first.span().to(last.span());
                let exprs = items.into_iter().chain([last]).map(|item| item.expr).collect();
                SeqExpr { span, exprs }.into()
            }
        };
        Some(ParenExpr { span, expr }.into())
    }

    fn new_expression(&mut self) -> Parsed {
        let start = self.take_span().lo;
        if self.eat(Token::Dot) {
            require(self.word()?.sym == "target")?;
            let kind = MetaPropKind::NewTarget;
            return Some(MetaPropExpr { span: self.span_from(start), kind }.into());
        }
        require(!self.is_at(Token::Super))?;
        let callee_start = self.start();
        let mut callee = self.primary()?;
        for _ in 0..MAX_LINKS {
            if !self.is_at(Token::Dot) && !self.is_at(Token::LeftBracket) {
                break;
            }
            callee = self.member(callee_start, callee, false)?;
        }
        let args = match self.current().token {
            Token::LeftParen => Some(self.arguments()?),
            Token::Dot | Token::LeftBracket | Token::QuestionDot | Token::Backtick => return None,
            _ => None,
        };
        let (span, ctxt) = (self.span_from(start), Default::default());
        Some(NewExpr { span, ctxt, callee, args, type_args: None }.into())
    }

    fn super_expression(&mut self) -> Parsed {
        let obj = Super { span: self.take_span() };
        if !self.is_at(Token::LeftParen) {
            let prop = if self.eat(Token::Dot) {
                SuperProp::Ident(self.word()?)
            } else {
                require(self.is_at(Token::LeftBracket))?;
                SuperProp::Computed(self.computed_key(Self::expression)?)
            };
            return Some(SuperPropExpr { span: self.span_from(obj.span.lo), obj, prop }.into());
        }
        let args = self.arguments()?;
        let (span, ctxt) = (self.span_from(obj.span.lo), Default::default());
        Some(CallExpr { span, ctxt, callee: Callee::Super(obj), args, type_args: None }.into())
    }
}

/// `a ?? b || c` is an error.
fn mixes_nullish(op: BinaryOp, operand: &Expr) -> bool {
    let is_nullish = |op| op == BinaryOp::NullishCoalescing;
    operand
        .as_bin()
        .is_some_and(|it| it.op.may_short_circuit() && is_nullish(it.op) != is_nullish(op))
}
