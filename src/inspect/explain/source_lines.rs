//! A script and its [`Spelling`]s in; its lines out, with the strings marked.
//! A large or minified script gives excerpts, since one of its lines can be a whole module.

use std::ops::Range;

use super::lines::{Line, Listing, Part, most_samples, plain};
use super::origins::Origin;
use super::spellings::Spelling;
use super::text::escape;
use crate::locations::{LineAndColumn, LineIndex};

const MAX_LINE_BYTES: usize = 400;
/// The bytes that an excerpt shows on each side of its string.
const CONTEXT: usize = 24;
/// The bytes that it shows of the string itself.
const MAX_SPELLING: usize = 42;
const LINE_ENDS: [char; 4] = ['\n', '\r', '\u{2028}', '\u{2029}'];

/// Where a string is spelled, in the terms of an editor.
pub struct Span {
    pub start: LineAndColumn,
    pub end: LineAndColumn,
    pub id: u32,
}

/// All of them in a small script, and otherwise the first few of each string.
pub fn spans(
    index: &LineIndex,
    spellings: &[Spelling],
    string_count: usize,
    is_small: bool,
) -> Vec<Span> {
    let (mut spans, mut counts) = (Vec::new(), vec![0_usize; string_count]);
    for &Spelling { ref range, id, .. } in spellings {
        counts[id as usize] += 1;
        if is_small || counts[id as usize] <= most_samples(id).into() {
            let [start, end] = [range.start, range.end].map(|at| index.line_and_column(at as u32));
            spans.push(Span { start, end, id });
        }
    }
    spans
}

pub fn listing(
    text: &str,
    index: &LineIndex,
    spellings: &[Spelling],
    string_count: usize,
    is_small: bool,
) -> Listing {
    let is_complete = is_small && text.split(LINE_ENDS).all(|line| line.len() <= MAX_LINE_BYTES);
    let mut listing = Listing::new(string_count, is_complete);
    if is_complete {
        let mut rest = spellings;
        for (number, line) in (1..).zip(line_ranges(text)) {
            let count = rest.partition_point(|it| it.range.start < line.end);
            let parts = marked_line(text, line, rest.split_off(..count).unwrap_or_default());
            let origin = Origin { line: number, step: 0 };
            listing.offer([], || Line { place: format!("{number}"), parts, note: vec![], origin });
        }
    } else {
        for spelling in spellings {
            listing.offer([spelling.id], || excerpt(text, index, spelling));
        }
    }
    listing
}

/// Without the line ends, of which `\r\n` is one.
fn line_ranges(text: &str) -> Vec<Range<usize>> {
    let (mut ranges, mut start) = (Vec::new(), 0);
    for line in text.split_inclusive(LINE_ENDS) {
        let is_half_of_crlf = line == "\n" && text[..start].ends_with('\r');
        if !is_half_of_crlf {
            ranges.push(start..start + line.trim_end_matches(LINE_ENDS).len());
        }
        start += line.len();
    }
    ranges
}

/// A string that goes on past the line is marked as far as the line goes.
fn marked_line(text: &str, line: Range<usize>, spellings: &[Spelling]) -> Vec<Part> {
    let (mut parts, mut done) = (Vec::new(), line.start);
    for Spelling { range, id, .. } in spellings {
        let start = range.start.max(done);
        let end = range.end.clamp(start, line.end);
        parts.push(plain(escape(&text[done..start])));
        parts.push(Part::Marked(escape(&text[start..end]), *id));
        done = end;
    }
    parts.push(plain(escape(&text[done..line.end])));
    parts
}

fn excerpt(text: &str, index: &LineIndex, spelling: &Spelling) -> Line {
    let Range { start, end } = spelling.range;
    let before = &text[text.ceil_char_boundary(start.saturating_sub(CONTEXT))..start];
    let before = match before.rsplit_once(LINE_ENDS) {
        Some((_, line_start)) => line_start.trim_start().to_owned(),
        None if before.len() == start => before.to_owned(),
        None => format!("…{before}"),
    };
    let shown_end = text.floor_char_boundary(end.min(start + MAX_SPELLING));
    let after = &text[end..text.floor_char_boundary(end + CONTEXT)];
    let after = match after.split_once(LINE_ENDS) {
        _ if shown_end < end => "…".to_owned(),
        Some((line_end, _)) => line_end.to_owned(),
        None if end + after.len() == text.len() => after.to_owned(),
        None => format!("{after}…"),
    };
    let parts = vec![
        plain(escape(&before)),
        Part::Marked(escape(&text[start..shown_end]), spelling.id),
        plain(escape(&after)),
    ];
    let LineAndColumn { line, column } = index.line_and_column(start as u32);
    let origin = Origin { line: line + 1, step: 0 };
    Line { place: format!("{}:{}", line + 1, column + 1), parts, note: vec![], origin }
}
