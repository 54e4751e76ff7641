//! An [`Explanation`] in; text for a terminal out, on the whole program or on one string.
//! The text has a bounded length: past a few screens, each stage shows only its chief strings.

use std::cmp::Reverse;

use unicode_width::UnicodeWidthStr;

use super::catalog::{Figure, Row};
use super::explanation::Explanation;
use super::lines::{Line, Listing, Part};
use super::list::string_table;
use super::reasons::{self, Reasons, kind_name};
use super::text::{columns, counted, number, paragraph, section, table};
use super::{sections, storage};

/// A stage with more lines than this is summarised.
const MAX_LINES: usize = 80;
/// The strings that a summary is about, and the uses that are shown of one string.
const SHOWN: usize = 10;
const MAX_DRAWINGS: usize = 3;

const IR_HEADINGS: [&str; 3] = ["in", "instruction", "is_id_operand"];
const CODE_HEADINGS: [&str; 3] = ["at", "instruction", "bytes"];

pub fn stages(explanation: &Explanation) -> String {
    let Explanation { frozen, catalog, code, .. } = explanation;
    let mut chief: Vec<&Row> = catalog.rows.iter().collect();
    chief.sort_by_key(|row| Reverse(explanation.bid(row)));
    if chief.len() > MAX_LINES {
        chief.truncate(SHOWN);
    }
    let (source, source_note) = chosen_lines(&frozen.source, &chief);
    let (ir, ir_note) = chosen_lines(&frozen.ir, &chief);
    let (code, code_note) = chosen_lines(code, &chief);
    let about_ir = "Every string is a LiteralString, a handle with no ID yet. is_id_operand says \
                    whether it names a property there.";
    let about_code = "Each instruction takes the narrowest form that its string ID fits. The bytes \
                      of the ID are in brackets.";
    let build = if explanation.is_release {
        ", as a release build: optimised, with a source map"
    } else {
        ""
    };
    let title = format!("HBC {}{build}\n", catalog.target);
    let sections = [
        title,
        section("1. Source", [source_note, source_lines(&source, None)]),
        section("2. IR", [paragraph(about_ir), ir_note, noted_lines(IR_HEADINGS, &ir)]),
        section("3. Counts", counts(explanation, &chief)),
        section("4. Frozen table", frozen_table(explanation, &chief)),
        section(
            "5. Opcodes",
            [paragraph(about_code), code_note, noted_lines(CODE_HEADINGS, &code)],
        ),
        section("6. Packed storage", packed_storage(explanation)),
        section(
            "7. File",
            [sections::layout(catalog), columns("<><", catalog.figures().map(Figure::cells))],
        ),
    ];
    sections.join("\n")
}

pub fn follow(explanation: &Explanation, row: &Row) -> String {
    let Explanation { frozen, catalog, code, .. } = explanation;
    let reasons = Reasons::new(explanation);
    let [source, ir, code] = [&frozen.source, &frozen.ir, code]
        .map(|listing| listing.lines_with(row.id).take(SHOWN).collect::<Vec<_>>());
    let more = |lines: &[&Line]| {
        let shown = lines.iter().flat_map(|line| line.ids()).filter(|&id| id == row.id).count();
        match row.uses().saturating_sub(shown) {
            0 => Vec::new(),
            hidden => vec![format!("… and {}", counted(hidden, "more use"))],
        }
    };
    let source = match source_lines(&source, Some(row.id)) {
        none if none.is_empty() => {
            paragraph("The source does not spell it out: the compiler made it.")
        }
        lines => lines,
    };
    let why_id = [reasons.kind(row), reasons.tier(row), reasons.id(row)].map(|it| paragraph(&it));
    let why_opcodes = reasons.opcodes(row).flat_map(|it| paragraph(&it)).collect();
    let stored = paragraph(&format!("{} {}", reasons::entry(row), storage::sharing(catalog, row)));
    let sections = [
        format!("{} has ID {} in HBC {}\n", row.label(), row.id, catalog.target),
        section("1. Source", [source]),
        section("2. IR", [[noted_lines(IR_HEADINGS, &ir), more(&ir)].concat()]),
        section("3. Counts", [roles(explanation, row)]),
        section("4. Frozen table", [string_table(&[row])].into_iter().chain(why_id)),
        section(
            "5. Opcodes",
            [[noted_lines(CODE_HEADINGS, &code), more(&code)].concat(), why_opcodes],
        ),
        section("6. Packed storage", [stored, storage::around(catalog, row)]),
    ];
    sections.join("\n")
}

