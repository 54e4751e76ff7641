//! Alternatives → a choice that spells the characters they share only once.
//! `june|may|july` becomes `ju(?:ne|ly)|may`: less bytecode, and fewer branches for the VM to try.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use super::charset::CharSet;
use super::tree::{Direction, Kind, Node};

/// Each round nests the tree a level deeper, and later ones find little.
const MAX_ROUNDS: u32 = 4;

/// The choice between `alternatives`, which the VM reads in `direction`.
/// They must agree about the `i` flag, so that two different literals never match one character.
pub(super) fn choice(alternatives: Vec<Node>, direction: Direction) -> Node {
    factor(alternatives, direction, MAX_ROUNDS)
}

fn factor(alternatives: Vec<Node>, direction: Direction, rounds: u32) -> Node {
    if let Some(set) = as_one_set(&alternatives) {
        return Node::set(set);
    }
    if rounds == 0 {
        return Node::choice(alternatives);
    }
    let share = |groups: Vec<Vec<Node>>, side: Direction| -> Vec<Node> {
        let factor_rests = |rests| factor(rests, direction, rounds - 1);
        groups.into_iter().map(|alike| take_out_shared(alike, side, factor_rests)).collect()
    };
    // Only one of the alternatives that start with different literals can match, in any order.
    let start = |node: &Node| literals(node, direction).next();
    let alternatives = share(gather(alternatives, start), direction);
    let ending = |node: &Node| Some(Ending::of(node, start(node)?, direction));
    Node::choice(share(gather(alternatives, ending), direction.reverse()))
}

/// Enough of an alternative's last characters that sharing them saves bytes.
#[derive(PartialEq, Eq, Hash)]
enum Ending {
    Wide([u32; 2]),
    Ascii([u32; 3]),
    /// Equal to no other, as the alternatives around it start differently.
    TooShort {
        start: u32,
    },
}

impl Ending {
    fn of(node: &Node, start: u32, direction: Direction) -> Self {
        let mut backwards = literals(node, direction.reverse()).fuse();
        match [backwards.next(), backwards.next(), backwards.next()] {
            [Some(last @ 0x80..), Some(second), _] => Self::Wide([last, second]),
            [Some(last), Some(second), Some(third)] => Self::Ascii([last, second, third]),
            _ => Self::TooShort { start },
        }
    }
}

/// `1|2|3` as `[1-3]`.
fn as_one_set(alternatives: &[Node]) -> Option<CharSet> {
    let range = |node: &Node| match node.kind {
        Kind::Char(char) => Some((char, char)),
        _ => None,
    };
    Some(CharSet::new(alternatives.iter().map(range).collect::<Option<Vec<_>>>()?))
}

/// Moves each node up to the first with its key. None is moved past a node that has no key.
fn gather<K: Hash + Eq>(nodes: Vec<Node>, key_of: impl Fn(&Node) -> Option<K>) -> Vec<Vec<Node>> {
    let mut groups: Vec<Vec<Node>> = Vec::with_capacity(nodes.len());
    let mut places = FxHashMap::default();
    for node in nodes {
        let place = match key_of(&node) {
            Some(key) => *places.entry(key).or_insert(groups.len()),
            None => {
                places = FxHashMap::default();
                groups.len()
            }
        };
        match groups.get_mut(place) {
            Some(group) => group.push(node),
            None => groups.push(vec![node]),
        }
    }
    groups
}

/// `abc|abd` as `ab(?:c|d)`, or from the other side, `ac|bc` as `(?:a|b)c`.
fn take_out_shared(alike: Vec<Node>, side: Direction, choose: impl Fn(Vec<Node>) -> Node) -> Node {
    let in_common = |other: &Node| {
        literals(&alike[0], side).zip(literals(other, side)).take_while(|(a, b)| a == b).count()
    };
    let Some(length) = alike[1..].iter().map(in_common).min() else {
        return Node::choice(alike);
    };
    let (mut shared, mut rests) = (Vec::new(), Vec::with_capacity(alike.len()));
    for node in alike {
        let mut terms = node.into_terms();
        shared = match side {
            Direction::Forward => terms.drain(..length).collect(),
            Direction::Backward => terms.split_off(terms.len() - length),
        };
        rests.push(Node::sequence(terms));
    }
    let place = if side == Direction::Forward { length } else { 0 };
    shared.splice(place..place, choose(rests).into_terms());
    Node::sequence(shared)
}

/// The single characters that `node` starts with, when it is read in `direction`.
fn literals(node: &Node, direction: Direction) -> impl Iterator<Item = u32> {
    let terms = node.terms();
    (0..terms.len()).map_while(move |index| {
        let place = if direction == Direction::Forward { index } else { terms.len() - 1 - index };
        match terms[place].kind {
            Kind::Char(char) => Some(char),
            Kind::Folded(char) => Some(char.into()),
            _ => None,
        }
    })
}
