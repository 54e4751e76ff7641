//! A pattern in the VM's terms: no flags, no names, and every class a plain set.
//! Constructors work out each node's [`Facts`] from its children's, so no pass walks the tree twice.

use super::charset::{CharSet, Range, SURROGATES, is_surrogate};
use super::vm::{NEEDS_INPUT, NEEDS_NON_ASCII, NEEDS_START};

/// Indices of capturing groups, counted from 0.
pub(super) type Groups = std::ops::Range<u16>;

pub(super) struct Node {
    pub kind: Kind,
    pub facts: Facts,
}

pub(super) enum Kind {
    Char(u32),
    /// Any character with this canonical form, by the VM's own tables. Always one code unit.
    Folded(u16),
    Set(CharSet),
    Sequence(Vec<Node>),
    /// At least two alternatives.
    Choice(Vec<Node>),
    Group(u16, Box<Node>),
    Reference(u16),
    Start,
    End,
    WordBoundary {
        negated: bool,
    },
    Lookaround(Box<Lookaround>),
    Repeat(Box<Repeat>),
}

pub(super) struct Lookaround {
    pub direction: Direction,
    pub negated: bool,
    pub groups: Groups,
    pub body: Node,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Direction {
    Forward,
    Backward,
}

impl Direction {
    pub fn reverse(self) -> Self {
        if self == Self::Forward { Self::Backward } else { Self::Forward }
    }
}

pub(super) struct Repeat {
    pub count: Count,
    pub groups: Groups,
    pub body: Node,
}

#[derive(Clone, Copy)]
pub(super) struct Count {
    pub min: u32,
    pub max: u32,
    pub greedy: bool,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Facts {
    /// What every match needs, as the VM's constraint bits. `NEEDS_START` is about the left end.
    pub needs: u8,
    /// Backtracking may come back into this node for another match.
    pub branches: bool,
    /// A match may hold a lone surrogate.
    pub lone_surrogates: bool,
    pub has_references: bool,
}

impl Facts {
    pub fn may_be_empty(self) -> bool {
        self.needs & NEEDS_INPUT == 0
    }

    fn of_char(non_ascii: bool, lone_surrogates: bool) -> Self {
        let needs = if non_ascii { NEEDS_INPUT | NEEDS_NON_ASCII } else { NEEDS_INPUT };
        Self { needs, lone_surrogates, ..Self::default() }
    }

    fn of_all(nodes: &[Node]) -> Self {
        nodes.iter().fold(Self::default(), |all, Node { facts, .. }| Self {
            needs: all.needs | facts.needs,
            branches: all.branches | facts.branches,
            lone_surrogates: all.lone_surrogates | facts.lone_surrogates,
            has_references: all.has_references | facts.has_references,
        })
    }
}

/// What a match needs whichever of `alternatives` it takes.
pub(super) fn shared_needs(alternatives: &[Node]) -> u8 {
    alternatives.iter().fold(u8::MAX, |needs, node| needs & node.facts.needs)
}

impl Node {
    pub fn empty() -> Self {
        Self::sequence(Vec::new())
    }

    pub fn is_empty(&self) -> bool {
        matches!(&self.kind, Kind::Sequence(nodes) if nodes.is_empty())
    }

    /// The parts of a sequence. Any other node is a sequence of one.
    pub fn terms(&self) -> &[Self] {
        match &self.kind {
            Kind::Sequence(nodes) => nodes,
            _ => std::slice::from_ref(self),
        }
    }

    pub fn into_terms(self) -> Vec<Self> {
        match self.kind {
            Kind::Sequence(nodes) => nodes,
            _ => vec![self],
        }
    }

    pub fn char(char: u32) -> Self {
        Self { kind: Kind::Char(char), facts: Facts::of_char(char >= 0x80, is_surrogate(char)) }
    }

    pub fn folded(canonical: u16) -> Self {
        Self { kind: Kind::Folded(canonical), facts: Facts::of_char(canonical >= 0x80, false) }
    }

    pub fn set(set: CharSet) -> Self {
        if let &[(first, last)] = set.ranges()
            && first == last
        {
            return Self::char(first);
        }
        let facts = Facts::of_char(!set.overlaps((0, 0x7F)), set.overlaps(SURROGATES));
        Self { kind: Kind::Set(set), facts }
    }

    pub fn ranges(ranges: &[Range]) -> Self {
        Self::set(CharSet::new(ranges))
    }

    pub fn sequence(nodes: Vec<Self>) -> Self {
        match <[Self; 1]>::try_from(nodes) {
            Ok([only]) => only,
            Err(nodes) => Self { facts: Facts::of_all(&nodes), kind: Kind::Sequence(nodes) },
        }
    }

    pub fn choice(mut nodes: Vec<Self>) -> Self {
        if nodes.len() < 2 {
            return nodes.pop().unwrap_or_else(|| Self::ranges(&[]));
        }
        let facts = Facts { needs: shared_needs(&nodes), branches: true, ..Facts::of_all(&nodes) };
        Self { kind: Kind::Choice(nodes), facts }
    }

    pub fn group(index: u16, body: Self) -> Self {
        Self { facts: body.facts, kind: Kind::Group(index, Box::new(body)) }
    }

    pub fn reference(index: u16) -> Self {
        let facts = Facts { lone_surrogates: true, has_references: true, ..Facts::default() };
        Self { kind: Kind::Reference(index), facts }
    }

    pub fn assertion(kind: Kind) -> Self {
        Self { kind, facts: Facts::default() }
    }

    /// Records that this node matches only at index 0.
    pub fn anchored(mut self) -> Self {
        self.facts.needs |= NEEDS_START;
        self
    }

    pub fn lookaround(look: Lookaround) -> Self {
        let inherited = match (look.negated, look.direction) {
            (true, _) => 0,
            (false, Direction::Forward) => NEEDS_NON_ASCII | NEEDS_START,
            (false, Direction::Backward) => NEEDS_NON_ASCII,
        };
        let Facts { needs, has_references, .. } = look.body.facts;
        let facts = Facts { needs: needs & inherited, has_references, ..Facts::default() };
        Self { kind: Kind::Lookaround(Box::new(look)), facts }
    }

    /// A lookaround for a body without groups.
    pub fn beside(direction: Direction, body: Self) -> Self {
        Self::lookaround(Lookaround { direction, negated: false, groups: 0..0, body })
    }

    pub fn not_beside(direction: Direction, body: Self) -> Self {
        Self::lookaround(Lookaround { direction, negated: true, groups: 0..0, body })
    }

    pub fn repeat(repeat: Repeat) -> Self {
        let Count { min, max, .. } = repeat.count;
        if max == 0 || repeat.body.is_empty() {
            return Self::empty();
        }
        if (min, max) == (1, 1) {
            return repeat.body;
        }
        let mut facts = repeat.body.facts;
        facts.branches |= min < max;
        if min == 0 {
            facts.needs = 0;
        }
        Self { kind: Kind::Repeat(Box::new(repeat)), facts }
    }
}
