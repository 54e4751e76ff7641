//! Guesses where top-level statements start, so that several threads can parse one script.
//!
//! A guess is a line that starts in column 0 after a line that ends with `;`. It may be wrong: that
//! line could be in a comment, a template or an unindented function. But if a segment starts at a
//! true statement, and parses on its own right up to its last `;`, then the next one does too.

use std::ops::Range;

/// Large enough to be worth a parser of its own, and small enough for its AST to stay in the cache.
pub const SEGMENT_BYTES: u32 = 24 << 10;

/// Consecutive ranges from `start` to the end of the text. Each but the last ends with `;`.
pub fn segments(text: &str, mut start: u32) -> impl Iterator<Item = Range<u32>> {
    std::iter::from_fn(move || {
        let search_from = (start + SEGMENT_BYTES) as usize;
        let rest = text.as_bytes().get(search_from..).unwrap_or_default();
        let mut after_semicolons = memchr::memchr_iter(b';', rest).map(|at| search_from + at + 1);
        let end = after_semicolons.find(|&at| opens_statement(&text[at..])).unwrap_or(text.len());
        let segment = std::mem::replace(&mut start, end as u32)..end as u32;
        (!segment.is_empty()).then_some(segment)
    })
}

fn opens_statement(after_semicolon: &str) -> bool {
    let next_line = after_semicolon.trim_start_matches(['\r', '\n']);
    next_line.len() < after_semicolon.len()
        && next_line.starts_with(|first: char| first.is_ascii_alphabetic() || "_$(!".contains(first))
        // The one word that continues a statement which is complete without it.
        && !next_line.starts_with("else")
}

/// Whether a statement that was parsed from a segment has nothing of the next one in it. It would if
/// the `;` were in a comment.
pub fn ends_cleanly(text: &str, segment: &Range<u32>, last_statement_end: u32) -> bool {
    last_statement_end == segment.end || segment.end as usize == text.len()
}
