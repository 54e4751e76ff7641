//! The hash table that ships, against tries in one flat array. Only the hash table is thread-safe.

use crate::measure::{heading, row};
use crate::script::Mention;
use crate::strings::Interner;

pub fn compare(mentions: &[Mention]) {
    heading("Interning", "Calls");
    row("Hash table (ships)", || {
        let interner = Interner::default();
        intern_all(mentions, |text| interner.intern(text))
    });
    trie_row::<8>(mentions);
    trie_row::<2>(mentions);
}

fn trie_row<const BITS: usize>(mentions: &[Mention]) {
    check_trie::<BITS>(mentions);
    row(&format!("Flat trie, {}-way", 1 << BITS), || {
        let mut trie = FlatTrie::<BITS>::new();
        intern_all(mentions, |text| trie.intern(text))
    });
}

fn check_trie<const BITS: usize>(mentions: &[Mention]) {
    let mut trie = FlatTrie::<BITS>::new();
    for mention in mentions {
        let id = trie.intern(&mention.text);
        assert_eq!(trie.text(id), mention.text);
    }
}

fn intern_all<T>(mentions: &[Mention], mut intern: impl FnMut(&[u8]) -> T) -> usize {
    for mention in mentions {
        std::hint::black_box(intern(&mention.text));
    }
    mentions.len()
}

/// A node is 2^`BITS` slots, one for each digit that may come next. A string's ID is the slot of
/// its last digit, so the text is stored nowhere else.
struct FlatTrie<const BITS: usize> {
    /// The first slot of the node that follows, or 0. Slot 0 is the empty string.
    slots: Vec<u32>,
    /// For each node, the slot that leads to it.
    parents: Vec<u32>,
}

impl<const BITS: usize> FlatTrie<BITS> {
    const WAYS: usize = 1 << BITS;

    fn new() -> Self {
        Self { slots: vec![0; Self::WAYS], parents: vec![0] }
    }

    fn intern(&mut self, text: &[u8]) -> usize {
        let mut slot = 0;
        for &byte in text {
            for digit in 0..8 / BITS {
                if self.slots[slot] == 0 {
                    self.slots[slot] = self.slots.len() as u32;
                    self.slots.resize(self.slots.len() + Self::WAYS, 0);
                    self.parents.push(slot as u32);
                }
                slot =
                    self.slots[slot] as usize + (usize::from(byte) >> (digit * BITS)) % Self::WAYS;
            }
        }
        slot
    }

    fn text(&self, id: usize) -> Vec<u8> {
        let path =
            std::iter::successors(Some(id), |slot| Some(self.parents[slot / Self::WAYS] as usize));
        let digits: Vec<_> =
            path.take_while(|&slot| slot != 0).map(|slot| slot % Self::WAYS).collect();
        let byte =
            |digits: &[usize]| digits.iter().fold(0, |byte, digit| byte << BITS | digit) as u8;
        digits.rchunks(8 / BITS).map(byte).collect()
    }
}
