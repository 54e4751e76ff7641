//! Byte strings stored end to end and numbered in order of arrival. Equal ones are stored once.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use super::layout::span;

#[derive(Clone, Debug, Default)]
pub struct BlobTable {
    pub(super) storage: Vec<u8>,
    /// The offset and the length of each blob. The writer refuses storage past 32 bits.
    pub(super) entries: Vec<[u32; 2]>,
    /// Each ID with its blob's hash, so that growing the table need not visit the storage.
    ids: HashTable<(u32, u32)>,
}

impl BlobTable {
    /// The ID of these bytes.
    pub fn add(&mut self, bytes: &[u8]) -> u32 {
        let Self { storage, entries, ids } = self;
        let hash = FxBuildHasher.hash_one(bytes) as u32;
        let is_same = |&(id, stored_hash): &(u32, u32)| {
            let blob = |[offset, length]: [u32; 2]| span(storage, offset as usize, length, 1);
            stored_hash == hash && blob(entries[id as usize]) == Some(bytes)
        };
        // The table looks at both ends of a 64-bit hash.
        let widen = |hash: u32| u64::from(hash) << 32 | u64::from(hash);
        let new_id = entries.len() as u32;
        let entry = ids.entry(widen(hash), is_same, |&(_, hash)| widen(hash));
        let (id, _) = *entry.or_insert((new_id, hash)).get();
        if id == new_id {
            entries.push([storage.len() as u32, bytes.len() as u32]);
            storage.extend_from_slice(bytes);
        }
        id
    }

    /// Gives these bytes the next ID even if they have one. `add` still finds the first.
    pub fn push(&mut self, bytes: &[u8]) {
        let next = self.entries.len() as u32;
        let id = self.add(bytes);
        if id != next {
            self.entries.push(self.entries[id as usize]);
        }
    }

    /// The bytes of an ID that this table gave out.
    pub fn get(&self, id: u32) -> &[u8] {
        let [offset, length] = self.entries[id as usize];
        &self.storage[offset as usize..][..length as usize]
    }

    /// The bytes that `place` put at this offset.
    pub(super) fn at(&self, offset: u32) -> &[u8] {
        self.get(self.entries.partition_point(|&[start, _]| start <= offset) as u32 - 1)
    }

    /// Like `add`, but gives the offset in the storage.
    pub(super) fn place(&mut self, bytes: &[u8]) -> u32 {
        let id = self.add(bytes);
        self.entries[id as usize][0]
    }
}
