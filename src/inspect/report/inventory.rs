//! A bytecode file in; the size and the contents of each of its functions and strings out.
//! Everything is checked here, so a report on an inventory cannot meet a damaged file.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::{
    digest::{self, Addresses},
    ledger::Ledger,
};
use crate::{
    BytecodeError,
    backend::matching::{Sketch, hash, reachable},
    hbc::{BytecodeFile, Field, List, Literal, Section, StoredFunction, StoredString, Value},
};

type Result<T> = std::result::Result<T, BytecodeError>;

/// What a bytecode file holds, whether minihbc or `hermesc` wrote it.
///
/// ```
/// use minihbc::{Inventory, Options};
///
/// let old = minihbc::compile(b"print('one')", &Options::default())?.bytecode;
/// let new = minihbc::compile(b"print('two')", &Options::default())?.bytecode;
/// let (old, new) = (Inventory::read(&old)?, Inventory::read(&new)?);
/// assert!(old.diff(&new).to_string().contains("+ \"two\""));
/// assert!(new.sizes(10, None)?.to_string().contains("function bodies"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Inventory<'a> {
    pub(super) file: BytecodeFile<'a>,
    /// By ID.
    pub(super) strings: Vec<StringFacts<'a>>,
    /// By ID.
    pub(super) functions: Vec<FunctionFacts>,
    pub(super) sketches: Vec<Sketch>,
    /// The name and the bytes of each section. They add up to the file.
    pub(super) sections: Vec<(&'static str, usize)>,
}

pub(super) struct StringFacts<'a> {
    pub stored: StoredString<'a>,
    /// Of its text.
    pub digest: u64,
    /// An update build keeps strings that are not.
    pub is_used: bool,
}

pub(super) struct FunctionFacts {
    pub name: u32,
    pub digest: u64,
    /// Of its instructions alone.
    pub code_bytes: usize,
    /// With its headers, jump tables and exception table.
    pub bytes: usize,
    /// Those, and its strings and literals, without what an earlier function has too.
    pub share: usize,
    /// An update build fills gaps with functions that are not.
    pub is_used: bool,
}

impl<'a> Inventory<'a> {
    /// Reads and checks a whole file.
    pub fn read(bytes: &'a [u8]) -> Result<Self> {
        let mut reader = Reader::new(BytecodeFile::parse(bytes)?)?;
        let (mut bodies, mut functions, mut sketches) = (FxHashMap::default(), vec![], vec![]);
        for id in 0..reader.file.count(Section::FunctionHeaders) {
            let function = reader.file.function(id)?;
            let body = match bodies.entry((function.header[Field::Offset], function.code.len())) {
                Entry::Occupied(entry) => entry.into_mut(),
                Entry::Vacant(entry) => entry.insert(reader.read_body(&function)?),
            };
            let (facts, sketch) = reader.read_function(&function, body)?;
            functions.push(facts);
            sketches.push(sketch);
        }
        for (_, source) in reader.file.clone().function_sources() {
            reader.use_string(source)?;
        }
        reachable(&sketches).into_iter().for_each(|id| functions[id as usize].is_used = true);
        let sections = reader.sections();
        Ok(Self { file: reader.file, strings: reader.strings, functions, sketches, sections })
    }

    pub(super) fn text(&self, string: u32) -> String {
        let units: Vec<_> = self.strings[string as usize].stored.code_units().collect();
        String::from_utf16_lossy(&units)
    }
}

struct Body {
    digest: u64,
    /// With its jump tables.
    bytes: usize,
    sketch: Sketch,
    addresses: Addresses,
}

pub(super) struct Reader<'a> {
    pub file: BytecodeFile<'a>,
    strings: Vec<StringFacts<'a>>,
    /// The digest of each that was used.
    lists: FxHashMap<List, u64>,
    ledger: Ledger<'a>,
    /// Of the function being read.
    share: usize,
    body_bytes: usize,
    info_bytes: usize,
}

impl<'a> Reader<'a> {
    fn new(file: BytecodeFile<'a>) -> Result<Self> {
        let mut ledger = Ledger::new(&file);
        let read = |id| {
            let stored = file.string(id)?;
            ledger.budget.spend(stored.bytes.len())?;
            let digest = hash((stored.bytes, stored.entry.length));
            Ok(StringFacts { stored, digest, is_used: false })
        };
        let strings = (0..file.count(Section::SmallStrings)).map(read).collect::<Result<_>>()?;
        let lists = FxHashMap::default();
        Ok(Self { file, strings, lists, ledger, share: 0, body_bytes: 0, info_bytes: 0 })
    }

