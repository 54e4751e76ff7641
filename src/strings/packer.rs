//! Words in; one text that holds them all out, with the offset of each.
//!
//! The shortest such text is NP-hard to find, so this is the greedy one, by Ukkonen's method:
//!
//! 1. A word inside another, as `lit` is inside `splitpea`, points into that *parent*.
//! 2. The others are joined by *arcs*, largest overlap first: `splitpea` → `peasoup` shares `pea`.
//!    A word gets at most one arc in and one out, and no arc may close a cycle.
//! 3. The arcs form paths. Spelling the paths one after another gives `splitpeasoup`.
//!
//! After one sort, all of it takes time in proportion to the characters.

use std::cmp::Reverse;

use rayon::prelude::*;

use super::trie::{NodeId, Trie, Unit};

/// Longer words are embedded images and the like, which share nothing. They are copied as they are,
/// after the rest, where they push no small string out of reach of a small table entry.
pub const LONGEST_PACKED: usize = 1 << 16;

/// A text that holds every word.
pub struct Superstring<U> {
    pub text: Vec<U>,
    /// In the order in which the words were given.
    pub offsets: Vec<usize>,
}

/// A longer word that holds all of another.
#[derive(Clone, Copy)]
pub struct Parent {
    pub word: usize,
    pub offset: usize,
}

/// The last `overlap` characters of `left` are the first of `right`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Arc {
    pub left: usize,
    pub right: usize,
    pub overlap: usize,
}

/// A word of the text, and how many of its characters the word before has spelled already.
#[derive(Clone, Copy)]
pub struct Step {
    pub word: usize,
    pub overlap: usize,
}

/// Every decision of the packer, open to whoever explains it. A word's number is its place in `words`.
pub struct Packing<'a, U> {
    /// Sorted, and without the words that are too long.
    pub words: Vec<&'a [U]>,
    pub trie: Trie,
    pub parents: Vec<Option<Parent>>,
    /// The arc taken out of each word.
    pub arcs: Vec<Option<Arc>>,
    given: &'a [&'a [U]],
    /// Where each of `words` is in `given`.
    origins: Vec<usize>,
}

impl<'a, U: Unit> Packing<'a, U> {
    pub fn new(given: &'a [&'a [U]]) -> Self {
        let packed =
            given.iter().copied().zip(0..).filter(|(word, _)| word.len() <= LONGEST_PACKED);
        let mut sorted: Vec<_> =
            packed.map(|(word, origin)| (opening(word), word, origin)).collect();
        sorted.par_sort_unstable();
        let (words, origins): (Vec<_>, _) =
            sorted.into_iter().map(|(_, word, origin)| (word, origin)).unzip();
        let trie = Trie::new(&words);
        let parents = find_parents(&words, &trie);
        let arcs = choose_arcs(&trie, &parents);
        Self { words, trie, parents, arcs, given, origins }
    }

    /// The words without a parent in the order of the text.
    pub fn path(&self) -> impl Iterator<Item = Step> {
        let mut is_head: Vec<bool> = self.parents.iter().map(Option::is_none).collect();
        for arc in self.arcs.iter().flatten() {
            is_head[arc.right] = false;
        }
        let next = |step: &Step| {
            self.arcs[step.word].map(|arc| Step { word: arc.right, overlap: arc.overlap })
        };
        let heads = (0..self.words.len()).filter(move |&word| is_head[word]);
        heads.flat_map(move |word| std::iter::successors(Some(Step { word, overlap: 0 }), next))
    }

    pub fn spell(&self) -> Superstring<U> {
        let (mut text, mut offsets) = (Vec::new(), vec![0; self.given.len()]);
        for Step { word, overlap } in self.path() {
            offsets[self.origins[word]] = text.len() - overlap;
            text.extend_from_slice(&self.words[word][overlap..]);
        }
        for (word, parent) in self.children_after_their_parents() {
            offsets[self.origins[word]] = offsets[self.origins[parent.word]] + parent.offset;
        }
        for (word, offset) in self.given.iter().zip(&mut offsets) {
            if word.len() > LONGEST_PACKED {
                *offset = text.len();
                text.extend_from_slice(word);
            }
        }
        Superstring { text, offsets }
    }

    /// A parent may have a parent too. It is always longer than its child, or a later copy of it.
    fn children_after_their_parents(&self) -> Vec<(usize, Parent)> {
        let with_parent = |word: usize| Some((word, self.parents[word]?));
        let mut children: Vec<_> = (0..self.words.len()).filter_map(with_parent).collect();
        children.sort_unstable_by_key(|&(word, _)| Reverse((self.words[word].len(), word)));
        children
    }
}

