//! Hands out ranges of a file that never overlap: first those that are asked for by offset, and
//! then the gaps between them, to whatever is left.

use std::collections::{BTreeMap, BTreeSet};

/// The ranges that are taken.
pub(super) struct Claims {
    /// The end of each, by its start.
    ends: BTreeMap<usize, usize>,
}

impl Claims {
    pub fn after(start: usize) -> Self {
        Self { ends: BTreeMap::from([(0, start)]) }
    }

    /// Takes this range, if all of it is free.
    pub fn claim(&mut self, start: usize, size: usize) -> bool {
        let last_before_end = self.ends.range(..start + size).next_back();
        let is_free = size > 0 && last_before_end.is_some_and(|(_, &end)| end <= start);
        if is_free {
            self.ends.insert(start, start + size);
        }
        is_free
    }

    pub fn into_gaps(self) -> Gaps {
        let mut gaps = Gaps { by_size: BTreeSet::new(), end: 0 };
        for (start, end) in self.ends {
            gaps.add(gaps.end, start);
            gaps.end = end;
        }
        gaps
    }
}

/// The ranges that are free.
pub(super) struct Gaps {
    /// The size and the start of each.
    by_size: BTreeSet<(usize, usize)>,
    /// Everything from here on is free too.
    end: usize,
}

impl Gaps {
    /// The start of a range in the smallest gap that is sure to hold it, or else at the end.
    pub fn take(&mut self, size: usize, alignment: usize) -> usize {
        let Some(&(gap_size, gap)) = self.by_size.range((size + alignment - 1, 0)..).next() else {
            let start = self.end.next_multiple_of(alignment);
            self.end = start + size;
            return start;
        };
        let start = gap.next_multiple_of(alignment);
        self.by_size.remove(&(gap_size, gap));
        self.add(start + size, gap + gap_size);
        start
    }

    /// The bytes in gaps, without those so small that alignment alone could leave them.
    pub fn bytes(&self, alignment: usize) -> usize {
        self.by_size.range((alignment, 0)..).map(|(size, _)| size).sum()
    }

    fn add(&mut self, start: usize, end: usize) {
        if start < end {
            self.by_size.insert((end - start, start));
        }
    }
}