/// All the lines if they are few. Otherwise one for each chief string, and a note that says so.
fn chosen_lines<'a>(listing: &'a Listing, chief: &[&Row]) -> (Vec<&'a Line>, Vec<String>) {
    if listing.is_complete && listing.lines.len() <= MAX_LINES {
        return (listing.lines.iter().collect(), Vec::new());
    }
    let chief = &chief[..chief.len().min(SHOWN)];
    let mut lines: Vec<&Line> = Vec::new();
    for line in chief.iter().filter_map(|row| listing.lines_with(row.id).next()) {
        if !lines.iter().any(|&known| std::ptr::eq(known, line)) {
            lines.push(line);
        }
    }
    let note = format!("(In summary: the first use of the {} highest bidders.)", chief.len());
    (lines, vec![note])
}

fn joined(parts: &[Part]) -> String {
    parts.iter().map(Part::text).collect()
}

fn noted_lines(headings: [&str; 3], lines: &[&Line]) -> Vec<String> {
    let cells = |line: &&Line| [line.place.clone(), joined(&line.parts), joined(&line.note)];
    table("<<<", headings, lines.iter().map(cells))
}

fn source_lines(lines: &[&Line], underlined: Option<u32>) -> Vec<String> {
    let rows = lines.iter().flat_map(|line| {
        let underline = underlined.map(|id| {
            let stroke = |part: &Part| if part.id() == Some(id) { "^" } else { " " };
            let strokes = line.parts.iter().map(|part| stroke(part).repeat(part.text().width()));
            [String::new(), strokes.collect()]
        });
        [[line.place.clone(), joined(&line.parts)]].into_iter().chain(underline)
    });
    columns("><", rows)
}

fn counts(explanation: &Explanation, chief: &[&Row]) -> [Vec<String>; 2] {
    let about = "Each string bids the bytes that its uses would save with a short ID (below 256), \
                 and with a regular one (below 65,536).";
    let cells = |row: &&Row| {
        let bid = explanation.bid(row);
        [number(row.uses()), number(bid.short), number(bid.regular), row.label()]
    };
    let headings = ["uses", "short bid", "regular bid", "text"];
    let mut lines = table(">>><", headings, chief.iter().map(cells));
    let hidden = explanation.catalog.rows.len() - chief.len();
    if hidden > 0 {
        lines.push(format!("… and {}", counted(hidden, "lower bidder")));
    }
    [paragraph(about), lines]
}

fn roles(explanation: &Explanation, row: &Row) -> Vec<String> {
    let roles = explanation.frozen.roles[row.id as usize].iter().map(|role| {
        let bid = |each: u32| number(role.count * each as usize);
        let (short, regular) = (bid(role.usage.saved_if_short), bid(role.usage.saved_if_regular));
        [role.name.clone(), number(role.count), short, regular]
    });
    let bid = explanation.bid(row);
    let total = ["total".into(), number(row.uses()), number(bid.short), number(bid.regular)];
    let headings = ["used as", "uses", "bytes saved if short", "if regular"];
    table("<>>>", headings, roles.chain([total]))
}

fn frozen_table(explanation: &Explanation, chief: &[&Row]) -> [Vec<String>; 3] {
    let about = "The highest bidders get the narrowest IDs. Each tier is grouped by kind.";
    let mut rows = chief.to_vec();
    rows.sort_by_key(|row| row.id);
    let cells = |group: &&[Row]| {
        let (first, uses) = (&group[0], group.iter().map(Row::uses).sum::<usize>());
        let ids = format!("{} to {}", first.id, first.id as usize + group.len() - 1);
        [
            ids,
            first.tier().to_string(),
            kind_name(first.kind).into(),
            number(group.len()),
            number(uses),
        ]
    };
    let headings = ["IDs", "tier", "kind", "strings", "uses"];
    let groups = table("<<<>>", headings, Reasons::new(explanation).groups.iter().map(cells));
    let is_summary = rows.len() < explanation.catalog.rows.len();
    [paragraph(about), if is_summary { groups } else { Vec::new() }, string_table(&rows)]
}

fn packed_storage(explanation: &Explanation) -> Vec<Vec<String>> {
    let catalog = &explanation.catalog;
    let is_small = catalog.rows.len() <= MAX_LINES;
    let storage::Overview { drawings, is_whole } =
        storage::overview(catalog, if is_small { MAX_DRAWINGS } else { 1 });
    let about = format!(
        "Strings share characters where they can: {} are stored in {}.{}",
        counted(catalog.raw_bytes(), "byte"),
        number(catalog.storage.len()),
        if is_whole { "" } else { " Only the start of each encoding is drawn." }
    );
    [paragraph(&about)].into_iter().chain(drawings).collect()
}
