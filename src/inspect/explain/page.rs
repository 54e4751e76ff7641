//! An [`Explanation`] in; one self-contained web page out. `page/page.js` draws it from JSON.
//! The user's text reaches the page only inside that JSON, where no `<` is left to end the script.

use indexmap::IndexSet;
use serde::{Serialize, Serializer};

use super::catalog::{Figure, Row};
use super::explanation::Explanation;
use super::lines::{Line, Listing};
use super::reasons::{self, Reasons};
use super::sections::{FilePart, file_parts};
use super::text::escape;
use crate::strings::StorageSpan;

const HTML: &str = include_str!("page/page.html");
const STYLE: &str = include_str!("page/page.css");
const SCRIPT: &str = include_str!("page/page.js");

/// `Data` in `page.js`, which describes the fields.
#[derive(Serialize)]
struct Data<'a> {
    title: String,
    target: u32,
    selected: u32,
    strings: Vec<PageRow>,
    sentences: Vec<String>,
    source: PageListing<'a>,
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
    bid: u32,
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
        (label, kind, uses, bid, hash, offset, length, is_utf16, why).serialize(serializer)
    }
}

/// Likewise.
impl Serialize for Line {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        (&self.place, &self.parts, &self.note).serialize(serializer)
    }
}

#[derive(Serialize)]
struct PageListing<'a> {
    is_complete: bool,
    lines: &'a [Line],
}

pub fn html(explanation: &Explanation, title: &str, selected: Option<&Row>) -> String {
    let Explanation { frozen, catalog, code } = explanation;
    let (strings, sentences) = rows(explanation);
    let busiest =
        || catalog.rows.iter().filter(|it| !it.text.is_empty()).max_by_key(|it| it.uses());
    let data = Data {
        title: escape(title),
        target: catalog.target.version(),
        selected: selected.or_else(busiest).map_or(0, |row| row.id),
        source: page_listing(&frozen.source),
        ir: page_listing(&frozen.ir),
        code: page_listing(code),
        strings,
        sentences,
        storage: catalog.storage.iter().map(|byte| format!("{byte:02x}")).collect(),
        sections: file_parts(catalog).filter(|part| part.bytes > 0).collect(),
        figures: catalog.figures().map(Figure::cells),
    };
    let json = serde_json::to_string(&data).expect("the data has no map, so it cannot fail");
    // The data goes in last, so that nothing in it is taken for a placeholder.
    let page = HTML.replace("/* page.css */", STYLE).replace("/* page.js */", SCRIPT);
    page.replace("/* data */", &json.replace('<', "\\u003c"))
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
            bid: explanation.bid(row).short,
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
