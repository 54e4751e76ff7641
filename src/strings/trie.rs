//! Sorted words in; for any of them, the suffixes that begin some word out, longest first.
//!
//! This is Aho and Corasick's automaton. A node stands for a prefix of a word, and its *fallback* is
//! the node of its longest proper suffix. Building it takes one step per character, however
//! repetitive the words are.

use std::ops::{Index, Range};

use rayon::prelude::*;
use wide::u16x16;

/// An ASCII byte or a UTF-16 code unit.
pub trait Unit: Copy + Into<u16> + Ord + Send + Sync {}
impl Unit for u8 {}
impl Unit for u16 {}

/// Nodes are numbered level by level, and alphabetically within a level. So the children of a node
/// are neighbours, and they end where the children of the next node begin.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct NodeId(u32);

impl NodeId {
    /// The empty prefix.
    pub const ROOT: Self = Self(0);

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A prefix of one or more words.
#[derive(Clone, Default)]
pub struct Prefix {
    pub length: u32,
    /// The words that begin with it. They are neighbours, because the words are sorted.
    pub words: Range<u32>,
}

pub struct Trie {
    prefixes: Vec<Prefix>,
    fallbacks: Vec<NodeId>,
    /// For each word, the node that spells all of it.
    ends: Vec<NodeId>,
}

/// How many labels the processor compares at once.
const LANES: usize = 16;

/// Only linking needs them.
struct Edges {
    /// The last character of each node, and then room for one more look at [`LANES`] of them.
    labels: Vec<u16>,
    /// One more than there are nodes, so that the last node's children end somewhere too.
    first_child: Vec<u32>,
}

impl Edges {
    fn child(&self, node: NodeId, label: u16) -> Option<NodeId> {
        let (mut first, end) = (self.first_child[node.index()], self.first_child[node.index() + 1]);
        // Only a few nodes near the root have many children, but UTF-16 can give them thousands.
        if end - first > 8 * LANES as u32 {
            let place = self.labels[first as usize..end as usize].binary_search(&label).ok()?;
            return Some(NodeId(first + place as u32));
        }
        loop {
            let labels = u16x16::from_array(*self.labels[first as usize..].first_chunk()?);
            let matches = labels.simd_eq(u16x16::splat(label)).to_bitmask();
            first += matches.trailing_zeros().min(LANES as u32);
            if matches != 0 || first >= end {
                return (first < end).then_some(NodeId(first));
            }
        }
    }
}

impl Trie {
    pub fn new<U: Unit>(sorted_words: &[&[U]]) -> Self {
        let shared = shared_prefix_lengths(sorted_words);
        let levels = level_starts(sorted_words, &shared);
        let count = levels[levels.len() - 1];
        let mut trie = Self {
            prefixes: vec![Prefix::default(); count as usize],
            fallbacks: vec![NodeId::ROOT; count as usize],
            ends: Vec::with_capacity(sorted_words.len()),
        };
        let edges = trie.insert_all(sorted_words, &shared, levels.clone());
        // The first level falls back to its parent, the root.
        for level in levels.windows(2).skip(2) {
            trie.link_level(level[0] as usize..level[1] as usize, &edges);
        }
        trie
    }

    /// Adds the nodes of each word past those it shares with the word before. Until a node is
    /// linked, its parent stands in for its fallback.
    fn insert_all<U: Unit>(
        &mut self,
        words: &[&[U]],
        shared: &[usize],
        mut next_free: Vec<u32>,
    ) -> Edges {
        let count = self.node_count();
        let mut edges =
            Edges { labels: vec![0; count + LANES], first_child: vec![count as u32; count + 1] };
        let mut path = vec![NodeId::ROOT];
        edges.first_child[NodeId::ROOT.index()] = 1;
        for (index, (word, &shared)) in (0..).zip(words.iter().zip(shared)) {
            path.truncate(shared + 1);
            for node in &path {
                self.prefixes[node.index()].words.end = index + 1;
            }
            for length in shared + 1..=word.len() {
                let node = NodeId(next_free[length]);
                next_free[length] += 1;
                self.prefixes[node.index()] =
                    Prefix { length: length as u32, words: index..index + 1 };
                edges.labels[node.index()] = word[length - 1].into();
                edges.first_child[node.index()] = next_free[length + 1];
                self.fallbacks[node.index()] = path[length - 1];
                path.push(node);
            }
            self.ends.push(path[word.len()]);
        }
        edges
    }

    /// A suffix of `splitpea` is a suffix of `splitpe` and then `a`. So a node's fallback follows
    /// from those of the levels above it, and the nodes of one level can be linked in parallel.
    fn link_level(&mut self, level: Range<usize>, edges: &Edges) {
        const WORTH_A_THREAD: usize = 2048;
        let (above, unlinked) = self.fallbacks[..level.end].split_at_mut(level.start);
        let nodes = (unlinked, &edges.labels[level]).into_par_iter();
        nodes.with_min_len(WORTH_A_THREAD).for_each(|(fallback, &label)| {
            let parent = *fallback;
            let extended = suffixes(above, parent).find_map(|suffix| edges.child(suffix, label));
            *fallback = extended.unwrap_or(NodeId::ROOT);
        });
    }

    pub fn end_of(&self, word: usize) -> NodeId {
        self.ends[word]
    }

    pub fn fallback(&self, node: NodeId) -> NodeId {
        self.fallbacks[node.index()]
    }

    /// Every node but the root, shortest first.
    pub fn nodes(&self) -> impl Iterator<Item = NodeId> {
        (1..self.node_count() as u32).map(NodeId)
    }

    pub fn node_count(&self) -> usize {
        self.prefixes.len()
    }

    /// The proper suffixes of a word that begin some word, longest first.
    pub fn suffixes_of(&self, word: usize) -> impl Iterator<Item = &Prefix> {
        let nodes = suffixes(&self.fallbacks, self.end_of(word));
        nodes.filter(|&node| node != NodeId::ROOT).map(|node| &self[node])
    }
}

impl Index<NodeId> for Trie {
    type Output = Prefix;

    fn index(&self, node: NodeId) -> &Prefix {
        &self.prefixes[node.index()]
    }
}

/// The chain of fallbacks below `node`, down to the root.
fn suffixes(fallbacks: &[NodeId], node: NodeId) -> impl Iterator<Item = NodeId> {
    let below = |node: &NodeId| (*node != NodeId::ROOT).then(|| fallbacks[node.index()]);
    std::iter::successors(below(&node), below)
}

/// How many characters each word shares with the one before it.
fn shared_prefix_lengths<U: Unit>(words: &[&[U]]) -> Vec<usize> {
    let previous = std::iter::once(&[][..]).chain(words.iter().copied());
    let shared = |(a, b): (&[U], &&[U])| a.iter().zip(*b).take_while(|(a, b)| a == b).count();
    previous.zip(words).map(shared).collect()
}

/// The number of the first node of each level. An empty level at the end gives the count of nodes.
fn level_starts<U>(words: &[&[U]], shared: &[usize]) -> Vec<u32> {
    let longest = words.iter().map(|word| word.len()).max().unwrap_or(0);
    let mut sizes = vec![0; longest + 2];
    sizes[0] = 1;
    for (word, &shared) in words.iter().zip(shared) {
        for size in &mut sizes[shared + 1..=word.len()] {
            *size += 1;
        }
    }
    let mut starts = Vec::with_capacity(sizes.len());
    let mut start = 0;
    for size in sizes {
        starts.push(start);
        start += size;
    }
    starts
}
