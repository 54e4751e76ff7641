//! Adds lines to a script, and takes them out again. No backup is kept: the lines are found by
//! their text, so `--undo` works in a colleague's checkout and keeps every other edit.

use std::ops::Range;

use anyhow::{Result, ensure};

pub fn check_editable(text: &str) -> Result<()> {
    ensure!(!text.contains('\0'), "it is not text, or is UTF-16");
    ensure!(text.contains('\n') || !text.contains('\r'), "its lines end in a lone carriage return");
    Ok(())
}

/// Puts a line end and then the lines at an offset. After a whole line that leaves a blank one,
/// and after an unfinished last line it does not, which tells [`remove`] what was there.
pub fn insert(text: &str, at: usize, lines: &str) -> String {
    let mut added = format!("\n{lines}");
    if 2 * text.matches("\r\n").count() > text.matches('\n').count() {
        added = added.replace('\n', "\r\n");
    }
    [&text[..at], &added, &text[at..]].concat()
}

/// Undoes [`insert`]. `None` if the lines are not there.
pub fn remove(text: &str, lines: &str) -> Option<String> {
    let found = find(text, lines)?;
    let (before, after) = (&text[..found.start], &text[found.end..]);
    let shorter = before.strip_suffix("\r\n").or(before.strip_suffix('\n')).unwrap_or(before);
    let is_blank_line = shorter.is_empty() || shorter.ends_with('\n');
    Some([if is_blank_line || after.is_empty() { shorter } else { before }, after].concat())
}

/// Takes out these lines and no more, if they are there.
pub fn remove_only(text: &str, lines: &str) -> String {
    let found = find(text, lines).unwrap_or(0..0);
    [&text[..found.start], &text[found.end..]].concat()
}

/// The whole lines that spell these, however a formatter or Git has spaced and ended them.
pub fn find(text: &str, lines: &str) -> Option<Range<usize>> {
    let is_mark = |(_, byte): &(usize, u8)| !byte.is_ascii_whitespace();
    let marks = |text: &str| text.bytes().enumerate().filter(is_mark).unzip();
    let (offsets, squeezed): (Vec<usize>, Vec<u8>) = marks(text);
    let (_, wanted) = marks(lines);
    memchr::memmem::find_iter(&squeezed, &wanted).find_map(|at| {
        let (first, last) = (offsets[at], offsets[at + wanted.len() - 1]);
        let before = text[..first].trim_end_matches([' ', '\t']);
        let after = text[last + 1..].trim_start_matches([' ', '\t', '\r']);
        let after = after.strip_prefix('\n').or(after.is_empty().then_some(after))?;
        let starts_line = before.is_empty() || before.ends_with('\n');
        starts_line.then_some(before.len()..text.len() - after.len())
    })
}

/// Counted from 1.
pub fn number_at(text: &str, offset: usize) -> usize {
    text[..offset].matches('\n').count() + 1
}