    fn read_body(&mut self, function: &StoredFunction<'a>) -> Result<Body> {
        let instructions = self.file.instructions(function).collect::<Result<Vec<_>>>()?;
        let addresses = Addresses::of(&instructions);
        let mut body = Body { digest: 0, bytes: 0, sketch: Sketch::default(), addresses };
        for part in instructions.iter().map(|it| it.jump_table).chain([function.code]) {
            let counted = self.ledger.count(part)?;
            body.bytes += part.len();
            self.body_bytes += counted;
            self.share += counted;
        }
        for instruction in &instructions {
            body.digest = hash((body.digest, self.digest(instruction, &body.addresses)?));
            let cases = instruction.cases().map(|(case, _)| case);
            for operand in instruction.operands().chain(cases) {
                match operand {
                    Value::String(id) => body.sketch.add_string(self.use_string(id)?),
                    Value::Function(id) => _ = body.sketch.closures.insert(id),
                    _ => {}
                }
            }
        }
        Ok(body)
    }

    fn read_function(
        &mut self,
        function: &StoredFunction<'a>,
        body: &Body,
    ) -> Result<(FunctionFacts, Sketch)> {
        let name = function.header[Field::Name];
        let (name_digest, mut sketch) = (self.use_string(name)?, body.sketch.clone());
        sketch.sign(name_digest, function.header[Field::ParamCount]);
        // A report may spell out each function's name.
        let name_bytes = self.strings[name as usize].stored.bytes.len();
        self.ledger.budget.spend(name_bytes + sketch.closures.len() * size_of::<u64>())?;
        let (header, info) =
            (self.entry_size(Section::FunctionHeaders), self.ledger.count(function.info)?);
        self.info_bytes += info;
        let facts = FunctionFacts {
            name,
            digest: digest::with_header(
                hash((body.digest, name_digest)),
                function,
                &body.addresses,
            ),
            code_bytes: function.code.len(),
            bytes: header + function.info.len() + body.bytes,
            share: header + info + std::mem::take(&mut self.share),
            is_used: false,
        };
        Ok((facts, sketch))
    }

    /// This and the next two count bytes towards the current function, and return their digest.
    pub fn use_string(&mut self, id: u32) -> Result<u64> {
        let string = self.strings.get_mut(id as usize);
        let string = string.ok_or_else(|| BytecodeError::out_of_bounds("string", id))?;
        let (stored, digest) = (string.stored, string.digest);
        if !std::mem::replace(&mut string.is_used, true) {
            let hashes = usize::from(stored.entry.is_identifier);
            self.share += self.ledger.count(stored.bytes)?
                + self.entry_size(Section::SmallStrings)
                + hashes * self.entry_size(Section::IdentifierHashes);
        }
        Ok(digest)
    }

    pub fn use_bytes(&mut self, bytes: &'a [u8]) -> Result<u64> {
        self.share += self.ledger.count(bytes)?;
        Ok(hash(bytes))
    }

    pub fn use_list(&mut self, list: List) -> Result<u64> {
        if let Some(&digest) = self.lists.get(&list) {
            return Ok(digest);
        }
        self.ledger.budget.spend(list.count as usize)?;
        self.use_bytes(self.file.literals(list).bytes()?)?;
        let mut digest = 0;
        for literal in self.file.literals(list) {
            let literal = literal?;
            let payload = match literal {
                Literal::Null | Literal::Undefined => 0,
                Literal::Bool(value) => value.into(),
                Literal::Number(number) => number.to_bits(),
                Literal::String(id) => self.use_string(id)?,
            };
            digest = hash((digest, std::mem::discriminant(&literal), payload));
        }
        self.lists.insert(list, digest);
        Ok(digest)
    }

    fn entry_size(&self, section: Section) -> usize {
        section.entry_size(self.file.target.family())
    }

    fn sections(&self) -> Vec<(&'static str, usize)> {
        let size = |(section, range): (Section, std::ops::Range<usize>)| match section {
            Section::FunctionBodies => (section.name(), self.body_bytes),
            Section::FunctionInfo => (section.name(), self.info_bytes),
            _ => (section.name(), range.len()),
        };
        let mut sections: Vec<_> = self.file.sections().map(size).collect();
        let total = sections.iter().map(|(_, bytes)| bytes).sum();
        sections.push(("padding", self.file.bytes.len().saturating_sub(total)));
        sections
    }
}
