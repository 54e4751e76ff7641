//! A [`Catalog`] in; where the bytes of its file went out, with what each part holds.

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
        let (name, contents) = (section.name(), contents(section));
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

fn contents(section: Section) -> &'static str {
    use Section::*;
    match section {
        Header => "the version, and the size of each table",
        FunctionHeaders => "each function's name ID, place and size",
        StringKinds => "runs of Strings and of Identifiers",
        IdentifierHashes => "4 bytes for each identifier",
        SmallStrings => "each string's offset and length, in 4 bytes",
        OverflowStrings => "8 more bytes where 4 are too few",
        StringStorage => "the characters, packed",
        LiteralValues => "the constants in literals",
        ObjectKeys => "the keys of object literals",
        ObjectValues => "the constants in object literals",
        Shapes => "where each list of keys lies",
        BigInts => "where each BigInt lies",
        BigIntStorage => "the digits of BigInts",
        Regexes => "where each regex lies",
        RegexStorage => "compiled regexes",
        CommonJsModules => "each module's function",
        FunctionSources => "the string IDs that toString returns",
        FunctionBodies => "instructions and jump tables",
        FunctionInfo => "large headers and exception tables",
        DebugInfo => "lines and columns, if they are kept",
        Footer => "a SHA-1 hash of the rest",
    }
}
