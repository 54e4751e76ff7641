//! How large and how deep a script may be. Limits count bytes and tokens, never stack or time,
//! so they are the same on every host and in every build. `docs/cli.md` states them.

use memchr::memmem;
use rayon::prelude::*;

use crate::error::{LINE_ENDS, Problem};

/// The size of the largest source that [`compile`](crate::compile) accepts.
pub const MAX_SOURCE_BYTES: usize = 256 << 20;

/// Constructs that are open at once: brackets, statement heads, `else if` arms, and operators
/// that nest to the right (`!`, `=`, `=>`, `?`).
pub const MAX_NESTING: u32 = 20_000;

/// Links in a chain that nests to the left: `a + b + c`, `a.b.c`, `a()()`.
pub const MAX_CHAIN: u32 = 250_000;

/// The depths of the labels that the jumps of one top-level statement name, summed.
pub const MAX_LABEL_SEARCH: usize = 100_000_000;

/// swc's lexer recurses once for each line that it skips because of one of these.
const SKIPPED_LINE_MARKERS: [&str; 5] = ["<!--", "-->", "<<<<<<< ", "=======", ">>>>>>> "];
const MAX_MARKED_LINES: usize = 50_000;

/// swc converts a BigInt literal in quadratic time.
const MAX_BIGINT_DIGITS: usize = 100_000;

/// Checks the limits that must hold before swc's lexer reads a single token.
pub fn check_text(text: &str) -> Result<(), Problem> {
    let excess = |&marker| Some((marker, one_line_too_many(marker, text)?));
    if let Some((marker, at)) = SKIPPED_LINE_MARKERS.par_iter().find_map_first(excess) {
        let message = format!("more than {MAX_MARKED_LINES} lines contain `{marker}`");
        return Err(Problem::limit(at as u32, message));
    }
    if let Some(at) = overlong_bigint(text.as_bytes()) {
        let message = format!("this BigInt has more than {MAX_BIGINT_DIGITS} digits");
        return Err(Problem::limit(at as u32, message));
    }
    Ok(())
}

/// The offset of the `marker` that takes the lines which have one past their limit.
fn one_line_too_many(marker: &str, text: &str) -> Option<usize> {
    let (mut lines, mut previous) = (0, 0);
    for at in memmem::find_iter(text.as_bytes(), marker) {
        if lines == 0 || text[previous..at].contains(LINE_ENDS) {
            lines += 1;
        }
        if lines > MAX_MARKED_LINES {
            return Some(at);
        }
        previous = at;
    }
    None
}

/// A run of digits that is too long must cover one of the probes, so the rest is never read.
fn overlong_bigint(text: &[u8]) -> Option<usize> {
    let is_digit = |byte: &&u8| byte.is_ascii_digit() || **byte == b'_';
    let mut probe = MAX_BIGINT_DIGITS;
    while probe < text.len() {
        let start = probe - text[..probe].iter().rev().take_while(is_digit).count();
        let end = probe + text[probe..].iter().take_while(is_digit).count();
        if end - start > MAX_BIGINT_DIGITS && text.get(end) == Some(&b'n') {
            return Some(start);
        }
        probe = end + MAX_BIGINT_DIGITS;
    }
    None
}
