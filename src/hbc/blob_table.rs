//! Byte strings stored end to end and numbered in order of arrival. Equal ones are stored once.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

#[derive(Clone, Debug, Default)]
pub struct BlobTable {
    pub(super) storage: Vec<u8>,
    /// The offset and the length of each blob. The writer refuses storage past 32 bits.
    pub(super) entries: Vec<[u32; 2]>,
    ids: HashTable<u32>,
}

impl BlobTable {
    /// The ID of these bytes.
    pub fn add(&mut self, bytes: &[u8]) -> u32 {
        let Self { storage, entries, ids } = self;
        let blob = |&id: &u32| {
            let [offset, length] = entries[id as usize];
            &storage[offset as usize..][..length as usize]
        };
        let hash = |bytes: &[u8]| FxBuildHasher.hash_one(bytes);
        let new_id = entries.len() as u32;
        let entry = ids.entry(hash(bytes), |id| blob(id) == bytes, |id| hash(blob(id)));
        let id = *entry.or_insert(new_id).get();
        if id == new_id {
            entries.push([storage.len() as u32, bytes.len() as u32]);
            storage.extend_from_slice(bytes);
        }
        id
    }

    /// Like `add`, but gives the offset in the storage.
    pub(super) fn place(&mut self, bytes: &[u8]) -> u32 {
        let id = self.add(bytes);
        self.entries[id as usize][0]
    }
}
