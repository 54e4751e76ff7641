//! An [`Explanation`] in; one self-contained web page out. `page/page.js` draws it from JSON.
//! The user's text reaches the page only inside that JSON, where no `<` is left to end the script.

use indexmap::IndexSet;
use serde::Serialize;

use super::catalog::Row;
use super::explanation::Explanation;
use super::lines::{Listing, Part};
use super::reasons::{self, Reasons};
use super::sections::{FilePart, file_parts};
use super::text::escape;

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

/// A tuple, since a bundle has tens of thousands.
#[derive(Serialize)]
struct PageRow(String, u8, usize, u32, Option<u32>, u32, u32, bool, Vec<usize>);

#[derive(Serialize)]
struct PageListing<'a> {
    is_complete: bool,
    lines: Vec<(&'a str, &'a [Part], &'a [Part])>,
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
        figures: catalog.figures(),
    };
    let json = serde_json::to_string(&data).expect("the data has no map, so it cannot fail");
    // The data goes in last, so that nothing in it is taken for a placeholder.
    let page = HTML.replace("/* page.css */", STYLE).replace("/* page.js */", SCRIPT);
    page.replace("/* data */", &json.replace('<', "\\u003c"))
}

/// The rows, and the sentences that they share.
fn rows(explanation: &Explanation) -> (Vec<PageRow>, Vec<String>) {
    let (reasons, mut sentences) = (Reasons::new(explanation), IndexSet::new());
    let page_row = |row: &Row| {
        let fixed = [reasons.kind(row), reasons.tier(row), reasons.id(row), reasons::entry(row)];
        let why = fixed.into_iter().chain(reasons.opcodes(row));
        let why = why.map(|sentence| sentences.insert_full(sentence).0).collect();
        let (bid, span) = (explanation.bid(row).short, row.span);
        let (label, kind, uses) = (row.label(), row.kind as u8, row.uses());
        PageRow(label, kind, uses, bid, row.hash, span.offset, span.length, span.is_utf16, why)
    };
    let rows = explanation.catalog.rows.iter().map(page_row).collect();
    (rows, sentences.into_iter().collect())
}

fn page_listing(listing: &Listing) -> PageListing<'_> {
    let lines = listing.lines.iter().map(|line| (&*line.place, &*line.parts, &*line.note));
    PageListing { is_complete: listing.is_complete, lines: lines.collect() }
}
