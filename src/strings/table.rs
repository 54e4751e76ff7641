//! The frozen table: tallies in ID order in, a [`StringId`] for each [`LiteralString`] out.
//! It never changes, so all threads of code generation share it. A string it does not know is an error, never a guess.

use std::fmt;

use super::accumulator::Tally;
use super::base::BaseStrings;
use super::excerpts::Excerpts;
use super::interner::{Interner, LiteralString};
use super::order::Tier;
use super::storage::StringStorage;
use super::wtf8;

/// The number by which instructions refer to a string: its index in the file's string table.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct StringId(pub u32);

/// In `Object.foo = "bar"`, `"bar"` is a String, `foo` an Identifier and `Object` a Predefined.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum StringKind {
    /// Only ever a value. The VM leaves it alone until it is needed.
    String,
    /// Names a property somewhere. The VM interns it when it loads the file.
    Identifier,
    /// An identifier that the VM already knows. The file stores it as an Identifier.
    Predefined,
}

impl StringKind {
    pub fn is_identifier(self) -> bool {
        self != StringKind::String
    }
}

impl fmt::Display for StringKind {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(match self {
            StringKind::String => "string",
            StringKind::Identifier => "identifier",
            StringKind::Predefined => "predefined",
        })
    }
}

/// Code generation asked about a use that the accumulator never saw: a bug in the compiler.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum TableError {
    #[error("a string has no ID in the string table")]
    NoId(LiteralString),
    #[error("string {} names a property, but is not marked as an identifier", .0.0)]
    NotAnIdentifier(StringId),
}

/// One row of the table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct StringEntry<'a> {
    pub id: StringId,
    /// WTF-8.
    pub text: &'a [u8],
    pub kind: StringKind,
    pub tier: Tier,
    pub uses: u32,
    /// What its tier saves against the next wider one.
    pub bytes_saved: u32,
    /// Its bid for a short ID, won or lost.
    pub saved_if_short: u32,
    /// Its bid for a regular ID, won or lost.
    pub saved_if_regular: u32,
}

impl StringEntry<'_> {
    /// The hash that the file holds for an identifier.
    pub fn hash(&self) -> u32 {
        identifier_hash(self.text)
    }
}

/// The hash by which the VM interns a name: Jenkins's one-at-a-time over the code units, without its final mixing.
/// With the hash in the file, loading need not touch the characters.
pub fn identifier_hash(wtf8: &[u8]) -> u32 {
    let step = |hash: u32, unit: u16| {
        let spread = hash.wrapping_add(unit.into()).wrapping_mul(1025);
        spread ^ (spread >> 6)
    };
    wtf8::code_units(wtf8).fold(0, step)
}

/// The strings of a program, each with its ID.
pub struct StringLiteralTable {
    /// By handle: all that code generation asks for, in one load.
    ids: Vec<Option<(StringId, StringKind)>>,
    /// By ID.
    tallies: Vec<Tally>,
    /// The text of ID `n` is `texts[bounds[n]..bounds[n + 1]]`, unless it is one of the `excerpts`.
    texts: Vec<u8>,
    bounds: Vec<usize>,
    excerpts: Excerpts,
    /// Holds the characters of the first IDs in an update build. Otherwise it is empty.
    base: BaseStrings,
}

impl StringLiteralTable {
    pub(super) fn new(tallies: Vec<Tally>, interner: &Interner, base: BaseStrings) -> Self {
        let handles = tallies.iter().map(|tally| tally.string.index() + 1).max().unwrap_or(0);
        let mut ids = vec![None; handles];
        let (mut texts, mut bounds) = (Vec::new(), vec![0]);
        let excerpts = Excerpts::new(&tallies, interner);
        for (id, tally) in (0..).map(StringId).zip(&tallies) {
            if tally.uses > 0 {
                ids[tally.string.index()] = Some((id, tally.kind));
            }
            if excerpts.text(id).is_none() {
                texts.extend_from_slice(&interner.text(tally.string));
            }
            bounds.push(texts.len());
        }
        Self { ids, tallies, texts, bounds, excerpts, base }
    }

    /// The ID of a string of any kind.
    pub fn string_id(&self, string: LiteralString) -> Result<StringId, TableError> {
        self.look_up(string).map(|(id, _)| id)
    }

    /// The ID of a string that names a property. The VM would crash on one that it had not interned.
    pub fn identifier_id(&self, string: LiteralString) -> Result<StringId, TableError> {
        let (id, kind) = self.look_up(string)?;
        if kind.is_identifier() { Ok(id) } else { Err(TableError::NotAnIdentifier(id)) }
    }

    fn look_up(&self, string: LiteralString) -> Result<(StringId, StringKind), TableError> {
        self.ids.get(string.index()).copied().flatten().ok_or(TableError::NoId(string))
    }

    /// Every row, in ID order.
    pub fn entries(&self) -> impl ExactSizeIterator<Item = StringEntry<'_>> + Clone {
        (0..self.tallies.len() as u32).map(|id| self.entry(StringId(id)))
    }

    /// The row of an ID that this table gave out.
    pub fn entry(&self, id: StringId) -> StringEntry<'_> {
        let (at, tier) = (id.0 as usize, Tier::of(id));
        let tally = &self.tallies[at];
        let Tally { kind, uses, saved_if_short, saved_if_regular, .. } = *tally;
        let text =
            self.excerpts.text(id).unwrap_or(&self.texts[self.bounds[at]..self.bounds[at + 1]]);
        StringEntry {
            id,
            text,
            kind,
            tier,
            uses,
            bytes_saved: tally.saved_in(tier),
            saved_if_short,
            saved_if_regular,
        }
    }

    /// Lays out the characters. No ID depends on this, so it can run beside code generation.
    pub fn pack(&self) -> StringStorage {
        let mut storage = self.base.storage().clone();
        let first = storage.spans.len();
        let mut texts: Vec<_> = self.entries().skip(first).map(|entry| entry.text).collect();
        let nests = self.excerpts.nests(StringId(first as u32));
        for id in nests.iter().flat_map(|nest| &nest.inner) {
            texts[id.0 as usize - first] = b"";
        }
        storage.append(&texts);
        for nest in &nests {
            self.excerpts.share(nest, &mut storage.spans);
        }
        storage
    }

    /// The bytes of storage that only keep the places of strings which the base had and this program
    /// has not. Their rows are those with no uses.
    pub fn unused_base_bytes(&self) -> usize {
        self.base.unused_bytes(&self.tallies)
    }
}
