//! An [`Explanation`] in; the JSON that `page/view.js` draws out, alone or in a self-contained page.

use indexmap::IndexSet;
use serde::{Serialize, Serializer};

use super::catalog::{Figure, Row};
use super::explanation::{Bid, Explanation};
use super::lines::{Line, Listing};
use super::reasons::{self, Reasons};
use super::sections::{FilePart, file_parts};
use super::source_lines::Span;
use super::text::escape;
use crate::inspect::web::{self, Page};
use crate::strings::StorageSpan;

const PAGE: Page = Page {
    template: include_str!("page/page.html"),
    styles: &[include_str!("page/view.css"), include_str!("page/page.css")],
    scripts: &[
        include_str!("page/model.js"),
        include_str!("page/list.js"),
        include_str!("page/storage.js"),
        include_str!("page/prose.js"),
        include_str!("page/view.js"),
        include_str!("page/page.js"),
    ],
};

/// `Data` in `page/model.js`, which describes the fields.
#[derive(Serialize)]
struct Data<'a> {
    title: String,
    target: u32,
    selected: u32,
    strings: Vec<PageRow>,
    arrivals: Vec<u32>,
    sentences: Vec<String>,
    source: Option<PageListing<'a>>,
    spans: &'a [Span],
    ir: PageListing<'a>,
    code: PageListing<'a>,
    storage: String,
    sections: Vec<FilePart>,
    figures: [[String; 3]; 3],
}

struct PageRow {
    label: String,
    kind: u8,
    uses: usize,
    bid: Bid,
    hash: Option<u32>,
    span: StorageSpan,
    /// Indices into the sentences.
    why: Vec<usize>,
}

/// An array and not an object, since a bundle has tens of thousands.
impl Serialize for PageRow {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self { label, kind, uses, bid, hash, span, why } = self;
        let StorageSpan { offset, length, is_utf16 } = span;
        let bids = [bid.short, bid.regular];
        (label, kind, uses, bids, hash, offset, length, is_utf16, why).serialize(serializer)
    }
}

/// Likewise.
impl Serialize for Line {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self { place, parts, note, origin } = self;
        (place, parts, note, origin.line, origin.step).serialize(serializer)
    }
}

/// Likewise.
impl Serialize for Span {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self { start, end, id } = self;
        [start.line, start.column, end.line, end.column, *id].serialize(serializer)
    }
}

#[derive(Serialize)]
struct PageListing<'a> {
    is_complete: bool,
    lines: &'a [Line],
}

pub fn html(explanation: &Explanation, title: &str, selected: Option<&Row>) -> String {
    let source = Some(page_listing(&explanation.frozen.source));
    PAGE.html(&Data { title: escape(title), source, ..data(explanation, selected) })
}

pub fn json(explanation: &Explanation) -> String {
    web::json(&Data { spans: &explanation.frozen.spans, ..data(explanation, None) })
}

/// With nothing on the source.
fn data<'a>(explanation: &'a Explanation, selected: Option<&Row>) -> Data<'a> {
    let Explanation { frozen, catalog, code, .. } = explanation;
    let (strings, sentences) = rows(explanation);
    let busiest =
        || catalog.rows.iter().filter(|it| !it.text.is_empty()).max_by_key(|it| it.uses());
    Data {
        title: String::new(),
        target: catalog.target.version(),
        selected: selected.or_else(busiest).map_or(0, |row| row.id),
        source: None,
        spans: &[],
        ir: page_listing(&frozen.ir),
        code: page_listing(code),
        strings,
        arrivals: frozen.arrivals.iter().copied().collect(),
        sentences,
        storage: hexadecimal(&catalog.storage),
        sections: file_parts(catalog).filter(|part| part.bytes > 0).collect(),
        figures: catalog.figures().map(Figure::cells),
    }
}

fn hexadecimal(bytes: &[u8]) -> String {
    let digits = bytes.iter().flat_map(|byte| [byte >> 4, byte & 15]);
    digits.filter_map(|digit| char::from_digit(digit.into(), 16)).collect()
}

/// The rows, and the sentences that they share.
fn rows(explanation: &Explanation) -> (Vec<PageRow>, Vec<String>) {
    let reasons = Reasons::new(explanation);
    let (mut rows, mut sentences) = (Vec::new(), IndexSet::new());
    for row in &explanation.catalog.rows {
        let fixed = [reasons.kind(row), reasons.tier(row), reasons.id(row), reasons::entry(row)];
        let mut why = Vec::new();
        for sentence in fixed.into_iter().chain(reasons.opcodes(row)) {
            let (index, _) = sentences.insert_full(sentence);
            why.push(index);
        }
        rows.push(PageRow {
            label: row.label(),
            kind: row.kind as u8,
            uses: row.uses(),
            bid: explanation.bid(row),
            hash: row.hash,
            span: row.span,
            why,
        });
    }
    (rows, sentences.into_iter().collect())
}

fn page_listing(listing: &Listing) -> PageListing<'_> {
    PageListing { is_complete: listing.is_complete, lines: &listing.lines }
}
