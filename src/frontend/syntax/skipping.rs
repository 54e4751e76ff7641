//! Leaves the bodies of functions out of a long stretch of code, for other threads to parse.
//! The parser sees `{}` for each.

use std::ops::Range;

use swc_common::Span;

use super::{guard::Guard, lexing, offset, outline::Bracket, skim};

/// A longer body stays, and those inside it are left out instead.
const MAX_BODY_BYTES: usize = 128 << 10;
/// Each body that stays has been skimmed in vain, so only this many may lie inside each other.
const MAX_NESTING: u32 = 48;

/// A body, with its braces.
pub type SkippedBody = Range<u32>;

#[derive(Clone, Copy, Default)]
pub enum Skipping<'a> {
    #[default]
    Nothing,
    /// Each body that is not too long, from this offset on. Where it ends is a guess.
    From(u32),
    /// In source order.
    These(&'a [SkippedBody]),
}

impl Skipping<'_> {
    /// The body that opens at `start`, if it is to be left out. `nesting` constructs are open there.
    pub(super) fn take(&mut self, text: &str, start: u32, nesting: u32) -> Option<SkippedBody> {
        match *self {
            Self::From(first) if start >= first && nesting <= MAX_NESTING => guess(text, start),
            Self::These([next, others @ ..]) if next.start == start => {
                *self = Self::These(others);
                Some(next.clone())
            }
            _ => None,
        }
    }
}

fn guess(text: &str, start: u32) -> Option<SkippedBody> {
    let window = &text.as_bytes()[..text.len().min(start as usize + MAX_BODY_BYTES)];
    let body = start..skim::closing_brace(window, start as usize + 1)? as u32 + 1;
    (body.len() > "{}".len()).then_some(body)
}

impl Guard<'_> {
    /// Follows each `{`.
    #[inline(never)]
    pub(super) fn skip_body(&mut self, brace: Span) {
        // The outline is not sure of every body that the shortcut has skipped before.
        let may_be_body = matches!(self.skipping, Skipping::These(_))
            || matches!(self.outline.bracket(), Bracket::FunctionBody | Bracket::ArrowBody);
        if may_be_body
            && let Some(body) =
                self.skipping.take(self.text, offset(brace.lo), self.outline.nesting())
            && self.problem().is_none()
        {
            lexing::skip_to(&mut self.lexer, self.text, body.end - 1);
            self.skipped.push(body);
        }
    }
}
