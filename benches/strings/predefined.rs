//! The perfect hash that ships, against an automaton that is walked in place in its bytes.

use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use crate::measure::{heading, row};
use crate::script::Mention;
use crate::strings::predefined::{NAMES, is_predefined};

pub fn compare(mentions: &[Mention]) {
    let identifiers = mentions.iter().filter(|mention| mention.is_identifier);
    let identifiers: IndexSet<&[u8]> = identifiers.map(|mention| &*mention.text).collect();
    let mut names: Vec<&[u8]> = NAMES.iter().copied().collect();
    names.sort_unstable();
    let automaton = Automaton::new(&names);
    assert!(
        names
            .iter()
            .chain(&identifiers)
            .all(|name| automaton.contains(name) == is_predefined(name))
    );

    let hash_bytes = names.concat().len() + size_of_val(&*names) + size_of_val(NAMES.map.disps);
    heading(&format!("Predefined set, {} queries", identifiers.len()), "Found");
    row(&format!("Perfect hash, {hash_bytes} static bytes (ships)"), || {
        identifiers.iter().filter(|name| is_predefined(name)).count()
    });
    row(&format!("Automaton, {} static bytes", automaton.bytes.len()), || {
        identifiers.iter().filter(|name| automaton.contains(name)).count()
    });
}

/// The smallest automaton for a set of ASCII names: they share suffixes as well as prefixes.
///
/// A state is a list of three-byte edges, sorted by label. An edge is its label, then 16 bits:
/// two flags and the distance back to its target, which is 0 if no edge leaves the target.
struct Automaton {
    bytes: Vec<u8>,
    start: Option<usize>,
}

const ENDS_A_NAME: u16 = 1 << 15;
const IS_LAST_EDGE: u16 = 1 << 14;
const DISTANCE: u16 = IS_LAST_EDGE - 1;

#[derive(Clone, PartialEq, Eq, Hash)]
struct Edge {
    label: u8,
    ends_a_name: bool,
    target: Option<usize>,
}

impl Automaton {
    fn new(sorted_names: &[&[u8]]) -> Self {
        let mut automaton = Self { bytes: Vec::new(), start: None };
        automaton.start = automaton.add_state(sorted_names, &mut FxHashMap::default());
        automaton
    }

    /// The address of the state that accepts `tails`. Equal states are written once.
    fn add_state(
        &mut self,
        tails: &[&[u8]],
        known: &mut FxHashMap<Vec<Edge>, usize>,
    ) -> Option<usize> {
        let tails: Vec<_> = tails.iter().filter_map(|tail| tail.split_first()).collect();
        let mut edges = Vec::new();
        for group in tails.chunk_by(|a, b| a.0 == b.0) {
            let rests: Vec<_> = group.iter().map(|&(_, rest)| rest).collect();
            let target = self.add_state(&rests, known);
            edges.push(Edge { label: *group[0].0, ends_a_name: rests[0].is_empty(), target });
        }
        if edges.is_empty() {
            return None;
        }
        if let Some(&address) = known.get(&edges) {
            return Some(address);
        }
        let address = self.write(&edges);
        known.insert(edges, address);
        Some(address)
    }

    fn write(&mut self, edges: &[Edge]) -> usize {
        let address = self.bytes.len();
        for (count, edge) in (1..).zip(edges) {
            let distance = edge.target.map_or(0, |target| self.bytes.len() - target);
            assert!(distance <= DISTANCE.into());
            let flags = u16::from(edge.ends_a_name) * ENDS_A_NAME
                + u16::from(count == edges.len()) * IS_LAST_EDGE;
            self.bytes.push(edge.label);
            self.bytes.extend((flags | distance as u16).to_le_bytes());
        }
        address
    }

    fn contains(&self, name: &[u8]) -> bool {
        // The empty string is a name too.
        let (mut state, mut bits) = (self.start, ENDS_A_NAME);
        for &label in name {
            let Some(mut edge) = state else { return false };
            loop {
                bits = u16::from_le_bytes([self.bytes[edge + 1], self.bytes[edge + 2]]);
                if self.bytes[edge] == label {
                    break;
                }
                if self.bytes[edge] > label || bits & IS_LAST_EDGE != 0 {
                    return false;
                }
                edge += 3;
            }
            state = (bits & DISTANCE != 0).then(|| edge - usize::from(bits & DISTANCE));
        }
        bits & ENDS_A_NAME != 0
    }
}
