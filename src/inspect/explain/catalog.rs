//! A bytecode file from any compiler in; its strings out, each with its uses counted.
//! Everything here is read from the bytes, so minihbc and `hermesc` are measured alike.

use super::file_uses::{self, Place};
use super::text::{label, number, percent};
use crate::hbc::{BytecodeError, BytecodeFile, Field, Opcode, Section};
use crate::strings::{StorageSpan, StringId, StringKind, Tier, predefined::is_predefined, wtf8};
use crate::{Target, hbc::Budget};

type Result<T> = std::result::Result<T, BytecodeError>;

pub struct Catalog {
    pub target: Target,
    /// By ID.
    pub rows: Vec<Row>,
    pub storage: Vec<u8>,
    /// With the bytes of each, in the order of the file.
    pub sections: Vec<(Section, usize)>,
    pub file_bytes: usize,
    functions: usize,
    budget: Budget,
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
    pub fn read(bytes: &[u8]) -> Result<Self> {
        let file = BytecodeFile::parse(bytes)?;
        let mut catalog = Self {
            target: file.target,
            rows: Vec::new(),
            storage: file.section(Section::StringStorage).to_vec(),
            sections: file.sections().map(|(section, range)| (section, range.len())).collect(),
            file_bytes: bytes.len(),
            functions: file.count(Section::FunctionHeaders) as usize,
            budget: Budget::new(&file),
        };
        catalog.read_rows(&file)?;
        for id in 0..file.count(Section::FunctionHeaders) {
            catalog.count_function(&file, id)?;
        }
        for (_, source) in file.function_sources() {
            catalog.count(source, Place::FunctionSource)?;
        }
        Ok(catalog)
    }

    /// How well the strings were numbered and packed: a name, a figure and what it is made of.
    pub fn figures(&self) -> [[String; 3]; 3] {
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
        let figure = |name: &str, value, part, whole| {
            [name.to_owned(), value, format!("{} of {}", number(part), number(whole))]
        };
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

    fn read_rows(&mut self, file: &BytecodeFile) -> Result<()> {
        let mut hashes = file.identifier_hashes();
        for id in 0..file.count(Section::SmallStrings) {
            let string = file.string(id)?;
            self.budget.spend(string.bytes.len())?;
            let (entry, text) = (string.entry, wtf8::from_code_units(string.code_units()));
            let kind = match entry.is_identifier {
                false => StringKind::String,
                true if is_predefined(&text) => StringKind::Predefined,
                true => StringKind::Identifier,
            };
            let hash = if entry.is_identifier { hashes.next() } else { None };
            let span = StorageSpan {
                offset: entry.offset,
                length: entry.length,
                is_utf16: entry.is_utf16,
            };
            self.rows.push(Row { id, text, kind, hash, span, places: Vec::new() });
        }
        Ok(())
    }

    fn count_function(&mut self, file: &BytecodeFile, id: u32) -> Result<()> {
        let function = file.function(id)?;
        let name = Place::FunctionName { has_large_header: function.is_overflowed };
        self.count(function.header[Field::Name], name)?;
        let mut uses = Vec::new();
        for instruction in file.instructions(&function) {
            let instruction = instruction?;
            uses.extend(file_uses::operands(&instruction));
            let entries =
                file_uses::for_each_in_tables(file, &instruction, |id, at| uses.push((id, at)))?;
            self.budget.spend(1 + entries)?;
            uses.drain(..).try_for_each(|(id, place)| self.count(id, place))?;
        }
        Ok(())
    }

    fn count(&mut self, id: u32, place: Place) -> Result<()> {
        let row = self.rows.get_mut(id as usize);
        let row = row.ok_or_else(|| BytecodeError::out_of_bounds("string", id))?;
        match row.places.iter_mut().find(|(known, _)| *known == place) {
            Some((_, count)) => *count += 1,
            None => row.places.push((place, 1)),
        }
        Ok(())
    }
}
