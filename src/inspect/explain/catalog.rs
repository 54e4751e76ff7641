//! A bytecode file from any compiler in; its strings out, each with its uses counted.
//! Everything here is read from the bytes, so minihbc and `hermesc` are measured alike.

use super::text::{label, number, percent};
use crate::Target;
use crate::hbc::{Contents, Field, Opcode, Reference, Section, StringEntry};
use crate::strings::{StorageSpan, StringId, StringKind, Tier, predefined::is_predefined, wtf8};

pub struct Catalog {
    pub target: Target,
    /// By ID.
    pub rows: Vec<Row>,
    pub storage: Vec<u8>,
    /// With the bytes of each, in the order of the file.
    pub sections: Vec<(Section, usize)>,
    pub file_bytes: usize,
    functions: usize,
}

pub struct Row {
    pub id: u32,
    /// WTF-8.
    pub text: Vec<u8>,
    pub kind: StringKind,
    /// Only identifiers have one.
    pub hash: Option<u32>,
    pub span: StorageSpan,
    /// With the number of uses at each.
    pub places: Vec<(Place, usize)>,
}

/// Where a file can hold a string ID.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    Operand { opcode: Opcode, bytes: usize },
    LiteralKey,
    LiteralValue,
    SwitchCase,
    FunctionName { has_large_header: bool },
    FunctionSource,
}

/// One measure of how well the strings were numbered and packed.
pub struct Figure {
    name: String,
    value: String,
    part: usize,
    whole: usize,
}

impl Figure {
    pub fn cells(self) -> [String; 3] {
        [self.name, self.value, format!("{} of {}", number(self.part), number(self.whole))]
    }
}

impl Row {
    pub fn tier(&self) -> Tier {
        Tier::of(StringId(self.id))
    }

    pub fn uses(&self) -> usize {
        self.places.iter().map(|(_, count)| count).sum()
    }

    pub fn label(&self) -> String {
        label(&self.text)
    }

    pub fn encoding(&self) -> &'static str {
        if self.span.is_utf16 { "utf16" } else { "ascii" }
    }
}

impl Catalog {
    pub fn new(contents: &Contents) -> Self {
        let file = &contents.file;
        let mut catalog = Self {
            target: file.target,
            rows: rows(contents),
            storage: file.section(Section::StringStorage).to_vec(),
            sections: file.sections().map(|(section, range)| (section, range.len())).collect(),
            file_bytes: file.bytes.len(),
            functions: contents.functions.len(),
        };
        for id in 0..contents.functions.len() as u32 {
            catalog.count_function(contents, id);
        }
        for source in file.function_sources() {
            catalog.count(source.string, Place::FunctionSource);
        }
        catalog
    }

    pub fn figures(&self) -> [Figure; 3] {
        use Opcode::*;
        let uses_in = |opcodes: &[Opcode]| {
            self.uses_at(
                |at| matches!(at, Place::Operand { opcode, .. } if opcodes.contains(&opcode)),
            )
        };
        let short = uses_in(&[GetByIdShort, PutNewOwnByIdShort]);
        let wide = uses_in(&[GetById, GetByIdLong, PutNewOwnById, PutNewOwnByIdLong]);
        let large = self.uses_at(|at| at == Place::FunctionName { has_large_header: true });
        let (packed, raw) = (self.storage.len(), self.raw_bytes());
        let ratio = format!("{:.3}", packed as f64 / raw.max(1) as f64);
        let figure =
            |name: &str, value, part, whole| Figure { name: name.into(), value, part, whole };
        let share = |name, part, whole| figure(name, percent(part, whole), part, whole);
        let has_put = PutNewOwnById.exists_in(self.target);
        let opcodes = if has_put { "GetById and PutNewOwnById" } else { "GetById" };
        [
            figure("Packed bytes over raw bytes", ratio, packed, raw),
            share(&format!("{opcodes} in the short form"), short, short + wide),
            share("Function headers that overflow", large, self.functions),
        ]
    }

    /// What the strings would take if they shared nothing.
    pub fn raw_bytes(&self) -> usize {
        self.rows.iter().map(|row| row.span.byte_length() as usize).sum()
    }

    fn uses_at(&self, is_counted: impl Fn(Place) -> bool) -> usize {
        let places = self.rows.iter().flat_map(|row| &row.places);
        places.filter(|(place, _)| is_counted(*place)).map(|(_, count)| count).sum()
    }

    fn count_function(&mut self, contents: &Contents, id: u32) {
        let function = &contents.functions[id as usize];
        let name = Place::FunctionName { has_large_header: function.is_overflowed };
        self.count(function.header[Field::Name], name);
        for &reference in &contents.body(id).references {
            match reference {
                Reference::String { id, opcode, bytes } => {
                    self.count(id, Place::Operand { opcode, bytes: bytes.into() });
                }
                Reference::Case(id) => self.count(id, Place::SwitchCase),
                Reference::List(list) => {
                    let are_keys = list.buffer == Section::ObjectKeys;
                    let place = if are_keys { Place::LiteralKey } else { Place::LiteralValue };
                    for id in contents.strings_in(list) {
                        self.count(id, place);
                    }
                }
                Reference::Function(_) => {}
            }
        }
    }

    fn count(&mut self, id: u32, place: Place) {
        let places = &mut self.rows[id as usize].places;
        match places.iter_mut().find(|(known, _)| *known == place) {
            Some((_, count)) => *count += 1,
            None => places.push((place, 1)),
        }
    }
}

/// With no uses counted yet.
fn rows(contents: &Contents) -> Vec<Row> {
    let mut hashes = contents.file.identifier_hashes();
    let mut rows = Vec::with_capacity(contents.strings.len());
    for (id, string) in (0..).zip(&contents.strings) {
        let StringEntry { offset, length, is_utf16, is_identifier } = string.entry;
        let text = wtf8::from_code_units(string.code_units());
        let kind = match is_identifier {
            false => StringKind::String,
            true if is_predefined(&text) => StringKind::Predefined,
            true => StringKind::Identifier,
        };
        let hash = if is_identifier { hashes.next() } else { None };
        let span = StorageSpan { offset, length, is_utf16 };
        rows.push(Row { id, text, kind, hash, span, places: Vec::new() });
    }
    rows
}
