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

/// What a parser must know of the function that a skipped body belongs to.
#[derive(Clone, Copy, Default)]
pub struct Owner {
    pub is_async: bool,
    pub is_generator: bool,
    /// The code around it is strict.
    pub inherits_strict: bool,
}

#[derive(Clone, Copy, Default)]
pub enum Skipping {
    #[default]
    Nothing,
    /// Each body that is not too long, from this offset on. Where it ends is a guess.
    From(u32),
}

impl Skipping {
    /// The body that opens at `start`, if it is to be left out. `nesting` constructs are open there.
    pub(super) fn body_at(self, text: &str, start: u32, nesting: u32) -> Option<SkippedBody> {
        match self {
            Self::From(first) if start >= first && nesting <= MAX_NESTING => guess(text, start),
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
        if matches!(self.outline.bracket(), Bracket::FunctionBody | Bracket::ArrowBody)
            && let Some(body) =
                self.skipping.body_at(self.text, offset(brace.lo), self.outline.nesting())
            && self.problem().is_none()
        {
            lexing::skip_to(&mut self.lexer, self.text, body.end - 1);
            self.skipped.push(body);
        }
    }
}
