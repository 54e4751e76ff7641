//! swc's errors and the outline's faults → problems that name their cause.

use swc_common::Spanned;
use swc_ecma_parser::error::{Error, SyntaxError};

use super::{
    dialect,
    limits::{MAX_CHAIN, MAX_LABEL_SEARCH, MAX_NESTING},
    offset,
    outline::Fault,
};
use crate::error::Problem;

pub fn fault(fault: Fault, at: u32) -> Problem {
    match fault {
        Fault::TooDeep => {
            Problem::limit(at, format!("the code is nested more than {MAX_NESTING} levels deep"))
        }
        Fault::TooLong => {
            Problem::limit(at, format!("this expression chains more than {MAX_CHAIN} operations"))
        }
        Fault::TooManyJumps => Problem::limit(
            at,
            format!(
                "the depths of the labels that jumps name add up to more than {MAX_LABEL_SEARCH}"
            ),
        ),
        Fault::MissingSemicolon => Problem::syntax(at, "expected a second `;` in this `for`"),
    }
}

pub fn explain(error: &Error, text: &str) -> Problem {
    let at = offset(match error.kind() {
        // Point at where the `=` belongs, since a type may stand there: `const a: T = b`.
        SyntaxError::ConstDeclarationsRequireInitialization | SyntaxError::PatVarWithoutInit => {
            error.span().hi
        }
        _ => error.span().lo,
    });
    let message = match error.kind() {
        SyntaxError::WithLabel { inner, .. } => return explain(inner, text),
        SyntaxError::UsingDeclNotEnabled => {
            return Problem::unsupported(at, "`using` declarations need Babel first");
        }
        SyntaxError::ImportExportInScript => {
            "`import` and `export` declarations cannot be compiled: bundle the modules first, \
             for example with Metro"
        }
        SyntaxError::ImportMetaInScript => {
            "`import.meta` exists only in modules: bundle them first, for example with Metro"
        }
        SyntaxError::TS2406 | SyntaxError::NotSimpleAssign | SyntaxError::InvalidAssignTarget => {
            "cannot assign to this"
        }
        SyntaxError::Eof => "unexpected end of file",
        other => &swc_message(other),
    };
    let (before, rest) = text.split_at(text.floor_char_boundary(at as usize));
    match dialect::likely_cause(before, rest) {
        Some(cause) => Problem::syntax(at, format!("{message}: {cause}")),
        None => Problem::syntax(at, message),
    }
}

/// swc's own words, in the style of the other messages.
fn swc_message(error: &SyntaxError) -> String {
    let mut message = error.msg().trim_end_matches('.').to_owned();
    if let Some(first) = message.get_mut(..1) {
        first.make_ascii_lowercase();
    }
    message
}
