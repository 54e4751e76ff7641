//! Text in, [`LiteralString`] out, from any number of threads. Two handles of one interner are equal exactly when
//! their texts are the same JavaScript string.

use std::hash::BuildHasher;
use std::ops::Deref;
use std::sync::atomic::{AtomicU32, Ordering};
use std::sync::{Mutex, PoisonError};

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use super::wtf8::{self, EncodedUnit};

/// An interned string. Its number depends on which thread came first, so it has no order and no output may show it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct LiteralString(u32);

/// Handle 0 is the empty string and the next 2^16 are the one-character strings: those handles *are* their text.
const FIRST_STORED: u32 = 1 + (1 << 16);

impl LiteralString {
    pub const EMPTY: Self = Self(0);

    /// Handles are dense, so a plain vector serves as a map from them.
    pub(super) fn index(self) -> usize {
        self.0 as usize
    }
}

/// The WTF-8 text of a [`LiteralString`].
#[derive(Clone, Copy, Debug)]
pub enum Text<'a> {
    Character(EncodedUnit),
    Stored(&'a [u8]),
}

impl Deref for Text<'_> {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        match self {
            Text::Character(unit) => unit,
            Text::Stored(text) => text,
        }
    }
}

const SHARDS: usize = 64;
const RECENT_SLOTS: usize = 1 << 15;

/// A hash table in shards, each behind a lock, with a cache in front that needs none.
pub struct Interner {
    /// Only ever grows, so it is read without a lock.
    texts: boxcar::Vec<Box<[u8]>>,
    /// Each handle sits beside its hash, so that a growing shard never hashes a text again.
    shards: [Mutex<HashTable<(u64, LiteralString)>>; SHARDS],
    /// The last handle seen for each hash. Most calls repeat a name such as `length`: they end here and write to no
    /// shared memory, where they would otherwise all queue for one shard.
    recent: Box<[AtomicU32]>,
}

impl Default for Interner {
    fn default() -> Self {
        Self {
            texts: boxcar::Vec::new(),
            shards: std::array::from_fn(|_| Mutex::default()),
            recent: (0..RECENT_SLOTS).map(|_| AtomicU32::new(LiteralString::EMPTY.0)).collect(),
        }
    }
}

impl Interner {
    pub fn intern(&self, wtf8: &[u8]) -> LiteralString {
        if wtf8.is_empty() {
            return LiteralString::EMPTY;
        }
        if let Some(unit) = wtf8::only_code_unit(wtf8) {
            return LiteralString(1 + u32::from(unit));
        }
        let hash = FxBuildHasher.hash_one(wtf8);
        let recent = &self.recent[hash as usize % RECENT_SLOTS];
        let guess = LiteralString(recent.load(Ordering::Acquire));
        if *self.text(guess) == *wtf8 {
            return guess;
        }
        if wtf8::has_split_pair(wtf8) {
            return self.intern(&wtf8::from_code_units(wtf8::code_units(wtf8)));
        }
        let string = self.find_or_store(hash, wtf8);
        recent.store(string.0, Ordering::Release);
        string
    }

    pub fn text(&self, string: LiteralString) -> Text<'_> {
        match string.0 {
            0 => Text::Stored(&[]),
            handle @ ..FIRST_STORED => Text::Character(EncodedUnit::new((handle - 1) as u16)),
            handle => Text::Stored(&self.texts[(handle - FIRST_STORED) as usize]),
        }
    }

    fn find_or_store(&self, hash: u64, wtf8: &[u8]) -> LiteralString {
        // The table inside the shard uses the lowest and the highest bits of the hash; these are neither.
        let shard = &self.shards[(hash >> 25) as usize % SHARDS];
        let mut shard = shard.lock().unwrap_or_else(PoisonError::into_inner);
        let is_match =
            |&(known, string): &(u64, LiteralString)| known == hash && *self.text(string) == *wtf8;
        let store = || (hash, LiteralString(FIRST_STORED + self.texts.push(wtf8.into()) as u32));
        shard.entry(hash, is_match, |&(known, _)| known).or_insert_with(store).get().1
    }
}

#[cfg(test)]
mod tests {
    use rayon::prelude::*;

    use super::*;

    #[test]
    fn empty_and_one_character_strings_are_not_stored() {
        let interner = Interner::default();
        assert_eq!(interner.intern(b""), LiteralString::EMPTY);
        for unit in 0..=u16::MAX {
            let text = wtf8::from_code_units([unit]);
            assert_eq!(*interner.text(interner.intern(&text)), *text);
        }
        assert_eq!(interner.texts.count(), 0);
    }

    #[test]
    fn a_surrogate_pair_has_one_handle_however_it_is_spelled() {
        let interner = Interner::default();
        let halves = interner.intern(b"\xed\xa0\xbd\xed\xb8\x80");
        assert_eq!(halves, interner.intern("😀".as_bytes()));
        assert_eq!(*interner.text(halves), *"😀".as_bytes());
        let reversed = b"\xed\xb8\x80\xed\xa0\xbd";
        assert_eq!(*interner.text(interner.intern(reversed)), *reversed);
    }

    #[test]
    fn threads_agree_on_handles() {
        let interner = Interner::default();
        let distinct = RECENT_SLOTS + 1000;
        let name = |n: usize| format!("name{}", n % distinct).into_bytes();
        let handles: Vec<_> =
            (0..2 * distinct).into_par_iter().map(|n| interner.intern(&name(n))).collect();
        assert_eq!(handles[..distinct], handles[distinct..]);
        assert_eq!(interner.texts.count(), distinct);
        assert!((0..distinct).all(|n| *interner.text(handles[n]) == *name(n)));
    }
}
