//! The source texts of nested functions in; spans that share their characters out.
//!
//! Under `"show source"`, a function's text holds those of all the functions inside it. Treated
//! like other strings, n nested functions would cost n² characters to hash, copy and pack. So a
//! long one stays an *excerpt*, a range of the script, and only the outermost is packed.

use std::cmp::Reverse;
use std::ops::Range;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::accumulator::Tally;
use super::interner::Interner;
use super::storage::StorageSpan;
use super::table::StringId;
use super::wtf8;

/// The rows of a table that are excerpts.
pub(super) struct Excerpts {
    script: Arc<[u8]>,
    ranges: FxHashMap<StringId, Range<usize>>,
}

/// An excerpt, and those that lie inside it.
pub(super) struct Nest {
    outer: StringId,
    pub inner: Vec<StringId>,
}

impl Excerpts {
    pub fn new(rows: &[Tally], interner: &Interner) -> Self {
        let range = |(id, row): (u32, &Tally)| Some((StringId(id), interner.range(row.string)?));
        Self { script: interner.script(), ranges: (0..).zip(rows).filter_map(range).collect() }
    }

    pub fn text(&self, id: StringId) -> Option<&[u8]> {
        Some(&self.script[self.ranges.get(&id)?.clone()])
    }

    /// How the excerpts from ID `first` on lie inside each other.
    pub fn nests(&self, first: StringId) -> Vec<Nest> {
        let mut sorted: Vec<_> = self.ranges.iter().filter(|&(&id, _)| id >= first).collect();
        sorted.sort_unstable_by_key(|&(&id, range)| (range.start, Reverse(range.end), id));
        let mut nests: Vec<Nest> = Vec::new();
        for (&id, range) in sorted {
            match nests.last_mut() {
                Some(nest) if range.end <= self.ranges[&nest.outer].end => nest.inner.push(id),
                _ => nests.push(Nest { outer: id, inner: Vec::new() }),
            }
        }
        nests
    }

    /// Points the inner excerpts into the outer one, whose encoding they take.
    pub fn share(&self, nest: &Nest, spans: &mut [StorageSpan]) {
        let (outer, whole) = (spans[nest.outer.0 as usize], &self.ranges[&nest.outer]);
        let units_before = wtf8::units_before_each_byte(&self.script[whole.clone()]);
        for id in &nest.inner {
            let range = &self.ranges[id];
            let [start, end] = [range.start, range.end].map(|at| units_before[at - whole.start]);
            let offset = outer.offset.wrapping_add(start << u32::from(outer.is_utf16));
            spans[id.0 as usize] = StorageSpan { offset, length: end - start, ..outer };
        }
    }
}
