//! The bytes of an earlier file in; what an update build needs to know of it out.
//! All checking happens here, so the later steps cannot fail on a damaged base.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::{
    BytecodeError, Error, Options,
    backend::matching::Sketch,
    hbc::{BlobTable, BytecodeFile, Contents, List, Reference, Section, Shapes, StringEntry},
    strings::{BaseEntry, BaseStrings, StorageSpan, StringLiteralTable, Tier},
};

pub struct Base<'a> {
    pub file: BytecodeFile<'a>,
    pub strings: BaseStrings,
    pub(super) regexes: BlobTable,
    pub(super) bigints: BlobTable,
    pub(super) shapes: Shapes,
    /// By function ID.
    pub(super) sketches: Vec<Sketch>,
    /// For each function, the index of its body.
    body_of: Vec<usize>,
    /// The literals of each body.
    lists_by_site: FxHashMap<(usize, Site), List>,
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
        self.lists_by_site.get(&(*self.body_of.get(function)?, site)).copied()
    }

    /// The bytes that `table` spends on strings which only the base uses, and on keeping their IDs.
    pub fn dead_string_bytes(&self, table: &StringLiteralTable) -> usize {
        let dead = table.entries().filter(|entry| entry.uses == 0);
        let hashes = dead.clone().filter(|entry| entry.kind.is_identifier()).count();
        table.unused_base_bytes()
            + dead.count() * self.file.entry_size(Section::SmallStrings)
            + hashes * self.file.entry_size(Section::IdentifierHashes)
            + lost_short_savings(table)
    }

    fn read(file: BytecodeFile<'a>) -> Result<Self, BytecodeError> {
        let contents = Contents::of(file)?;
        let mut shapes = Shapes::default();
        for index in 0..contents.file.count(Section::Shapes) {
            shapes.push(contents.file.shape(index)?);
        }
        Ok(Self {
            strings: read_strings(&contents)?,
            regexes: blob_table(&contents.regexes),
            bigints: blob_table(&contents.bigints),
            shapes,
            sketches: Sketch::of_file(&contents, u64::from),
            lists_by_site: lists_by_site(&contents),
            body_of: contents.body_of,
            lists: contents.lists,
            file: contents.file,
        })
    }
}

fn lists_by_site(contents: &Contents) -> FxHashMap<(usize, Site), List> {
    let mut lists = FxHashMap::default();
    let mut made = FxHashSet::default();
    for (index, body) in contents.bodies.iter().enumerate() {
        let mut site = Site::default();
        for &reference in &body.references {
            match reference {
                Reference::Function(id) if made.insert((index, id)) => site = Site::after(id),
                Reference::List(list) => {
                    lists.insert((index, site.advance()), list);
                }
                _ => {}
            }
        }
    }
    lists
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

fn read_strings(contents: &Contents) -> Result<BaseStrings, BytecodeError> {
    let entries = contents.strings.iter().map(|string| {
        let StringEntry { offset, length, is_utf16, is_identifier } = string.entry;
        BaseEntry { span: StorageSpan { offset, length, is_utf16 }, is_identifier }
    });
    BaseStrings::new(entries.collect(), contents.file.section(Section::StringStorage).to_vec())
        .map_err(|error| BytecodeError::damaged(error.to_string()))
}

fn blob_table(blobs: &[&[u8]]) -> BlobTable {
    let mut table = BlobTable::default();
    for blob in blobs {
        table.push(blob);
    }
    table
}
