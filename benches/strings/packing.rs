//! The packer that ships, against concatenation, a suffix array and the quadratic greedy.
//! The last two only work out the size of the text, which favours their times a little.

use std::cmp::Reverse;

use crate::measure::{heading, row};
use crate::strings::packer::Packing;
use crate::strings::{ByEncoding, Unit};
use crate::suffix_array::by_suffix_array;

const SAMPLE: usize = 2000;

pub fn compare(texts: &[&[u8]]) {
    compare_on(texts);
    if texts.len() > SAMPLE {
        let sample = texts.iter().copied().step_by(texts.len().div_ceil(SAMPLE));
        compare_on(&sample.collect::<Vec<_>>());
    }
}

fn compare_on(texts: &[&[u8]]) {
    let words = ByEncoding::new(texts);
    let (ascii, utf16) = (words.ascii(), words.utf16());
    let contender = |name: &str, narrow: fn(&[&[u8]]) -> usize, wide: fn(&[&[u16]]) -> usize| {
        row(name, || narrow(ascii) + 2 * wide(&utf16))
    };
    heading(&format!("Packing, {} strings", texts.len()), "Bytes");
    contender("Aho-Corasick trie (ships)", shipped, shipped);
    contender("Suffix array with a trigram filter", by_suffix_array, by_suffix_array);
    contender("Concatenation", concatenated, concatenated);
    if texts.len() <= SAMPLE {
        contender("Quadratic greedy", quadratic, quadratic);
    }
}

fn shipped<U: Unit>(words: &[&[U]]) -> usize {
    Packing::new(words).spell().text.len()
}

fn concatenated<U: Unit>(words: &[&[U]]) -> usize {
    std::hint::black_box(words.concat()).len()
}

/// The greedy superstring as a textbook states it, by comparing every pair of words.
fn quadratic<U: Unit>(words: &[&[U]]) -> usize {
    let is_inside = |word: &[U], other: &[U]| {
        other.len() > word.len()
            && (word.is_empty() || other.windows(word.len()).any(|part| part == word))
    };
    let has_parent: Vec<_> =
        words.iter().map(|word| words.iter().any(|other| is_inside(word, other))).collect();
    let indices: Vec<_> = (0..words.len()).collect();
    let mut arcs = Vec::new();
    for (right, word) in words.iter().enumerate() {
        for left in 0..words.len() {
            let overlaps = |&n: &usize| words[left].ends_with(&word[..n]);
            if let Some(overlap) = (1..word.len().min(words[left].len())).rfind(overlaps) {
                arcs.push(Arcs { lefts: &indices[left..=left], right, overlap });
            }
        }
    }
    greedy_length(words, &has_parent, arcs)
}

/// Each of `lefts` overlaps `right` by the same amount.
pub struct Arcs<'a> {
    pub lefts: &'a [usize],
    pub right: usize,
    pub overlap: usize,
}

/// The length of the text that taking `arcs` by weight, without cycles, would spell.
pub fn greedy_length<U>(words: &[&[U]], has_parent: &[bool], mut arcs: Vec<Arcs>) -> usize {
    let mut length =
        words.iter().zip(has_parent).filter(|(_, has)| !**has).map(|(word, _)| word.len()).sum();
    let (mut has_arc_out, mut has_arc_in) = (has_parent.to_vec(), has_parent.to_vec());
    let mut other_end: Vec<_> = (0..words.len()).collect();
    arcs.sort_by_key(|arc| Reverse(arc.overlap));
    for Arcs { lefts, right, overlap } in arcs {
        if has_arc_in[right] {
            continue;
        }
        if let Some(&left) =
            lefts.iter().find(|&&left| !has_arc_out[left] && other_end[left] != right)
        {
            (has_arc_out[left], has_arc_in[right]) = (true, true);
            let (head, tail) = (other_end[left], other_end[right]);
            (other_end[head], other_end[tail]) = (tail, head);
            length -= overlap;
        }
    }
    length
}
