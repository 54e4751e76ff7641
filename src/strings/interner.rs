//! Text in, [`LiteralString`] out, from any number of threads. Two handles of one interner are equal exactly when
//! their texts are the same JavaScript string. The one exception is [`Interner::excerpt`].

use std::hash::BuildHasher;
use std::ops::{Deref, Range};
use std::sync::atomic::{AtomicU32, Ordering};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use super::wtf8::{self, EncodedUnit};

/// An interned string. Its number depends on which thread came first, so it has no order and no output may show it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(Rust, packed)] // So that an instruction needs no padding around it.
pub struct LiteralString(u32);

/// Handle 0 is the empty string and the next 2^16 are the one-character strings: those handles *are* their text.
const FIRST_STORED: u32 = 1 + (1 << 16);

impl LiteralString {
    pub const EMPTY: Self = Self(0);

    /// Handles are dense, so a plain vector serves as a map from them.
    pub fn index(self) -> usize {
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

enum Stored {
    /// Most names fit here, where reading them takes no second trip to memory.
    Inline {
        length: u8,
        bytes: [u8; MAX_INLINE],
    },
    Boxed(Box<[u8]>),
    Excerpt {
        start: u32,
        end: u32,
    },
}

impl Stored {
    fn copy_of(text: &[u8]) -> Self {
        if text.len() > MAX_INLINE {
            return Self::Boxed(text.into());
        }
        let mut bytes = [0; MAX_INLINE];
        bytes[..text.len()].copy_from_slice(text);
        Self::Inline { length: text.len() as u8, bytes }
    }
}

/// With its length and its tag, such a text fills three words.
const MAX_INLINE: usize = 22;
/// A shorter text is cheap to copy, however deep its function is nested.
const SHORTEST_EXCERPT: usize = 256;
const SHARDS: usize = 64;
const RECENT_SLOTS: usize = 1 << 15;

/// A hash table in shards, each behind a lock, with a cache in front that needs none.
pub struct Interner {
    /// Only ever grows, so it is read without a lock.
    texts: boxcar::Vec<Stored>,
    /// What the excerpts are ranges of.
    script: OnceLock<Arc<[u8]>>,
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
            script: OnceLock::new(),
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

    #[inline]
    pub fn text(&self, string: LiteralString) -> Text<'_> {
        match string.0 {
            0 => Text::Stored(&[]),
            handle @ ..FIRST_STORED => Text::Character(EncodedUnit::new((handle - 1) as u16)),
            handle => Text::Stored(match self.texts[(handle - FIRST_STORED) as usize] {
                Stored::Inline { length, ref bytes } => &bytes[..usize::from(length)],
                Stored::Boxed(ref text) => text,
                Stored::Excerpt { start, end } => {
                    &self.script.get().expect("an excerpt has a script")
                        [start as usize..end as usize]
                }
            }),
        }
    }

    /// A part of the one script that is being compiled. A long part is not read at all, so it gets
    /// a handle of its own, even if its text has one already. See [`excerpts`](super::excerpts).
    pub fn excerpt(&self, script: &str, range: Range<usize>) -> LiteralString {
        if range.len() < SHORTEST_EXCERPT {
            return self.intern(script[range].as_bytes());
        }
        let known = self.script.get_or_init(|| script.as_bytes().into());
        assert_eq!(known.len(), script.len(), "all excerpts are of one script");
        self.store(Stored::Excerpt { start: range.start as u32, end: range.end as u32 })
    }

    /// Where in [`Self::script`] an excerpt lies.
    pub(super) fn range(&self, string: LiteralString) -> Option<Range<usize>> {
        match self.texts[string.0.checked_sub(FIRST_STORED)? as usize] {
            Stored::Inline { .. } | Stored::Boxed(_) => None,
            Stored::Excerpt { start, end } => Some(start as usize..end as usize),
        }
    }

    pub(super) fn script(&self) -> Arc<[u8]> {
        self.script.get().cloned().unwrap_or_default()
    }

    fn find_or_store(&self, hash: u64, wtf8: &[u8]) -> LiteralString {
        // The table inside the shard uses the lowest and the highest bits of the hash; these are neither.
        let shard = &self.shards[(hash >> 25) as usize % SHARDS];
        let mut shard = shard.lock().unwrap_or_else(PoisonError::into_inner);
        let is_match =
            |&(known, string): &(u64, LiteralString)| known == hash && *self.text(string) == *wtf8;
        if let Some(&(_, string)) = shard.find(hash, is_match) {
            return string;
        }
        let string = self.store(Stored::copy_of(wtf8));
        shard.insert_unique(hash, (hash, string), |&(known, _)| known);
        string
    }

    fn store(&self, text: Stored) -> LiteralString {
        LiteralString(FIRST_STORED + self.texts.push(text) as u32)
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
