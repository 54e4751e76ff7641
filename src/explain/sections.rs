//! A [`Catalog`] in; where the bytes of its file went out, under the names that the views use.
//! The names are in the JSON of `minihbc strings`, so they must not change.

use super::catalog::Catalog;
use super::text::{number, percent, table};
use crate::hbc::Section;

#[derive(serde::Serialize)]
pub struct FilePart {
    pub name: &'static str,
    pub bytes: usize,
    pub contents: &'static str,
    pub is_of_strings: bool,
}

/// The sections in order, then the padding between them. Together they are the whole file.
pub fn file_parts(catalog: &Catalog) -> impl Iterator<Item = FilePart> {
    use Section::*;
    let sections = catalog.sections.iter().map(|&(section, bytes)| {
        let (name, contents) = describe(section);
        let is_of_strings = matches!(
            section,
            StringKinds | IdentifierHashes | SmallStrings | OverflowStrings | StringStorage
        );
        FilePart { name, bytes, contents, is_of_strings }
    });
    let bytes = catalog.file_bytes - catalog.sections.iter().map(|(_, bytes)| bytes).sum::<usize>();
    let contents = "aligns each section to 4 bytes";
    sections.chain([FilePart { name: "padding", bytes, contents, is_of_strings: false }])
}

/// The parts that are not empty, as lines.
pub fn layout(catalog: &Catalog) -> Vec<String> {
    let row = |name: &str, bytes, contents: &str| {
        [name.into(), number(bytes), percent(bytes, catalog.file_bytes), contents.into()]
    };
    let parts = file_parts(catalog).filter(|part| part.bytes > 0);
    let rows = parts.map(|part| row(part.name, part.bytes, part.contents));
    let total = row("total", catalog.file_bytes, "");
    table("<>><", ["section", "bytes", "share", "holds"], rows.chain([total]))
}

fn describe(section: Section) -> (&'static str, &'static str) {
    use Section::*;
    match section {
        Header => ("header", "the version, and the size of each table"),
        FunctionHeaders => ("function_headers", "each function's name ID, place and size"),
        StringKinds => ("string_kinds", "runs of Strings and of Identifiers"),
        IdentifierHashes => ("identifier_hashes", "4 bytes for each identifier"),
        SmallStrings => ("string_entries", "each string's offset and length, in 4 bytes"),
        OverflowStrings => ("string_overflow", "8 more bytes where 4 are too few"),
        StringStorage => ("string_storage", "the characters, packed"),
        LiteralValues => ("literal_values", "the constants in literals"),
        ObjectKeys => ("object_keys", "the keys of object literals"),
        ObjectValues => ("object_values", "the constants in object literals"),
        Shapes => ("shapes", "where each list of keys lies"),
        BigInts => ("bigint_entries", "where each BigInt lies"),
        BigIntStorage => ("bigint_storage", "the digits of BigInts"),
        Regexes => ("regex_entries", "where each regex lies"),
        RegexStorage => ("regex_storage", "compiled regexes"),
        CommonJsModules => ("commonjs_modules", "each module's function"),
        FunctionSources => ("function_sources", "the string IDs that toString returns"),
        FunctionBodies => ("function_bodies", "instructions and jump tables"),
        FunctionInfo => ("function_info", "large headers and exception tables"),
        DebugInfo => ("debug_info", "lines and columns, if they are kept"),
        Footer => ("footer", "a SHA-1 hash of the rest"),
    }
}
