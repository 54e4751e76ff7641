//! Guesses where top-level statements start, so that several threads can parse one script.
//!
//! A guess is a line that starts in column 0 after a line that ends with `;`, or where there is none,
//! what follows a `;` outside all braces. It may be wrong: that line could be in a comment, a template
//! or an unindented function. But if a segment starts at a true statement, and parses on its own right
//! up to its last `;`, then the next one does too.

use std::ops::Range;

use crate::frontend::syntax;

/// Large enough to be worth a parser of its own, and small enough for its AST to stay in the cache.
pub const SEGMENT_BYTES: u32 = 16 << 10;

/// How far to look for a line before matching braces, and how far to match them.
const NEARBY_BYTES: usize = 96 << 10;
const MAX_SKIMMED_BYTES: usize = 1 << 20;

/// Each wrong guess stops all the threads. After this many, the script's functions are taken to be
/// unindented, and only braces count.
const MAX_WRONG_GUESSES: usize = 3;

/// Consecutive ranges from `start` to the end of the text. Each but the last ends with `;`.
pub fn segments(
    text: &str,
    mut start: u32,
    wrong_guesses: usize,
) -> impl Iterator<Item = Range<u32>> {
    let mut has_lines = true;
    std::iter::from_fn(move || {
        let (bytes, earliest) = (text.as_bytes(), (start + SEGMENT_BYTES) as usize);
        let end = if wrong_guesses >= MAX_WRONG_GUESSES {
            end_by_braces(bytes, start, earliest)
        } else {
            let end = nearby_end(bytes, start, earliest, has_lines);
            has_lines = end.is_none_or(|end| matches!(bytes.get(end), Some(b'\r' | b'\n')));
            end.or_else(|| end_by_line(bytes, earliest))
        };
        let end = end.unwrap_or(text.len()) as u32;
        let segment = std::mem::replace(&mut start, end)..end;
        (!segment.is_empty()).then_some(segment)
    })
}

fn nearby_end(text: &[u8], start: u32, earliest: usize, has_lines: bool) -> Option<usize> {
    let up_to = |length: usize| &text[..text.len().min(earliest + length)];
    let line = if has_lines { end_by_line(up_to(NEARBY_BYTES), earliest) } else { None };
    line.or_else(|| end_by_braces(up_to(MAX_SKIMMED_BYTES), start, earliest))
}

fn end_by_line(text: &[u8], earliest: usize) -> Option<usize> {
    let semicolons = memchr::memchr_iter(b';', text.get(earliest..)?);
    semicolons.map(|at| earliest + at + 1).find(|&end| {
        let breaks = text[end..].iter().take_while(|byte| b"\r\n".contains(byte)).count();
        breaks > 0 && opens_statement(&text[end + breaks..])
    })
}

fn end_by_braces(text: &[u8], start: u32, earliest: usize) -> Option<usize> {
    let mut end = syntax::outer_semicolon(text, start as usize, earliest)? + 1;
    while !opens_statement(text[end..].trim_ascii_start()) {
        end = syntax::outer_semicolon(text, end, end)? + 1;
    }
    Some(end)
}

fn opens_statement(text: &[u8]) -> bool {
    // Five bytes, since the text may have been cut inside an `else`: the one word that continues a
    // statement which is complete without it.
    text.len() > 4
        && (text[0].is_ascii_alphabetic() || b"_$(!".contains(&text[0]))
        && !text.starts_with(b"else")
}

/// Whether a statement that was parsed from a segment has nothing of the next one in it. It would if
/// the `;` were in a comment.
pub fn ends_cleanly(text: &str, segment: &Range<u32>, last_statement_end: u32) -> bool {
    last_statement_end == segment.end || segment.end as usize == text.len()
}
