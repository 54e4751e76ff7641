//! Sketches of two programs' functions in; for each new function, the old one that it most likely
//! was, out. No old function is named twice, and equal programs pair up exactly. Beyond that it
//! is a guess, in linear time: a wrong one makes a patch larger, and nothing else.

use std::hash::{BuildHasher, Hash};

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::hbc::{Contents, Field, Reference};

/// What identifies a function whichever compiler made it, and whatever IDs its closures have.
#[derive(Clone, Debug)]
pub struct Sketch {
    /// A hash of the name and the number of parameters.
    signature: u64,
    /// The sum of the hashes of the strings in its instructions.
    strings: u64,
    /// The least of those hashes. Two versions of a function mostly agree on it.
    sample: u64,
    /// The functions that it makes closures of, in order.
    pub closures: IndexSet<u32, FxBuildHasher>,
}

impl Default for Sketch {
    fn default() -> Self {
        Self { signature: 0, strings: 0, sample: u64::MAX, closures: IndexSet::default() }
    }
}

impl Sketch {
    /// One for each function of a file, by ID. `key` gives a string ID the number for its text.
    pub fn of_file(contents: &Contents, key: impl Fn(u32) -> u64) -> Vec<Self> {
        let mut sketches = Vec::with_capacity(contents.functions.len());
        for (id, function) in (0..).zip(&contents.functions) {
            let mut sketch = Self::default();
            sketch.sign(key(function.header[Field::Name]), function.header[Field::ParamCount]);
            let body = contents.body(id);
            for &reference in &body.references {
                match reference {
                    Reference::String { id, .. } | Reference::Case(id) => {
                        sketch.add_string(key(id))
                    }
                    Reference::Function(made) => {
                        sketch.closures.insert(made);
                    }
                    Reference::List(_) => {}
                }
            }
            sketches.push(sketch);
        }
        sketches
    }

    /// Here and in `add_string`, a string is any number that both programs give to its text.
    pub fn sign(&mut self, name: u64, param_count: u32) {
        self.signature = hash((name, param_count));
    }

    pub fn add_string(&mut self, string: u64) {
        let string = hash(string);
        self.strings = self.strings.wrapping_add(string);
        self.sample = self.sample.min(string);
    }
}

/// The second round keeps sums of hashes from colliding as sums of their inputs do.
pub fn hash(value: impl Hash) -> u64 {
    let once = FxBuildHasher.hash_one(value);
    FxBuildHasher.hash_one(once ^ once >> 29)
}

/// Ways to recognise a function, surest first.
#[derive(Clone, Copy)]
enum Clue {
    /// It is the same, and so are all the functions inside it.
    Subtree,
    /// It is the same.
    Body,
    /// It or a function inside it has the same sample string.
    Sample,
    /// It has the same name and number of parameters.
    Signature,
}

const CLUES: [Clue; 4] = [Clue::Subtree, Clue::Body, Clue::Sample, Clue::Signature];

/// Function 0 is the root of both programs.
pub fn match_functions(old: &[Sketch], new: &[Sketch]) -> Vec<Option<u32>> {
    let mut matcher = Matcher { old: Tree::new(old), new: Tree::new(new), pending: Vec::new() };
    matcher.pair(0, 0);
    matcher.descend();
    // What is left may have moved to another parent. There, a signature means too little.
    let (old, new) = (matcher.old.unpaired(), matcher.new.unpaired());
    for clue in [Clue::Subtree, Clue::Body] {
        matcher.pair_unique(&old, &new, clue);
        matcher.descend();
    }
    matcher.new.partners
}

/// The functions that function 0 leads to.
pub fn reachable(sketches: &[Sketch]) -> Vec<u32> {
    Tree::new(sketches).order
}

/// Each function lies under the first one that makes it. All vectors are by function ID.
struct Tree {
    children: Vec<Vec<u32>>,
    clues: Vec<[u64; CLUES.len()]>,
    partners: Vec<Option<u32>>,
    /// The functions that can be reached, parents first.
    order: Vec<u32>,
}

