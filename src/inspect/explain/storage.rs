//! A [`Catalog`] in; a drawing of its packed storage out, with each string under its characters.
//! The drawing comes from the file's own bytes and offsets.

use std::ops::Range;

use unicode_width::UnicodeWidthStr;

use super::catalog::{Catalog, Row};
use super::text::{counted, escape_units};

/// The columns that the characters of one drawing take.
const WIDTH: usize = 56;
/// The characters drawn before a string that is being followed.
const LEAD: usize = 12;
const MAX_STRINGS_DRAWN: usize = 16;

pub struct Overview {
    /// The lines of each.
    pub drawings: Vec<Vec<String>>,
    /// Whether they show all of the storage.
    pub is_whole: bool,
}

/// Drawings of the storage from the start of each encoding, with up to `most` for each.
pub fn overview(catalog: &Catalog, most: usize) -> Overview {
    let (mut drawings, mut is_whole) = (Vec::new(), true);
    for is_utf16 in [true, false] {
        let mut rest = region(catalog, is_utf16);
        for _ in 0..most {
            if !rest.is_empty() {
                let window = Window::new(catalog, rest.clone(), is_utf16);
                rest.start = window.bytes.end;
                drawings.push(window.draw(None));
            }
        }
        is_whole &= rest.is_empty();
    }
    Overview { drawings, is_whole }
}

/// A drawing of the place where `row` starts.
pub fn around(catalog: &Catalog, row: &Row) -> Vec<String> {
    if row.span.length == 0 {
        return Vec::new();
    }
    let region = region(catalog, row.span.is_utf16);
    // A UTF-16 unit takes two bytes, and up to six columns if it must be escaped.
    let lead = if row.span.is_utf16 { LEAD / 2 } else { LEAD };
    let start = bytes_of(row).start.saturating_sub(lead).max(region.start);
    Window::new(catalog, start..region.end, row.span.is_utf16).draw(Some(row))
}

/// Says how `row` shares its characters with other strings.
pub fn sharing(catalog: &Catalog, row: &Row) -> String {
    let own = bytes_of(row);
    let others = || overlapping(catalog, own.clone()).filter(|other| other.id != row.id);
    let contains = |outer: Range<usize>, inner: Range<usize>| {
        outer.start <= inner.start && inner.end <= outer.end
    };
    let parents = others().filter(|other| contains(bytes_of(other), own.clone()));
    match (parents.max_by_key(|parent| parent.span.length), others().count()) {
        _ if own.is_empty() => "An empty string needs no room.".into(),
        (Some(parent), _) => {
            format!("It lies inside {}, so it needs no room of its own.", parent.label())
        }
        (None, 0) => "It shares no characters.".into(),
        (None, count) => format!("It shares characters with {}.", counted(count, "other string")),
    }
}

fn bytes_of(row: &Row) -> Range<usize> {
    let start = row.span.offset as usize;
    start..start + row.span.byte_length() as usize
}

fn overlapping(catalog: &Catalog, bytes: Range<usize>) -> impl Iterator<Item = &Row> {
    catalog.rows.iter().filter(move |row| {
        let own = bytes_of(row);
        own.start.max(bytes.start) < own.end.min(bytes.end)
    })
}

/// The bytes of one encoding, which the packer keeps together.
fn region(catalog: &Catalog, is_utf16: bool) -> Range<usize> {
    let rows = catalog.rows.iter().filter(|row| row.span.is_utf16 == is_utf16);
    let ranges = rows.map(bytes_of).filter(|range| !range.is_empty());
    ranges.reduce(|a, b| a.start.min(b.start)..a.end.max(b.end)).unwrap_or_default()
}

/// As much of the storage as fits on one line.
struct Window<'a> {
    catalog: &'a Catalog,
    bytes: Range<usize>,
    unit_size: usize,
    /// One for each code unit.
    cells: Vec<String>,
}

impl<'a> Window<'a> {
    fn new(catalog: &'a Catalog, available: Range<usize>, is_utf16: bool) -> Self {
        let unit_size = 1 << usize::from(is_utf16);
        let units = catalog.storage[available.clone()].chunks(unit_size);
        let units = units.map(|bytes| bytes.iter().rfold(0, |unit, &it| unit << 8 | u16::from(it)));
        let (mut cells, mut width) = (Vec::new(), 0);
        for unit in units {
            let cell = escape_units(&[unit]);
            width += cell.width().max(1);
            if width > WIDTH {
                break;
            }
            cells.push(cell);
        }
        let bytes = available.start..available.start + cells.len() * unit_size;
        Self { catalog, bytes, unit_size, cells }
    }

    fn draw(&self, followed: Option<&Row>) -> Vec<String> {
        let is_followed = |row: &Row| followed.is_some_and(|it| it.id == row.id);
        let mut rows: Vec<_> = overlapping(self.catalog, self.bytes.clone()).collect();
        let hidden = rows.len().saturating_sub(MAX_STRINGS_DRAWN);
        rows.sort_by_key(|row| std::cmp::Reverse((is_followed(row), row.span.length)));
        rows.truncate(MAX_STRINGS_DRAWN);
        rows.sort_by_key(|row| row.span.offset);

        let encoding = if self.unit_size == 2 { "  (UTF-16)" } else { "" };
        let heading = format!("byte {}", self.bytes.start);
        let mut lines = vec![format!("{heading:<12} {}{encoding}", self.cells.concat())];
        for row in rows {
            let arrow = if is_followed(row) { "  <--" } else { "" };
            lines.push(format!("  ID {:<7}{}{arrow}", row.id, self.aligned(row)));
        }
        if hidden > 0 {
            lines.push(format!("  … and {}", counted(hidden, "shorter string")));
        }
        lines
    }

    /// The string under its own characters. It has a quote at each end that is in the window.
    fn aligned(&self, row: &Row) -> String {
        let (own, window) = (bytes_of(row), &self.bytes);
        let cell =
            |byte: usize| (byte.clamp(window.start, window.end) - window.start) / self.unit_size;
        let indent = " ".repeat(self.cells[..cell(own.start)].iter().map(|it| it.width()).sum());
        let open = if own.start < window.start { '…' } else { '"' };
        let close = if own.end > window.end { '…' } else { '"' };
        format!("{indent}{open}{}{close}", self.cells[cell(own.start)..cell(own.end)].concat())
    }
}
