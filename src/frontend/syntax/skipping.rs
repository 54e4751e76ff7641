//! Leaves the bodies of functions out of a long stretch of code, for other threads to parse.
//! The parser sees `{}` for each.

use std::ops::Range;

use swc_common::Span;

use super::{guard::Guard, lexing, offset, outline::Bracket, skim};

/// A shorter body is not worth a parser of its own, except to the tests of splitting.
const MIN_BODY_BYTES: usize = if cfg!(test) { 3 } else { 128 };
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
    /// Each body of a handy size, from this offset on. Where it ends is a guess.
    From(u32),
    /// In source order.
    These(&'a [SkippedBody]),
}

impl Guard<'_> {
    /// Follows each `{`.
    #[inline(never)]
    pub(super) fn skip_body(&mut self, brace: Span) {
        let start = offset(brace.lo);
        let end = match self.skipping {
            Skipping::From(first) if start >= first => self.guess_end(start as usize),
            Skipping::These([next, others @ ..]) if next.start == start => {
                self.skipping = Skipping::These(others);
                Some(next.end)
            }
            _ => None,
        };
        if let Some(end) = end
            && self.problem().is_none()
        {
            lexing::skip_to(&mut self.lexer, self.text, end - 1);
            self.skipped.push(start..end);
        }
    }

    fn guess_end(&self, start: usize) -> Option<u32> {
        let is_body = matches!(self.outline.bracket(), Bracket::FunctionBody | Bracket::ArrowBody);
        if !is_body || self.outline.nesting() > MAX_NESTING {
            return None;
        }
        let window = &self.text.as_bytes()[..self.text.len().min(start + MAX_BODY_BYTES)];
        let end = skim::closing_brace(window, start + 1)? + 1;
        (end - start >= MIN_BODY_BYTES).then_some(end as u32)
    }
}
