//! Which characters the `i` flag makes equal: those with the same canonical form.
//! ASCII needs no table; the tables are built from ICU's data on first use.

use std::sync::LazyLock;

use icu_casemap::CaseMapper;
use icu_locale_core::LanguageIdentifier;
use icu_properties::{CodePointSetData, props::ChangesWhenCasemapped};

use super::charset::{CharSet, FOLDS_TO_ASCII, Range};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Folding {
    /// Without `u`, the canonical form is upper case.
    Legacy,
    /// With `u` or `v`, it is the simple case folding: mostly lower case.
    Unicode,
}

/// Two different characters with one canonical form.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Pair {
    char: u32,
    equal: u32,
    canonical: u32,
}

impl Folding {
    /// The specification's Canonicalize.
    pub fn canonical(self, char: u32) -> u32 {
        match u8::try_from(char) {
            Ok(byte @ ..0x80) if self == Self::Legacy => byte.to_ascii_uppercase().into(),
            Ok(byte @ ..0x80) => byte.to_ascii_lowercase().into(),
            _ => self.pairs_in((char, char)).first().map_or(char, |pair| pair.canonical),
        }
    }

    /// Whether any other character is equal to `char`.
    pub fn has_cases(self, char: u32) -> bool {
        match u8::try_from(char) {
            Ok(byte @ ..0x80) => byte.is_ascii_alphabetic(),
            _ => !self.pairs_in((char, char)).is_empty(),
        }
    }

    /// Whether every VM's own tables know all the cases of `char`. Those tables are of
    /// different ages, but these blocks have gained no case since the oldest.
    pub fn known_to_every_vm(self, char: u32) -> bool {
        let is_old = |char| matches!(char, 0..=0x1C88 | 0x1C90..0x1FD0 | 0x2126..=0x212B);
        char < 0x80 || is_old(char) && self.pairs_in((char, char)).iter().all(|p| is_old(p.equal))
    }

    /// Every character that is equal to one in `set`. Adds the number of table rows read to `work`.
    pub fn close(self, set: &CharSet, work: &mut usize) -> CharSet {
        let mut closed = set.ranges().to_vec();
        for &(first, last) in set.ranges() {
            if last < 0x80 {
                self.close_ascii((first, last), &mut closed);
                continue;
            }
            let pairs = self.pairs_in((first, last));
            *work += pairs.len();
            let outside = pairs.iter().filter(|pair| !(first..=last).contains(&pair.equal));
            closed.extend(outside.map(|pair| (pair.equal, pair.equal)));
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

    fn pairs_in(self, (first, last): Range) -> &'static [Pair] {
        static LEGACY: LazyLock<Vec<Pair>> = LazyLock::new(|| find_pairs(legacy_upper_case));
        static UNICODE: LazyLock<Vec<Pair>> =
            LazyLock::new(|| find_pairs(|char| Some(CaseMapper::new().simple_fold(char).into())));
        let pairs: &[Pair] = if self == Self::Legacy { &LEGACY } else { &UNICODE };
        let pairs = &pairs[pairs.partition_point(|pair| pair.char < first)..];
        &pairs[..pairs.iter().take_while(|pair| pair.char <= last).count()]
    }
}

/// Every pair, in both orders, sorted. A character that `canonicalize` passes over is its own form.
fn find_pairs(canonicalize: fn(char) -> Option<u32>) -> Vec<Pair> {
    let cased = CodePointSetData::new::<ChangesWhenCasemapped>().iter_ranges().flatten();
    let form = |code| char::from_u32(code).and_then(canonicalize).unwrap_or(code);
    let mut by_form: Vec<_> = cased.map(|char| (form(char), char)).collect();
    by_form.sort();
    let mut pairs = Vec::new();
    for equals in by_form.chunk_by(|a, b| a.0 == b.0) {
        for &(canonical, char) in equals {
            let others = equals.iter().filter(|other| other.1 != char);
            pairs.extend(others.map(|&(_, equal)| Pair { char, equal, canonical }));
        }
    }
    pairs.sort();
    pairs
}

/// The upper case of `char`, unless that takes several code units or leads into ASCII.
fn legacy_upper_case(char: char) -> Option<u32> {
    let mut buffer = [0; 4];
    let text = char.encode_utf8(&mut buffer);
    let upper = CaseMapper::new().uppercase_to_string(text, &LanguageIdentifier::UNKNOWN);
    let mut units = upper.encode_utf16();
    let unit = units.next().filter(|_| units.next().is_none())?;
    (char.is_ascii() || unit >= 0x80).then_some(unit.into())
}
