//! Sets of code points, lone surrogates included.
//! Ranges are inclusive, sorted, and neither overlap nor touch.

pub(super) type Range = (u32, u32);

pub(super) const MAX_CHAR: u32 = char::MAX as u32;
pub(super) const LEAD_SURROGATES: Range = (0xD800, 0xDBFF);
pub(super) const TRAIL_SURROGATES: Range = (0xDC00, 0xDFFF);
pub(super) const SURROGATES: Range = (LEAD_SURROGATES.0, TRAIL_SURROGATES.1);

pub(super) const ALL: &[Range] = &[(0, MAX_CHAR)];
pub(super) const NOT_NEWLINE: &[Range] = &[(0, 9), (0xB, 0xC), (0xE, 0x2027), (0x202A, MAX_CHAR)];
pub(super) const DIGIT: &[Range] = &[(0x30, 0x39)];
pub(super) const WORD: &[Range] = &[(0x30, 0x39), (0x41, 0x5A), (0x5F, 0x5F), (0x61, 0x7A)];
/// `ſ` and the Kelvin sign, which fold to `s` and `k` with the flags `iu`.
pub(super) const FOLDS_TO_ASCII: &[Range] = &[(0x17F, 0x17F), (0x212A, 0x212A)];
pub(super) const FOLDED_WORD: &[Range] =
    &[WORD[0], WORD[1], WORD[2], WORD[3], FOLDS_TO_ASCII[0], FOLDS_TO_ASCII[1]];
pub(super) const SPACE: &[Range] = &[
    (0x9, 0xD),
    (0x20, 0x20),
    (0xA0, 0xA0),
    (0x1680, 0x1680),
    (0x2000, 0x200A),
    (0x2028, 0x2029),
    (0x202F, 0x202F),
    (0x205F, 0x205F),
    (0x3000, 0x3000),
    (0xFEFF, 0xFEFF),
];

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct CharSet(Vec<Range>);

impl CharSet {
    /// The union of `ranges`, which may overlap and come in any order.
    pub fn new(ranges: impl Into<Vec<Range>>) -> Self {
        let mut ranges = ranges.into();
        ranges.sort();
        let mut merged: Vec<Range> = Vec::with_capacity(ranges.len());
        for (first, last) in ranges {
            match merged.last_mut() {
                Some(kept) if first <= kept.1 + 1 => kept.1 = kept.1.max(last),
                _ => merged.push((first, last)),
            }
        }
        Self(merged)
    }

    pub fn ranges(&self) -> &[Range] {
        &self.0
    }

    pub fn complement(&self) -> Self {
        Self(gaps(&self.0).collect())
    }

    pub fn without(&self, other: &Self) -> Self {
        Self::new(gaps(&self.0).chain(other.0.iter().copied()).collect::<Vec<_>>()).complement()
    }

    pub fn contains(&self, (first, last): Range) -> bool {
        self.range_reaching(first).is_some_and(|range| range.0 <= first && last <= range.1)
    }

    pub fn overlaps(&self, (first, last): Range) -> bool {
        self.range_reaching(first).is_some_and(|range| range.0 <= last)
    }

    fn range_reaching(&self, char: u32) -> Option<Range> {
        self.0.get(self.0.partition_point(|range| range.1 < char)).copied()
    }
}

/// The complement of sorted `ranges`.
pub(super) fn gaps(ranges: &[Range]) -> impl Iterator<Item = Range> + '_ {
    let starts = [0].into_iter().chain(ranges.iter().map(|range| range.1 + 1));
    let ends = ranges.iter().map(|range| range.0).chain([MAX_CHAR + 1]);
    starts.zip(ends).filter(|(start, end)| start < end).map(|(start, end)| (start, end - 1))
}

pub(super) fn is_surrogate(char: u32) -> bool {
    (SURROGATES.0..=SURROGATES.1).contains(&char)
}
