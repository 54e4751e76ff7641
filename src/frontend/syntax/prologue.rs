//! Directives, the strings that open a script or a function body: `"use strict";`.
//! They count only as spelled, so `"use\x20strict"` is not one.

use swc_ecma_ast::Stmt;
use swc_ecma_parser::{
    input::Tokens,
    unstable::{Token, TokenAndSpan},
};

use super::{lexing, surrogates};

/// Whether the directives that open a body include this one.
pub fn has_directive(body: &[Stmt], directive: &str) -> bool {
    body.iter()
        .map_while(|statement| statement.as_expr()?.expr.as_lit()?.as_str()?.raw.as_deref())
        .any(|raw| &raw[1..raw.len() - 1] == directive)
}

/// Whether the body that starts at byte `start` says `"use strict"`.
/// This reads ahead of the parser, because the directive also rules the strings before it.
pub fn opens_strict(text: &str, start: u32) -> bool {
    let mut lexer = lexing::lexer_at(text, start);
    let mut current = lexer.first_token();
    if current.token == Token::Shebang {
        current = lexer.next_token();
    }
    loop {
        if current.token == Token::Error {
            surrogates::mend_string(&mut lexer, text, &mut current);
        }
        if current.token != Token::Str {
            return false;
        }
        let next = lexer.next_token();
        if !ends_directive(&next) {
            return false;
        }
        if matches!(lexer.read_string(current.span), "'use strict'" | "\"use strict\"") {
            return true;
        }
        current = if next.token == Token::Semi { lexer.next_token() } else { next };
    }
}

fn ends_directive(next: &TokenAndSpan) -> bool {
    use Token::*;
    match next.token {
        Semi | RBrace | Eof => true,
        LParen | LBracket | Dot | QuestionMark | Comma | In | InstanceOf => false,
        TemplateHead | NoSubstitutionTemplateLiteral => false,
        other => next.had_line_break && !other.is_bin_op(),
    }
}
