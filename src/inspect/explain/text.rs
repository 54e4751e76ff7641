//! Numbers, strings and rows in; text for a person out.
//! Whatever comes from the user's program is escaped, so that a terminal can only show it.

use unicode_width::UnicodeWidthStr;

use crate::strings::{quote, wtf8};

/// The code units shown of a string.
const LABEL_UNITS: usize = 40;
/// A wider cell pushes the rest of its own row along, and not the whole column.
const MAX_COLUMN_WIDTH: usize = 60;
const PARAGRAPH_WIDTH: usize = 76;

/// A string in quotes, cut short if it is long.
pub fn label(text: &[u8]) -> String {
    let mut units = wtf8::code_units(text);
    let quoted = quote(&wtf8::from_code_units(units.by_ref().take(LABEL_UNITS)));
    if units.next().is_some() { quoted + "…" } else { quoted }
}

/// Like [`quote`], for text that is not between quotes.
pub fn escape(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            ' '..='~' => escaped.push(character),
            '\t' => escaped.push_str("  "),
            _ => escaped.push_str(&escape_units(character.encode_utf16(&mut [0; 2]))),
        }
    }
    escaped
}

/// Like [`escape`], for code units, which may be half a character.
pub fn escape_units(units: &[u16]) -> String {
    match *units {
        [printable @ 0x20..0x7f] => char::from(printable as u8).into(),
        _ => quote(&wtf8::from_code_units(units.iter().copied())).trim_matches('"').to_owned(),
    }
}

/// `1234567` as `1,234,567`.
pub fn number(value: impl TryInto<u64>) -> String {
    let mut digits = value.try_into().unwrap_or(u64::MAX).to_string();
    for at in (1..digits.len()).rev().skip(2).step_by(3) {
        digits.insert(at, ',');
    }
    digits
}

/// `1 byte`, `2 bytes`.
pub fn counted(count: impl TryInto<u64>, noun: &str) -> String {
    let count = number(count);
    format!("{count} {noun}{}", if count == "1" { "" } else { "s" })
}

pub fn percent(part: usize, whole: usize) -> String {
    format!("{:.1}%", 100.0 * part as f64 / whole.max(1) as f64)
}

/// Lines up `rows`, with a `<` or a `>` in `sides` for the side that each column keeps to.
pub fn columns<const N: usize>(
    sides: &str,
    rows: impl IntoIterator<Item = [String; N]>,
) -> Vec<String> {
    let rows = Vec::from_iter(rows);
    let widths: [usize; N] = std::array::from_fn(|column| {
        let widths = rows.iter().map(|row| row[column].width());
        widths.filter(|&width| width <= MAX_COLUMN_WIDTH).max().unwrap_or(0)
    });
    let pad = |((cell, width), side): ((&String, usize), char)| {
        let padding = " ".repeat(width.saturating_sub(cell.width()));
        if side == '>' { padding + cell } else { format!("{cell}{padding}") }
    };
    let line = |row: &[String; N]| {
        let cells: Vec<_> = row.iter().zip(widths).zip(sides.chars()).map(pad).collect();
        cells.join("  ").trim_end().to_owned()
    };
    rows.iter().map(line).collect()
}

/// [`columns`], under headings.
pub fn table<const N: usize>(
    sides: &str,
    headings: [&str; N],
    rows: impl IntoIterator<Item = [String; N]>,
) -> Vec<String> {
    columns(sides, [headings.map(String::from)].into_iter().chain(rows))
}

/// Breaks prose into lines.
pub fn paragraph(prose: &str) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in prose.split(' ') {
        match lines.last_mut() {
            Some(line) if line.width() + word.width() < PARAGRAPH_WIDTH => line.extend([" ", word]),
            _ => lines.push(word.to_owned()),
        }
    }
    lines
}

/// A title, with its blocks of lines indented below it.
pub fn section(title: &str, blocks: impl IntoIterator<Item = Vec<String>>) -> String {
    let block = |lines: Vec<String>| {
        lines.iter().map(|line| format!("  {line}").trim_end().to_owned() + "\n").collect()
    };
    let blocks: Vec<String> = blocks.into_iter().filter(|it| !it.is_empty()).map(block).collect();
    format!("{title}\n{}", blocks.join("\n"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn thousands_are_separated() {
        let numbers = [0, 999, 1000, 65536, 999_999, 1_234_567].map(number);
        assert_eq!(numbers, ["0", "999", "1,000", "65,536", "999,999", "1,234,567"]);
    }

    #[test]
    fn columns_go_by_the_width_on_screen() {
        let rows = [["語", "1"], ["abc", "22"]].map(|row| row.map(String::from));
        assert_eq!(columns("<>", rows), ["語    1", "abc  22"]);
    }
}
