//! A set of characters → the operands of a bracket instruction that matches exactly it.
//! The VM searches the ranges one by one, so there are as few as can be, with the likeliest first.

use super::charset::{CharSet, DIGIT, Range, SPACE, gaps};

const NEGATED: u8 = 1;

/// One character of each kind that text is mostly made of, commonest first.
const LIKELY: [u8; 4] = *b"e 1E";

/// A class escape, such as `\d` or `\W`, which a bracket holds in one bit.
struct Escape<'a> {
    class: &'a [Range],
    negated: bool,
    bit: u8,
}

pub(super) struct Bracket {
    /// `NEGATED`, then a bit each for `\d`, `\s`, `\w`, `\D`, `\S` and `\W`.
    pub bits: u8,
    pub ranges: Vec<Range>,
}

impl Bracket {
    /// `word` is what the VM takes `\w` to mean.
    pub fn new(set: &CharSet, word: &[Range]) -> Self {
        let plain = Self::listing(set, word);
        if plain.ranges.is_empty() {
            return plain;
        }
        let mut negated = Self::listing(&set.complement(), word);
        negated.bits |= NEGATED;
        if negated.cost() < plain.cost() { negated } else { plain }
    }

    /// A class is slower to test than a few ranges. It has to spare two of them, or the only one.
    fn cost(&self) -> usize {
        let pays_for_class = self.bits > NEGATED && !self.ranges.is_empty();
        2 * self.ranges.len() + if pays_for_class { 3 } else { 0 }
    }

    /// Uses the bit of each class that lies within `set`, and lists the ranges that those miss.
    fn listing(set: &CharSet, word: &[Range]) -> Self {
        let (mut bits, mut covered) = (0, CharSet::default());
        // Larger classes first, as `\w` makes `\d` needless.
        for Escape { class, negated, bit } in [
            Escape { class: DIGIT, negated: true, bit: 1 << 4 },
            Escape { class: SPACE, negated: true, bit: 1 << 5 },
            Escape { class: word, negated: true, bit: 1 << 6 },
            Escape { class: word, negated: false, bit: 1 << 3 },
            Escape { class: SPACE, negated: false, bit: 1 << 2 },
            Escape { class: DIGIT, negated: false, bit: 1 << 1 },
        ] {
            let within = |set: &CharSet| match negated {
                true => gaps(class).all(|range| set.contains(range)),
                false => class.iter().all(|&range| set.contains(range)),
            };
            if within(set) && !within(&covered) {
                let mut ranges = if negated { gaps(class).collect() } else { class.to_vec() };
                ranges.extend(covered.ranges());
                covered = CharSet::new(ranges);
                bits |= bit;
            }
        }
        let missed = set.ranges().iter().copied().filter(|&range| !covered.contains(range));
        let with_classes = Self { bits, ranges: missed.collect() };
        let mut best = std::cmp::min_by_key(
            Self { bits: 0, ranges: set.ranges().to_vec() },
            with_classes,
            Self::cost,
        );
        best.ranges.sort_by_key(|&range| rarity(range));
        best
    }
}

fn rarity((first, last): Range) -> usize {
    LIKELY.iter().take_while(|&&likely| !(first..=last).contains(&likely.into())).count()
}
