//! Numbers a function's inline caches. A cache remembers where a property was found last time.

use rustc_hash::FxHashMap;

use crate::{Target, ir::Op, target::Family};

/// The index is one byte, and one of its values means "no cache".
const MAX_CACHES: u32 = 255;

pub struct Caches {
    /// The first index that is a cache.
    first: u32,
    /// The index that means "no cache".
    none: u32,
    used: u32,
    by_access: FxHashMap<Op, u32>,
    size: u32,
}

impl Caches {
    pub fn new(target: Target) -> Self {
        let (first, none) =
            if target.family() == Family::Classic { (1, 0) } else { (0, MAX_CACHES) };
        Self { first, none, used: 0, by_access: FxHashMap::default(), size: 0 }
    }

    /// A cache of its own, while there are any left.
    pub fn fresh(&mut self) -> u32 {
        let index = if self.used < MAX_CACHES { self.first + self.used } else { self.none };
        self.used += 1;
        self.size = self.size.max(index + 1);
        index
    }

    /// The cache of all accesses of this kind to this name: they mostly meet the same shapes.
    pub fn shared(&mut self, access: Op) -> u32 {
        if let Some(&index) = self.by_access.get(&access) {
            return index;
        }
        let index = self.fresh();
        self.by_access.insert(access, index);
        index
    }

    /// One more than the highest index that was given out.
    pub fn size(&self) -> u32 {
        self.size
    }
}
