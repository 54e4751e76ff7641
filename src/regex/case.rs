//! Which characters the `i` flag makes equal: those with the same canonical form.
//! ASCII needs no table; the tables are built from ICU's data on first use.

use std::sync::LazyLock;

use icu_casemap::CaseMapper;
use icu_properties::{CodePointSetData, props::ChangesWhenCasemapped};

use super::charset::{CharSet, FOLDS_TO_ASCII, Range};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Folding {
    /// Without `u`, the canonical form is upper case.
    Legacy,
    /// With `u` or `v`, it is the simple case folding: mostly lower case.
    Unicode,
}

impl Folding {
    /// The specification's Canonicalize.
    pub fn canonical(self, code: u32) -> u32 {
        let Some(char) = char::from_u32(code) else { return code };
        match self {
            Self::Legacy if char.is_ascii() => char.to_ascii_uppercase().into(),
            Self::Legacy => legacy_upper_case(char).unwrap_or(code),
            Self::Unicode if char.is_ascii() => char.to_ascii_lowercase().into(),
            Self::Unicode => CaseMapper::new().simple_fold(char).into(),
        }
    }

    /// Every character that is equal to one in `set`. Adds the number of table rows read to `work`.
    pub fn close(self, set: &CharSet, work: &mut usize) -> CharSet {
        let mut closed = set.ranges().to_vec();
        for &range in set.ranges() {
            if range.1 < 0x80 {
                self.close_ascii(range, &mut closed);
                continue;
            }
            let pairs = self.pairs();
            let pairs = &pairs[pairs.partition_point(|pair| pair.0 < range.0)..];
            let pairs = &pairs[..pairs.partition_point(|pair| pair.0 <= range.1)];
            *work += pairs.len();
            let outside = pairs.iter().filter(|pair| pair.1 < range.0 || range.1 < pair.1);
            closed.extend(outside.map(|&(_, equal)| (equal, equal)));
        }
        CharSet::new(closed)
    }

    fn close_ascii(self, (first, last): Range, closed: &mut Vec<Range>) {
        for a in [u32::from('A'), u32::from('a')] {
            let (first, last) = (first.max(a), last.min(a + 25));
            if first > last {
                continue;
            }
            closed.push((first ^ 0x20, last ^ 0x20));
            for (letter, &lookalike) in ['s', 'k'].into_iter().zip(FOLDS_TO_ASCII) {
                if self == Self::Unicode && (first | 0x20..=last | 0x20).contains(&letter.into()) {
                    closed.push(lookalike);
                }
            }
        }
    }

    /// Each ordered pair of different characters that are equal, sorted.
    fn pairs(self) -> &'static [(u32, u32)] {
        static LEGACY: LazyLock<Vec<(u32, u32)>> = LazyLock::new(|| Folding::Legacy.find_pairs());
        static UNICODE: LazyLock<Vec<(u32, u32)>> = LazyLock::new(|| Folding::Unicode.find_pairs());
        if self == Self::Legacy { &LEGACY } else { &UNICODE }
    }

    fn find_pairs(self) -> Vec<(u32, u32)> {
        let cased = CodePointSetData::new::<ChangesWhenCasemapped>().iter_ranges().flatten();
        let mut by_form: Vec<_> = cased.map(|char| (self.canonical(char), char)).collect();
        by_form.sort_unstable();
        let mut pairs = Vec::new();
        for equals in by_form.chunk_by(|a, b| a.0 == b.0) {
            for &(_, char) in equals {
                pairs.extend(equals.iter().map(|other| (char, other.1)).filter(|(a, b)| a != b));
            }
        }
        pairs.sort_unstable();
        pairs
    }
}

/// The upper case of a character outside ASCII, if that is one code unit and also outside ASCII.
fn legacy_upper_case(char: char) -> Option<u32> {
    let mut buffer = [0; 4];
    let text = char.encode_utf8(&mut buffer);
    let upper = CaseMapper::new().uppercase_to_string(text, &"und".parse().ok()?);
    let mut units = upper.encode_utf16();
    units.next().filter(|&unit| unit >= 0x80 && units.next().is_none()).map(u32::from)
}

/// Whether every VM's own tables know that these characters are equal. Those tables are of
/// different ages, but all have these parts of Latin, Greek and Cyrillic.
pub(super) fn known_to_every_vm(equals: &CharSet) -> bool {
    equals.ranges().iter().all(|&(first, last)| last < 0x530 || (0x1C80 <= first && last <= 0x1C88))
}
