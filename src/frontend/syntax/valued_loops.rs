//! Annex B's `for (var a = b in c)`. Inside a function, swc takes that `in` for an operator. So the
//! parser gets `for (var a = b; null; c)`, with a `null` that has no text, and the tree is put right.

use swc_common::{Span, util::take::Take};
use swc_ecma_ast::{Expr, ForHead, ForInStmt, ForStmt, Lit, Stmt, VarDeclOrExpr};
use swc_ecma_parser::unstable::{Token, TokenAndSpan};

use super::{guard::Guard, lexing, outline::Bracket};

impl Guard<'_> {
    /// Follows each `var`, `let` or `const` after a `(`.
    #[cold]
    pub(super) fn note_loop_value(&mut self, keyword: Span) {
        let name = lexing::token_after(self.text, keyword);
        if matches!(self.outline.bracket(), Bracket::For { .. })
            && name.token.is_word()
            && lexing::token_after(self.text, name.span).token == Token::Eq
        {
            self.outline.note_loop_value();
        }
    }

    #[cold]
    pub(super) fn end_loop_value(&mut self, keyword: &mut TokenAndSpan) {
        self.insert(Token::Semi, keyword.span.lo);
        self.insert(Token::Null, keyword.span.lo);
        self.outline.end_loop_value();
        keyword.token = Token::Semi;
    }
}

/// Whether the source has `for (var a = b in c)` here.
pub fn is_valued_loop(statement: &ForStmt) -> bool {
    matches!(statement.test.as_deref(), Some(Expr::Lit(Lit::Null(it))) if it.span.lo == it.span.hi)
}

/// `None` if nothing follows the `in`.
pub fn restore_valued_loop(statement: &mut ForStmt) -> Option<Stmt> {
    let right = statement.update.take()?;
    let left = ForHead::VarDecl(statement.init.take().and_then(VarDeclOrExpr::var_decl)?);
    Some(ForInStmt { span: statement.span, left, right, body: statement.body.take() }.into())
}