/// A word's first characters as a number, which settles most comparisons without a look at the text.
fn opening<U: Unit>(word: &[U]) -> u64 {
    let character = |place: usize| word.get(place).map_or(0, |&unit| u64::from(unit.into()));
    (0..8 / size_of::<U>())
        .fold(0, |number, place| number << (8 * size_of::<U>()) | character(place))
}

/// A word inside another either begins it, or is a suffix of one of its prefixes. In the first case
/// it begins the next word in sorted order too; in the second, some node falls back to it.
fn find_parents<U: Unit>(words: &[&[U]], trie: &Trie) -> Vec<Option<Parent>> {
    let mut suffix_of = vec![NodeId::ROOT; trie.node_count()];
    for node in trie.nodes() {
        suffix_of[trie.fallback(node).index()] = node;
    }
    let parent_of = |word: usize| {
        let end = trie.end_of(word);
        if word + 1 < trie[end].words.end as usize {
            return Some(Parent { word: word + 1, offset: 0 });
        }
        let longer = suffix_of[end.index()];
        (longer != NodeId::ROOT).then(|| Parent {
            word: trie[longer].words.start as usize,
            offset: trie[longer].length as usize - words[word].len(),
        })
    };
    (0..words.len()).map(parent_of).collect()
}

/// Each word offers its longest suffix that begins a word, and the longest offers are heard first.
/// If no word is free to follow there, it comes back with its next shorter suffix.
fn choose_arcs(trie: &Trie, parents: &[Option<Parent>]) -> Vec<Option<Arc>> {
    let mut paths = Paths::new(parents);
    let mut offers = Offers::default();
    for word in (0..parents.len()).filter(|&word| parents[word].is_none()) {
        offers.add(trie, word, trie.fallback(trie.end_of(word)));
    }
    let mut arcs = vec![None; parents.len()];
    while let Some(longest) = offers.by_length.pop() {
        for (left, suffix) in longest {
            let candidates = &trie[suffix].words;
            let right = paths.first_that_may_follow(left, candidates.start as usize);
            if right < candidates.end as usize {
                paths.join(left, right);
                arcs[left] = Some(Arc { left, right, overlap: trie[suffix].length as usize });
            } else {
                offers.add(trie, left, trie.fallback(suffix));
            }
        }
    }
    arcs
}

/// Words that still look for a successor, each with the suffix that it will try next.
#[derive(Default)]
struct Offers {
    by_length: Vec<Vec<(usize, NodeId)>>,
}

impl Offers {
    fn add(&mut self, trie: &Trie, word: usize, suffix: NodeId) {
        let length = trie[suffix].length as usize;
        if length > 0 {
            self.by_length.resize_with(self.by_length.len().max(length + 1), Vec::new);
            self.by_length[length].push((word, suffix));
        }
    }
}

/// The paths that the arcs have formed so far. An arc joins the tail of one to the head of another.
struct Paths {
    /// For the head of a path its tail, and for the tail its head.
    other_end: Vec<usize>,
    /// A head points at itself, and any other word towards the next head in sorted order.
    towards_head: Vec<usize>,
}

impl Paths {
    /// Each word without a parent is a path of its own. One more head, past the end, stops searches.
    fn new(parents: &[Option<Parent>]) -> Self {
        let has_parent = |word: usize| matches!(parents.get(word), Some(Some(_)));
        Self {
            other_end: (0..parents.len()).collect(),
            towards_head: (0..=parents.len())
                .map(|word| word + usize::from(has_parent(word)))
                .collect(),
        }
    }

    /// The first head from `start` on, except that of `tail`'s own path, which would close a cycle.
    fn first_that_may_follow(&mut self, tail: usize, start: usize) -> usize {
        let head = self.first_head(start);
        if head == self.other_end[tail] { self.first_head(head + 1) } else { head }
    }

    fn first_head(&mut self, mut word: usize) -> usize {
        while self.towards_head[word] != word {
            // Halving the way on each visit keeps thousands of similar words from costing N².
            self.towards_head[word] = self.towards_head[self.towards_head[word]];
            word = self.towards_head[word];
        }
        word
    }

    fn join(&mut self, left: usize, right: usize) {
        let (head, tail) = (self.other_end[left], self.other_end[right]);
        self.other_end[head] = tail;
        self.other_end[tail] = head;
        self.towards_head[right] = right + 1;
    }
}
