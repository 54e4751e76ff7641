//! Statements and declarations.

use swc_common::BytePos;
use swc_ecma_ast::*;

use super::{Parser, Token, require};
use crate::frontend::syntax::offset;

impl Parser<'_> {
    pub(super) fn block(&mut self) -> Option<BlockStmt> {
        let start = self.start();
        self.expect(Token::LeftBrace)?;
        let mut stmts = Vec::with_capacity(4);
        while !self.eat(Token::RightBrace) {
            stmts.push(self.statement_or_declaration()?);
        }
        Some(BlockStmt { span: self.span_from(start), ctxt: Default::default(), stmts })
    }

    pub(super) fn statement_or_declaration(&mut self) -> Option<Stmt> {
        let is_async_function = self.is_at(Token::Async) && self.is_at_async_function();
        let declaration = match self.current().token {
            Token::Declare(kind) => Decl::Var(self.variable_statement(kind)?),
            Token::Class => {
                let ClassExpr { ident, class } = self.class()?;
                ClassDecl { ident: ident?, declare: false, class }.into()
            }
            token if token == Token::Function || is_async_function => {
                let FnExpr { ident, function } = self.function_expression()?;
                FnDecl { ident: ident?, declare: false, function }.into()
            }
            _ => return self.nested(Self::statement),
        };
        Some(Stmt::Decl(declaration))
    }

    /// Of an `if`, a loop or a label.
    fn body(&mut self) -> Option<Box<Stmt>> {
        self.nested(Self::statement).map(Box::new)
    }

    fn statement(&mut self) -> Option<Stmt> {
        let token = self.current().token;
        match token {
            Token::LeftBrace => self.block().map(Stmt::Block),
            Token::Semicolon => Some(EmptyStmt { span: self.take_span() }.into()),
            Token::Declare(kind @ VarDeclKind::Var) => {
                self.variable_statement(kind).map(Stmt::from)
            }
            Token::If => self.if_statement(),
            Token::For => self.for_statement(),
            Token::While => self.while_statement(),
            Token::Do => self.do_statement(),
            Token::Switch => self.switch(),
            Token::Try => self.try_statement(),
            Token::Return => self.return_statement(),
            Token::Throw => self.throw_statement(),
            Token::Break | Token::Continue => self.jump(),
            Token::Debugger => self.debugger(),
            Token::Function | Token::Class => None,
            Token::Async if self.is_at_async_function() => None,
            _ => self.expression_or_label(),
        }
    }

    fn can_omit_semicolon(&self) -> bool {
        self.current().starts_line || matches!(self.current().token, Token::RightBrace | Token::End)
    }

    #[inline(always)]
    pub(super) fn semicolon(&mut self) -> Option<()> {
        require(self.eat(Token::Semicolon) || self.can_omit_semicolon())
    }

    fn expression_or_label(&mut self) -> Option<Stmt> {
        let start = self.start();
        let mut expr = self.expression()?;
        if self.eat(Token::Colon) {
            let (label, body) = (expr.ident()?, self.body()?);
            return Some(LabeledStmt { span: self.span_from(start), label, body }.into());
        }
        // Only a directive is known by its spelling.
        if let Expr::Lit(Lit::Str(Str { span, raw, .. })) = &mut *expr {
            let spelling = &self.text[offset(span.lo) as usize..offset(span.hi) as usize];
            *raw = Some(self.scanner.atoms.atom(spelling));
        }
        self.semicolon()?;
        Some(ExprStmt { span: self.span_from(start), expr }.into())
    }

    fn variable_statement(&mut self, kind: VarDeclKind) -> Option<Box<VarDecl>> {
        let mut declaration = self.variables(kind)?;
        self.semicolon()?;
        declaration.span = self.span_from(declaration.span.lo);
        Some(declaration)
    }

    fn variables(&mut self, kind: VarDeclKind) -> Option<Box<VarDecl>> {
        let start = self.take_span().lo;
        let mut decls = vec![self.declarator()?];
        while self.eat(Token::Comma) {
            decls.push(self.declarator()?);
        }
        Some(Box::new(VarDecl { span: self.span_from(start), kind, decls, ..Default::default() }))
    }

    fn declarator(&mut self) -> Option<VarDeclarator> {
        let start = self.start();
        let name = self.pattern()?;
        let init = if self.eat(Token::EQUALS) { Some(self.assignment()?) } else { None };
        Some(VarDeclarator { span: self.span_from(start), name, init, definite: false })
    }

    /// A keyword, and then `(test)`.
    fn head(&mut self) -> Option<Box<Expr>> {
        self.advance();
        self.expect(Token::LeftParen)?;
        self.expression_until(Token::RightParen)?
    }

    /// An expression that may be left out, and the token after it.
    fn expression_until(&mut self, closer: Token) -> Option<Option<Box<Expr>>> {
        let expression = if self.is_at(closer) { None } else { Some(self.expression()?) };
        self.expect(closer)?;
        Some(expression)
    }

    fn if_statement(&mut self) -> Option<Stmt> {
        let (start, test, cons) = (self.start(), self.head()?, self.body()?);
        let alt = if self.eat(Token::Else) { Some(self.body()?) } else { None };
        Some(IfStmt { span: self.span_from(start), test, cons, alt }.into())
    }

    fn while_statement(&mut self) -> Option<Stmt> {
        let (start, test, body) = (self.start(), self.head()?, self.body()?);
        Some(WhileStmt { span: self.span_from(start), test, body }.into())
    }

    fn do_statement(&mut self) -> Option<Stmt> {
        let (start, body) = (self.take_span().lo, self.body()?);
        require(self.is_at(Token::While))?;
        let test = self.head()?;
        self.eat(Token::Semicolon);
        Some(DoWhileStmt { span: self.span_from(start), test, body }.into())
    }

    fn for_statement(&mut self) -> Option<Stmt> {
        let start = self.take_span().lo;
        let is_await = self.surroundings.is_async && self.eat(Token::Await);
        self.expect(Token::LeftParen)?;
        let (token, earlier_in_count) = (self.current().token, self.in_count);
        let init = match token {
            Token::Semicolon => None,
            Token::Declare(kind) => Some(VarDeclOrExpr::VarDecl(self.variables(kind)?)),
            Token::Name if self.scanner.peek().token == Token::IN => {
                Some(VarDeclOrExpr::Expr(self.name()?.into()))
            }
            _ => Some(VarDeclOrExpr::Expr(self.expression()?)),
        };
        // In `for (a.b in c)`, that was no operator.
        require(self.in_count == earlier_in_count)?;
        if !self.eat(Token::Semicolon) {
            return self.for_in_or_of(start, is_await, init?);
        }
        require(!is_await)?;
        let test = self.expression_until(Token::Semicolon)?;
        let update = self.expression_until(Token::RightParen)?;
        let body = self.body()?;
        Some(ForStmt { span: self.span_from(start), init, test, update, body }.into())
    }

    fn for_in_or_of(
        &mut self,
        start: BytePos,
        is_await: bool,
        head: VarDeclOrExpr,
    ) -> Option<Stmt> {
        let left = match head {
            VarDeclOrExpr::VarDecl(declaration) => {
                require(matches!(declaration.decls[..], [VarDeclarator { init: None, .. }]))?;
                ForHead::VarDecl(declaration)
            }
            VarDeclOrExpr::Expr(target) => {
                ForHead::Pat(Box::new(target.ident().filter(|it| it.sym != "async")?.into()))
            }
        };
        let is_of = self.eat(Token::Of);
        require(is_of || (!is_await && self.eat(Token::IN)))?;
        let right = if is_of { self.assignment()? } else { self.expression()? };
        self.expect(Token::RightParen)?;
        let (body, span) = (self.body()?, self.span_from(start));
        if is_of {
            return Some(ForOfStmt { span, is_await, left, right, body }.into());
        }
        Some(ForInStmt { span, left, right, body }.into())
    }

    fn switch(&mut self) -> Option<Stmt> {
        let (start, discriminant) = (self.start(), self.head()?);
        self.expect(Token::LeftBrace)?;
        let mut cases = Vec::new();
        while !self.eat(Token::RightBrace) {
            cases.push(self.case()?);
        }
        let (span, body_ctxt) = (self.span_from(start), Default::default());
        Some(SwitchStmt { span, body_ctxt, discriminant, cases }.into())
    }

    fn case(&mut self) -> Option<SwitchCase> {
        let start = self.start();
        let is_default = self.eat(Token::Default);
        require(is_default || self.eat(Token::Case))?;
        let test = self.expression_until(Token::Colon).filter(|it| it.is_none() == is_default)?;
        let mut cons = Vec::new();
        while !matches!(self.current().token, Token::Case | Token::Default | Token::RightBrace) {
            cons.push(self.statement_or_declaration()?);
        }
        Some(SwitchCase { span: self.span_from(start), test, cons })
    }

    fn try_statement(&mut self) -> Option<Stmt> {
        let (start, block) = (self.take_span().lo, self.block()?);
        let handler = if self.is_at(Token::Catch) { Some(self.catch_clause()?) } else { None };
        let finalizer = if self.eat(Token::Finally) { Some(self.block()?) } else { None };
        require(handler.is_some() || finalizer.is_some())?;
        Some(TryStmt { span: self.span_from(start), block, handler, finalizer }.into())
    }

    fn catch_clause(&mut self) -> Option<CatchClause> {
        let (start, mut param) = (self.take_span().lo, None);
        if self.eat(Token::LeftParen) {
            param = Some(self.pattern()?);
            self.expect(Token::RightParen)?;
        }
        let body = self.block()?;
        Some(CatchClause { span: self.span_from(start), param, body })
    }

    fn return_statement(&mut self) -> Option<Stmt> {
        require(self.surroundings.can_return)?;
        let start = self.take_span().lo;
        let is_alone = self.is_at(Token::Semicolon) || self.can_omit_semicolon();
        let arg = if is_alone { None } else { Some(self.expression()?) };
        self.semicolon()?;
        Some(ReturnStmt { span: self.span_from(start), arg }.into())
    }

    fn throw_statement(&mut self) -> Option<Stmt> {
        let start = self.take_span().lo;
        require(!self.current().starts_line)?;
        let arg = self.expression()?;
        self.semicolon()?;
        Some(ThrowStmt { span: self.span_from(start), arg }.into())
    }

    fn debugger(&mut self) -> Option<Stmt> {
        let start = self.take_span().lo;
        self.semicolon()?;
        Some(DebuggerStmt { span: self.span_from(start) }.into())
    }

    fn jump(&mut self) -> Option<Stmt> {
        let (is_break, start) = (self.is_at(Token::Break), self.take_span().lo);
        let label = if self.current().starts_line { None } else { self.name() };
        self.semicolon()?;
        let span = self.span_from(start);
        Some(if is_break {
            BreakStmt { span, label }.into()
        } else {
            ContinueStmt { span, label }.into()
        })
    }
}
