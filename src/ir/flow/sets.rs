//! Sets of small numbers that share their memory.
//!
//! Thousands of variables can be live across thousands of blocks, and a bit set for each block
//! would take quadratic time. Here a set is a tree of words. Equal subtrees are stored once, so
//! work on two sets that are alike costs only as much as they differ. Up to 64 numbers, which is
//! nearly every function, the tree is a single word.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

const CHILDREN: usize = 4;

/// At the lowest level, 64 bits. Above it, 0 for an empty set, or else a node's index plus one.
/// Equal sets have equal values.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Set(u64);

impl Set {
    pub const EMPTY: Self = Self(0);
}

pub struct Sets {
    /// How many levels of nodes are above the words.
    height: u8,
    nodes: IndexSet<[Set; CHILDREN], FxBuildHasher>,
    results: FxHashMap<Request, Set>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Operation {
    Union,
    Difference,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Request {
    operation: Operation,
    height: u8,
    operands: [Set; 2],
}

/// How many numbers a tree of this height holds.
const fn capacity(height: u8) -> usize {
    64 << (2 * height)
}

#[inline]
fn word_of(numbers: impl Iterator<Item = u32>) -> Set {
    Set(numbers.fold(0, |bits, number| bits | 1 << (number % 64)))
}

impl Sets {
    /// For the numbers below `limit`.
    pub fn new(limit: usize) -> Self {
        let height = (0..).find(|&height| capacity(height) >= limit).unwrap_or(0);
        Self { height, nodes: IndexSet::default(), results: FxHashMap::default() }
    }

    #[inline]
    pub fn contains(&self, mut set: Set, number: u32) -> bool {
        for height in (0..self.height).rev() {
            set = self.children(set)[number as usize / capacity(height) % CHILDREN];
        }
        set.0 >> (number % 64) & 1 == 1
    }

    /// Made in one go, since every node of every step on the way would stay.
    #[inline]
    pub fn of(&mut self, numbers: impl Iterator<Item = u32>) -> Set {
        if self.height == 0 {
            return word_of(numbers);
        }
        let mut numbers: Vec<_> = numbers.collect();
        numbers.sort_unstable();
        self.tree_of(&numbers, self.height)
    }

    fn tree_of(&mut self, sorted: &[u32], height: u8) -> Set {
        if height == 0 {
            return word_of(sorted.iter().copied());
        }
        let child_of = |number: u32| number as usize / capacity(height - 1) % CHILDREN;
        let mut children = [Set::EMPTY; CHILDREN];
        for share in sorted.chunk_by(|&a, &b| child_of(a) == child_of(b)) {
            children[child_of(share[0])] = self.tree_of(share, height - 1);
        }
        self.node(children)
    }

    #[inline]
    pub fn union(&mut self, left: Set, right: Set) -> Set {
        self.combine(Operation::Union, self.height, [left, right])
    }

    #[inline]
    pub fn difference(&mut self, left: Set, right: Set) -> Set {
        self.combine(Operation::Difference, self.height, [left, right])
    }

    #[inline(always)]
    fn combine(&mut self, operation: Operation, height: u8, operands: [Set; 2]) -> Set {
        let [left, right] = operands;
        let is_plain = height == 0 || left == right || operands.contains(&Set::EMPTY);
        match operation {
            // Where one is empty or both are the same, this holds for nodes as it does for words.
            Operation::Union if is_plain => Set(left.0 | right.0),
            Operation::Difference if is_plain => Set(left.0 & !right.0),
            _ => self.combine_nodes(Request { operation, height, operands }),
        }
    }

    #[inline(never)]
    fn combine_nodes(&mut self, request: Request) -> Set {
        if let Some(&result) = self.results.get(&request) {
            return result;
        }
        let [left, right] = request.operands.map(|set| self.children(set));
        let mut children = [Set::EMPTY; CHILDREN];
        for (nth, child) in children.iter_mut().enumerate() {
            *child = self.combine(request.operation, request.height - 1, [left[nth], right[nth]]);
        }
        let result = self.node(children);
        self.results.insert(request, result);
        result
    }

    /// Appends a set's numbers to a list, in order.
    pub fn list(&self, set: Set, numbers: &mut Vec<u32>) {
        self.list_from(set, self.height, 0, numbers);
    }

    fn list_from(&self, mut set: Set, height: u8, first: usize, numbers: &mut Vec<u32>) {
        if height == 0 {
            while set != Set::EMPTY {
                numbers.push(first as u32 + set.0.trailing_zeros());
                set.0 &= set.0 - 1;
            }
        } else if set != Set::EMPTY {
            for (nth, child) in self.children(set).into_iter().enumerate() {
                self.list_from(child, height - 1, first + nth * capacity(height - 1), numbers);
            }
        }
    }

    fn children(&self, set: Set) -> [Set; CHILDREN] {
        set.0.checked_sub(1).map_or([Set::EMPTY; CHILDREN], |index| self.nodes[index as usize])
    }

    fn node(&mut self, children: [Set; CHILDREN]) -> Set {
        if children == [Set::EMPTY; CHILDREN] {
            return Set::EMPTY;
        }
        Set(self.nodes.insert_full(children).0 as u64 + 1)
    }
}