impl Tree {
    fn new(sketches: &[Sketch]) -> Self {
        let count = sketches.len();
        let (mut children, mut order) = (vec![Vec::new(); count], vec![0]);
        let mut is_waiting: Vec<_> = (0..count).map(|id| id > 0).collect();
        let mut visited = 0;
        while let Some(&id) = order.get(visited) {
            for &made in &sketches[id as usize].closures {
                if is_waiting[made as usize] {
                    is_waiting[made as usize] = false;
                    children[id as usize].push(made);
                    order.push(made);
                }
            }
            visited += 1;
        }

        let mut clues = vec![[0; CLUES.len()]; count];
        for id in order.iter().rev().map(|&id| id as usize) {
            let Sketch { signature, strings, mut sample, .. } = sketches[id];
            let body = hash((signature, strings));
            let mut subtree = body;
            for child in children[id].iter().map(|&child| clues[child as usize]) {
                subtree = hash((subtree, child[Clue::Subtree as usize]));
                sample = sample.min(child[Clue::Sample as usize]);
            }
            clues[id] = [subtree, body, sample, signature];
        }
        Self { children, clues, partners: vec![None; count], order }
    }

    fn clue(&self, id: u32, clue: Clue) -> u64 {
        self.clues[id as usize][clue as usize]
    }

    fn is_free(&self, id: u32) -> bool {
        self.partners[id as usize].is_none()
    }

    fn unpaired(&self) -> Vec<u32> {
        self.order.iter().copied().filter(|&id| self.is_free(id)).collect()
    }

    /// For each value of a clue among the free ones of `ids`, its function if it has only one.
    fn by_clue(&self, ids: &[u32], clue: Clue) -> FxHashMap<u64, Option<u32>> {
        let mut only = FxHashMap::default();
        for &id in ids.iter().filter(|&&id| self.is_free(id)) {
            let value = self.clue(id, clue);
            let is_first = !only.contains_key(&value);
            only.insert(value, if is_first { Some(id) } else { None });
        }
        only
    }
}

struct Matcher {
    old: Tree,
    new: Tree,
    /// Pairs whose children have not been looked at.
    pending: Vec<(u32, u32)>,
}

impl Matcher {
    fn pair(&mut self, old: u32, new: u32) {
        self.old.partners[old as usize] = Some(new);
        self.new.partners[new as usize] = Some(old);
        self.pending.push((old, new));
    }

    fn pair_if_alike(&mut self, old: u32, new: u32, clue: Clue) {
        let are_free = self.old.is_free(old) && self.new.is_free(new);
        if are_free && self.old.clue(old, clue) == self.new.clue(new, clue) {
            self.pair(old, new);
        }
    }

    fn descend(&mut self) {
        while let Some((old, new)) = self.pending.pop() {
            let old = std::mem::take(&mut self.old.children[old as usize]);
            let new = std::mem::take(&mut self.new.children[new as usize]);
            self.pair_siblings(&old, &new);
        }
    }

    /// Heckel's diff: what is unique on both sides pairs up, and then its neighbours do.
    fn pair_siblings(&mut self, old: &[u32], new: &[u32]) {
        let subtree = |tree: &Tree, id| tree.clue(id, Clue::Subtree);
        let old_subtrees = old.iter().map(|&id| subtree(&self.old, id));
        if old_subtrees.eq(new.iter().map(|&id| subtree(&self.new, id))) {
            for (&old, &new) in old.iter().zip(new) {
                self.pair_if_alike(old, new, Clue::Subtree);
            }
            return;
        }
        for clue in CLUES {
            self.pair_unique(old, new, clue);
            self.pair_followers(old.iter().copied(), new.iter().copied(), clue);
            self.pair_followers(old.iter().rev().copied(), new.iter().rev().copied(), clue);
        }
    }

    fn pair_unique(&mut self, old: &[u32], new: &[u32], clue: Clue) {
        let (only_old, only_new) = (self.old.by_clue(old, clue), self.new.by_clue(new, clue));
        for &id in new {
            let value = self.new.clue(id, clue);
            if let (Some(&Some(old)), Some(&Some(new))) =
                (only_old.get(&value), only_new.get(&value))
            {
                self.pair_if_alike(old, new, clue);
            }
        }
    }

    /// Pairs the two functions that come first, and those that come after each pair.
    fn pair_followers(
        &mut self,
        old: impl Iterator<Item = u32> + Clone,
        new: impl Iterator<Item = u32>,
        clue: Clue,
    ) {
        let mut candidate = old.clone().next();
        let followers: FxHashMap<_, _> = old.clone().zip(old.skip(1)).collect();
        for id in new {
            if let Some(old) = candidate {
                self.pair_if_alike(old, id, clue);
            }
            // A new function without a partner may be an insertion, so the candidate waits.
            if let Some(partner) = self.new.partners[id as usize] {
                candidate = followers.get(&partner).copied();
            }
        }
    }
}
