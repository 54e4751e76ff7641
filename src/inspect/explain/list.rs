//! A bytecode file in; its string table and its sections out, as text or as JSON.

use memchr::memmem::Finder;

use super::catalog::{Catalog, Figure, Row};
use super::sections::{file_parts, layout};
use super::text::{columns, counted, escape_units, label, number, section, table};
use crate::hbc::{BytecodeError, Contents};
use crate::strings::wtf8;

/// What [`list_strings`] prints. Start from `ListOptions::default()` and set fields.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ListOptions {
    /// List only the strings that contain this text.
    pub find: Option<String>,
    /// Print JSON, whose fields are stable, and not text for people, whose layout may change.
    pub json: bool,
}

/// Lists the strings of a bytecode file and the size of each section, whether minihbc or
/// `hermesc` wrote it.
///
/// ```
/// let output = minihbc::compile(b"Object.foo = 'bar'", &Default::default())?;
/// let mut options = minihbc::ListOptions::default();
/// options.json = true;
/// let json = minihbc::list_strings(&output.bytecode, &options)?;
/// assert!(json.contains(r#""text": "foo", "kind": "identifier""#));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn list_strings(bytecode: &[u8], options: &ListOptions) -> Result<String, BytecodeError> {
    let catalog = Catalog::new(&Contents::read(bytecode)?);
    let finder = Finder::new(options.find.as_deref().unwrap_or_default());
    let rows: Vec<_> = catalog.rows.iter().filter(|row| finder.find(&row.text).is_some()).collect();
    if options.json {
        return Ok(json(&catalog, &rows));
    }
    let all = counted(catalog.rows.len(), "string");
    let title = match &options.find {
        Some(text) => format!("{} of {all} with {}", number(rows.len()), label(text.as_bytes())),
        None => all,
    };
    let sections = [
        section(&format!("HBC {}, {title}", catalog.target), [string_table(&rows)]),
        section("Sections", [layout(&catalog)]),
        section("Figures", [columns("<><", catalog.figures().map(Figure::cells))]),
    ];
    Ok(sections.join("\n"))
}

pub fn string_table(rows: &[&Row]) -> Vec<String> {
    let cells = |row: &&Row| {
        [
            row.id.to_string(),
            row.kind.to_string(),
            row.tier().to_string(),
            row.uses().to_string(),
            row.hash.map_or("-".into(), |hash| format!("{hash:08x}")),
            row.span.offset.to_string(),
            row.span.length.to_string(),
            row.encoding().into(),
            row.label(),
        ]
    };
    let headings = ["ID", "kind", "tier", "uses", "hash", "offset", "length", "encoding", "text"];
    table("><<><>><<", headings, rows.iter().map(cells))
}

/// Written by hand because `serde_json` cannot spell a lone surrogate. One string goes on each line.
fn json(catalog: &Catalog, rows: &[&Row]) -> String {
    let array = |objects: Vec<String>| {
        let lines: Vec<_> = objects.iter().map(|fields| format!("\n    {{{fields}}}")).collect();
        format!("[{}\n  ]", lines.join(","))
    };
    let strings = array(rows.iter().map(|row| json_fields(row)).collect());
    let parts =
        file_parts(catalog).map(|it| format!(r#""name": "{}", "bytes": {}"#, it.name, it.bytes));
    let (target, sections) = (catalog.target, array(parts.collect()));
    format!(
        "{{\n  \"target\": {target},\n  \"strings\": {strings},\n  \"sections\": {sections}\n}}\n"
    )
}

fn json_fields(row: &Row) -> String {
    let fields = [
        ("id", row.id.to_string()),
        ("text", json_string(&row.text)),
        ("kind", format!("\"{}\"", row.kind)),
        ("tier", format!("\"{}\"", row.tier())),
        ("uses", row.uses().to_string()),
        ("hash", row.hash.map_or("null".into(), |hash| hash.to_string())),
        ("offset", row.span.offset.to_string()),
        ("length", row.span.length.to_string()),
        ("encoding", format!("\"{}\"", row.encoding())),
    ];
    fields.map(|(name, value)| format!("\"{name}\": {value}")).join(", ")
}

/// JSON is read in terminals too, so all that they would obey or hide is escaped.
fn json_string(text: &[u8]) -> String {
    let mut json = String::from('"');
    for unit in wtf8::code_units(text) {
        match char::from_u32(unit.into()) {
            Some(special @ ('"' | '\\' | '\n' | '\r' | '\t')) => {
                json.extend(special.escape_default())
            }
            Some(printable @ ' '..='~') => json.push(printable),
            Some(other) if !escape_units(&[unit]).starts_with('\\') => json.push(other),
            _ => json += &format!("\\u{unit:04x}"),
        }
    }
    json + "\""
}
