//! The rival packer: a generalised suffix array, kept small by a trigram filter and sorted by
//! three-way radix quicksort. The filter can hide the parent of a word shorter than a trigram.

use rustc_hash::FxHashSet;

use crate::packing::{Arcs, greedy_length};
use crate::strings::Unit;

/// A suffix, and the word that it ends.
type Suffix<'a, U> = (&'a [U], usize);

pub fn by_suffix_array<U: Unit>(words: &[&[U]]) -> usize {
    let mut suffixes = useful_suffixes(words);
    radix_quicksort(&mut suffixes, 0);
    let owners: Vec<_> = suffixes.iter().map(|&(_, word)| word).collect();
    let (mut has_parent, mut arcs) = (Vec::new(), Vec::new());
    for (right, word) in words.iter().enumerate() {
        // The suffixes that begin with ever more of `word`.
        let (mut start, mut end) = (0, suffixes.len());
        for (depth, unit) in word.iter().enumerate() {
            let range = &suffixes[start..end];
            let below = range.partition_point(|(text, _)| text.get(depth) < Some(unit));
            let ended = range[..below].partition_point(|(text, _)| text.len() == depth);
            if ended > 0 {
                arcs.push(Arcs { lefts: &owners[start..start + ended], right, overlap: depth });
            }
            end = start + range.partition_point(|(text, _)| text.get(depth) <= Some(unit));
            start += below;
        }
        has_parent.push(owners[start..end].iter().any(|&owner| owner != right));
    }
    greedy_length(words, &has_parent, arcs)
}

/// The suffixes whose first three characters begin some word, and those that have fewer.
fn useful_suffixes<'a, U: Unit>(words: &[&'a [U]]) -> Vec<Suffix<'a, U>> {
    let trigram =
        |text: &[U]| text[..3].iter().fold(0u64, |key, &unit| key << 16 | u64::from(unit.into()));
    let openings: FxHashSet<_> =
        words.iter().filter(|word| word.len() >= 3).map(|word| trigram(word)).collect();
    let mut suffixes = Vec::new();
    for (index, word) in words.iter().enumerate() {
        let all = (0..word.len()).map(|start| (&word[start..], index));
        suffixes
            .extend(all.filter(|(text, _)| text.len() < 3 || openings.contains(&trigram(text))));
    }
    suffixes
}

/// Sorts suffixes that agree on their first `depth` characters.
fn radix_quicksort<U: Unit>(mut suffixes: &mut [Suffix<U>], mut depth: usize) {
    while suffixes.len() > 1 {
        let pivot = suffixes[suffixes.len() / 2].0.get(depth);
        let (mut less, mut next, mut greater) = (0, 0, suffixes.len());
        while next < greater {
            match suffixes[next].0.get(depth).cmp(&pivot) {
                std::cmp::Ordering::Less => {
                    suffixes.swap(less, next);
                    (less, next) = (less + 1, next + 1);
                }
                std::cmp::Ordering::Equal => next += 1,
                std::cmp::Ordering::Greater => {
                    greater -= 1;
                    suffixes.swap(next, greater);
                }
            }
        }
        radix_quicksort(&mut suffixes[..less], depth);
        radix_quicksort(&mut suffixes[greater..], depth);
        if pivot.is_none() {
            return;
        }
        (suffixes, depth) = (&mut suffixes[less..greater], depth + 1);
    }
}
