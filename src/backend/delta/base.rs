//! The bytes of an earlier file in; what an update build needs to know of it out.
//! All checking happens here, so the later steps cannot fail on a damaged base.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use crate::{
    BytecodeError, Error, Options,
    backend::matching::Sketch,
    hbc::{BlobTable, Budget, BytecodeFile, Field, List, Section, Shapes, StoredFunction, Value},
    strings::{BaseStrings, StorageSpan, StringLiteralTable, Tier},
};

pub struct Base<'a> {
    pub file: BytecodeFile<'a>,
    pub strings: BaseStrings,
    pub(super) regexes: BlobTable,
    pub(super) bigints: BlobTable,
    pub(super) shapes: Shapes,
    /// By function ID.
    pub(super) sketches: Vec<Sketch>,
    /// For each function, the first one with the same body.
    first_with_body: Vec<u32>,
    /// The literals of those first functions.
    lists_by_site: FxHashMap<(u32, Site), List>,
    /// The bytes of every list that is used.
    pub(super) lists: FxHashMap<List, &'a [u8]>,
}

/// Tells the literals of one function apart in a way that survives most edits. In
/// `__d(function () {…}, 7, [3, 4])`, the array is the first after its module's closure.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Site {
    /// The function of the last new closure before it, or 0.
    pub after: u32,
    /// The lists since that closure.
    pub nth: u32,
}

impl Site {
    pub fn after(function: u32) -> Self {
        Self { after: function, nth: 0 }
    }

    /// Returns this site, and becomes the next.
    pub fn advance(&mut self) -> Self {
        self.nth += 1;
        Self { nth: self.nth - 1, ..*self }
    }
}

impl<'a> Base<'a> {
    pub fn of(options: &'a Options) -> Result<Option<Self>, Error> {
        let Some(bytes) = &options.base else { return Ok(None) };
        let file = BytecodeFile::parse(bytes).map_err(Error::Base)?;
        if file.target != options.target {
            return Err(Error::BaseTarget { base: file.target, target: options.target });
        }
        Self::read(file).map(Some).map_err(Error::Base)
    }

    /// The list that a function of the base has at this site.
    pub(super) fn list_at(&self, function: usize, site: Site) -> Option<List> {
        self.lists_by_site.get(&(*self.first_with_body.get(function)?, site)).copied()
    }

    /// The bytes that `table` spends on strings which only the base uses, and on keeping their IDs.
    pub fn dead_string_bytes(&self, table: &StringLiteralTable) -> usize {
        let size = |section: Section| section.entry_size(self.file.target.family());
        let dead = table.entries().filter(|entry| entry.uses == 0);
        let hashes = dead.clone().filter(|entry| entry.kind.is_identifier()).count();
        table.unused_base_bytes()
            + dead.count() * size(Section::SmallStrings)
            + hashes * size(Section::IdentifierHashes)
            + lost_short_savings(table)
    }

    fn read(file: BytecodeFile<'a>) -> Result<Self, BytecodeError> {
        let mut budget = Budget::new(&file);
        let mut base = Self {
            strings: read_strings(&file, &mut budget)?,
            regexes: read_blobs(file.count(Section::Regexes), |id| file.regex(id), &mut budget)?,
            bigints: read_blobs(file.count(Section::BigInts), |id| file.bigint(id), &mut budget)?,
            shapes: Shapes::default(),
            sketches: Vec::new(),
            first_with_body: Vec::new(),
            lists_by_site: FxHashMap::default(),
            lists: FxHashMap::default(),
            file,
        };
        for index in 0..base.file.count(Section::Shapes) {
            base.shapes.push(base.file.shape(index)?);
        }
        base.read_functions(&mut budget)?;
        Ok(base)
    }

    fn read_functions(&mut self, budget: &mut Budget) -> Result<(), BytecodeError> {
        let mut bodies = FxHashMap::default();
        for id in 0..self.file.count(Section::FunctionHeaders) {
            let function = self.file.function(id)?;
            let header = function.header;
            let first = *bodies.entry((header[Field::Offset], header[Field::Size])).or_insert(id);
            let mut sketch = match self.sketches.get(first as usize) {
                Some(same_body) => same_body.clone(),
                None => self.read_body(id, &function, budget)?,
            };
            budget.spend(sketch.closures.len() * size_of::<u64>())?;
            sketch.sign(header[Field::Name].into(), header[Field::ParamCount]);
            self.sketches.push(sketch);
            self.first_with_body.push(first);
        }
        Ok(())
    }

    fn read_body(
        &mut self,
        id: u32,
        function: &StoredFunction<'a>,
        budget: &mut Budget,
    ) -> Result<Sketch, BytecodeError> {
        budget.spend(function.code.len() * size_of::<u64>())?;
        let (mut sketch, mut site) = (Sketch::default(), Site::default());
        for instruction in self.file.instructions(function) {
            let instruction = instruction?;
            budget.spend(instruction.jump_table.len())?;
            let cases = instruction.cases().map(|(case, _)| case);
            for operand in instruction.operands().chain(cases) {
                match operand {
                    Value::String(string) => sketch.add_string(string.into()),
                    Value::Function(made) if sketch.closures.insert(made) => {
                        site = Site::after(made)
                    }
                    _ => {}
                }
            }
            for list in self.file.lists(&instruction)? {
                self.lists_by_site.insert((id, site.advance()), list);
                if let Entry::Vacant(entry) = self.lists.entry(list) {
                    budget.spend(list.count as usize)?;
                    entry.insert(self.file.literals(list).bytes()?);
                }
            }
        }
        Ok(sketch)
    }
}

/// What a fresh build would save by giving the short IDs to other strings. On a base from
/// `hermesc` for HBC 98 or 99, most of it is the large headers of anonymous functions.
fn lost_short_savings(table: &StringLiteralTable) -> usize {
    let mut bids: Vec<_> = table.entries().map(|entry| entry.saved_if_short as usize).collect();
    let seats = table.entries().take_while(|entry| entry.tier == Tier::Short).count();
    let saved: usize = bids[..seats].iter().sum();
    bids.sort_unstable();
    bids.iter().rev().take(seats).sum::<usize>() - saved
}

fn read_strings(file: &BytecodeFile, budget: &mut Budget) -> Result<BaseStrings, BytecodeError> {
    let read = |id| {
        let string = file.string(id)?;
        budget.spend(string.bytes.len())?;
        let entry = string.entry;
        let span =
            StorageSpan { offset: entry.offset, length: entry.length, is_utf16: entry.is_utf16 };
        Ok((span, entry.is_identifier))
    };
    let entries = (0..file.count(Section::SmallStrings)).map(read).collect::<Result<_, _>>()?;
    BaseStrings::new(entries, file.section(Section::StringStorage).to_vec())
        .map_err(|error| BytecodeError::damaged(error.to_string()))
}

fn read_blobs<'a>(
    count: u32,
    blob: impl Fn(u32) -> Result<&'a [u8], BytecodeError>,
    budget: &mut Budget,
) -> Result<BlobTable, BytecodeError> {
    let mut table = BlobTable::default();
    for id in 0..count {
        let bytes = blob(id)?;
        budget.spend(bytes.len())?;
        table.push(bytes);
    }
    Ok(table)
}
