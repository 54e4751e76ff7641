//! swc's regex AST → a [`Node`] tree, in source order.
//! Where an instruction would not do what the specification says, the tree spells the meaning out.

use std::cmp::Reverse;

use swc_ecma_regexp::ast::{self, BoundaryAssertionKind, LookAroundAssertionKind, Modifier, Term};
use swc_ecma_regexp::decode_group_name;

use super::case::Folding;
use super::charset::{
    ALL, CharSet, FOLDED_WORD, FOLDS_TO_ASCII, LEAD_SURROGATES, NOT_NEWLINE, TRAIL_SURROGATES,
};
use super::class::Class;
use super::flags::Flags;
use super::syntax::Outline;
use super::tree::Direction::{self, Backward, Forward};
use super::tree::{Count, Facts, Groups, Kind, Lookaround, Node, Repeat};
use super::vm::UNBOUNDED;
use super::{RegexError, factor};

/// Five bytes of source, `\p{L}`, stand for hundreds of ranges, so its length alone bounds too little.
const MAX_RANGES: usize = 1 << 22;
/// What two bytes of source count for when they become several lookarounds.
const SPELLED_OUT_COST: usize = 64;

pub(super) fn lower(
    pattern: &ast::Pattern,
    outline: &Outline,
    flags: Flags,
) -> Result<Node, RegexError> {
    let mut lowering = Lowering {
        outline,
        header: flags,
        flags,
        mixes_cases: false,
        direction: Forward,
        groups: Vec::new(),
        ranges: 0,
    };
    lowering.disjunction(&pattern.body)
}

pub(super) struct Lowering<'a> {
    pub outline: &'a Outline<'a>,
    /// The literal's flags, which some instructions obey.
    header: Flags,
    /// The flags here, after modifiers such as `(?i:…)`.
    pub flags: Flags,
    /// Whether a modifier has changed the `i` flag so far.
    mixes_cases: bool,
    direction: Direction,
    /// One for each group begun so far; `None` until its end.
    groups: Vec<Option<Facts>>,
    ranges: usize,
}

impl Lowering<'_> {
    pub fn folding(&self) -> Option<Folding> {
        let folding = if self.flags.unicode { Folding::Unicode } else { Folding::Legacy };
        self.flags.ignore_case.then_some(folding)
    }

    /// Counts ranges that were read or built.
    pub fn spend(&mut self, ranges: usize) -> Result<(), RegexError> {
        self.ranges += ranges;
        if self.ranges > MAX_RANGES {
            return Err(RegexError::limit(MAX_RANGES, "character ranges"));
        }
        Ok(())
    }

    fn disjunction(&mut self, disjunction: &ast::Disjunction) -> Result<Node, RegexError> {
        if let [only] = &disjunction.body[..] {
            return self.alternative(only);
        }
        let nodes = disjunction.body.iter().map(|alternative| self.alternative(alternative));
        let nodes = nodes.collect::<Result<Vec<_>, _>>()?;
        // `(?:.|\n)` as one set needs no backtracking, and can use the fastest loop.
        let mut ranges = Vec::new();
        for node in &nodes {
            match &node.kind {
                Kind::Char(char) => ranges.push((*char, *char)),
                Kind::Set(set) => ranges.extend(set.ranges()),
                _ if self.mixes_cases => return Ok(Node::choice(nodes)),
                _ => return Ok(factor::choice(nodes, self.direction)),
            }
        }
        self.spend(ranges.len())?;
        Ok(Node::set(CharSet::new(ranges)))
    }

    fn alternative(&mut self, alternative: &ast::Alternative) -> Result<Node, RegexError> {
        let mut nodes = Vec::with_capacity(alternative.body.len());
        for term in &alternative.body {
            let node = self.term(term)?;
            // Every other node becomes code, so the limit on size also bounds the time to emit it.
            if !node.is_empty() {
                nodes.push(node);
            }
        }
        Ok(Node::sequence(nodes))
    }

    fn term(&mut self, term: &Term) -> Result<Node, RegexError> {
        match term {
            Term::Character(char) => self.character(char.value),
            Term::Dot(_) => Ok(Node::ranges(if self.flags.dot_all { ALL } else { NOT_NEWLINE })),
            Term::CharacterClassEscape(escape) => {
                Ok(Node::set(CharSet::new(self.escape(escape.kind))))
            }
            Term::UnicodePropertyEscape(escape) => {
                let class = self.property(escape)?;
                self.any_of(class)
            }
            Term::CharacterClass(class) => {
                let class = self.class(class)?;
                self.any_of(class)
            }
            Term::BoundaryAssertion(assertion) => self.boundary(assertion.kind),
            Term::LookAroundAssertion(assertion) => self.lookaround(assertion),
            Term::Quantifier(quantifier) => self.quantifier(quantifier),
            Term::CapturingGroup(group) => self.capturing_group(group),
            Term::IgnoreGroup(group) => self.plain_group(group),
            Term::IndexedReference(reference) => {
                self.reference(u16::try_from(reference.index).ok())
            }
            Term::NamedReference(reference) => {
                let group = self.outline.names.get(&decode_group_name(&reference.name));
                self.reference(group.map(|group| group.number))
            }
        }
    }

    fn character(&mut self, char: u32) -> Result<Node, RegexError> {
        Ok(match self.folding().filter(|folding| folding.has_cases(char)) {
            None => Node::char(char),
            Some(folding) if folding.known_to_every_vm(char) => {
                Node::folded(folding.canonical(char) as u16)
            }
            Some(_) => Node::set(self.fold(CharSet::new([(char, char)]))?),
        })
    }

    /// A class tries its longest strings first.
    fn any_of(&mut self, class: Class) -> Result<Node, RegexError> {
        if class.strings.is_empty() {
            return Ok(Node::set(class.chars));
        }
        let has_empty = class.strings.contains(&[][..]);
        let mut strings: Vec<_> = class.strings.iter().filter(|it| !it.is_empty()).collect();
        strings.sort_by_key(|string| Reverse(string.len()));
        let mut nodes = Vec::new();
        for string in strings {
            let chars = string.iter().map(|&char| self.character(char));
            nodes.push(Node::sequence(chars.collect::<Result<_, _>>()?));
        }
        if !class.chars.ranges().is_empty() {
            nodes.push(Node::set(class.chars));
        }
        if has_empty {
            nodes.push(Node::empty());
        }
        // Unfactored, the VM would try thousands of emoji at each position.
        Ok(factor::choice(nodes, self.direction))
    }

    /// The sequence in which the VM meets `first` first. It runs a lookbehind from right to left.
    fn in_turn(&self, first: Node, second: Node) -> Node {
        match self.direction {
            Forward => Node::sequence(vec![first, second]),
            Backward => Node::sequence(vec![second, first]),
        }
    }

    fn boundary(&mut self, kind: BoundaryAssertionKind) -> Result<Node, RegexError> {
        let node = match kind {
            BoundaryAssertionKind::Start if self.flags.multiline => {
                self.edge(Kind::Start, Backward)
            }
            BoundaryAssertionKind::Start => self.edge(Kind::Start, Backward).anchored(),
            BoundaryAssertionKind::End => self.edge(Kind::End, Forward),
            _ => {
                let negated = kind == BoundaryAssertionKind::NegativeBoundary;
                if self.folding() != Some(Folding::Unicode) {
                    return Ok(Node::assertion(Kind::WordBoundary { negated }));
                }
                self.spend(SPELLED_OUT_COST)?;
                folded_word_boundary(negated)
            }
        };
        Ok(node)
    }

    /// `^` or `$`. The instructions obey the header, so under a modifier `$` becomes `(?!.)` or `(?![^])`.
    fn edge(&self, instruction: Kind, outwards: Direction) -> Node {
        if self.flags.multiline == self.header.multiline {
            return Node::assertion(instruction);
        }
        Node::not_beside(
            outwards,
            Node::ranges(if self.flags.multiline { NOT_NEWLINE } else { ALL }),
        )
    }

    fn lookaround(&mut self, assertion: &ast::LookAroundAssertion) -> Result<Node, RegexError> {
        let (direction, negated) = match assertion.kind {
            LookAroundAssertionKind::Lookahead => (Forward, false),
            LookAroundAssertionKind::NegativeLookahead => (Forward, true),
            LookAroundAssertionKind::Lookbehind => (Backward, false),
            LookAroundAssertionKind::NegativeLookbehind => (Backward, true),
        };
        let outer = std::mem::replace(&mut self.direction, direction);
        let (body, groups) = self.with_groups(|this| this.disjunction(&assertion.body))?;
        self.direction = outer;
        Ok(Node::lookaround(Lookaround { direction, negated, groups, body }))
    }

    fn quantifier(&mut self, quantifier: &ast::Quantifier) -> Result<Node, RegexError> {
        // No string is long enough, and no VM stack deep enough, to tell larger counts apart.
        let clamp = |count: u64| u32::try_from(count).unwrap_or(UNBOUNDED);
        let (min, max) = (clamp(quantifier.min), quantifier.max.map_or(UNBOUNDED, clamp));
        let count = Count { min, max, greedy: quantifier.greedy };
        let (body, groups) = self.with_groups(|this| this.term(&quantifier.body))?;
        Ok(Node::repeat(Repeat { count, groups, body }))
    }

    fn with_groups(
        &mut self,
        lower: impl FnOnce(&mut Self) -> Result<Node, RegexError>,
    ) -> Result<(Node, Groups), RegexError> {
        let first = self.next_group();
        let node = lower(self)?;
        Ok((node, first..self.next_group()))
    }

    /// The outline has checked that the count fits.
    fn next_group(&self) -> u16 {
        self.groups.len() as u16
    }

    fn capturing_group(&mut self, group: &ast::CapturingGroup) -> Result<Node, RegexError> {
        let index = self.next_group();
        self.groups.push(None);
        let body = self.disjunction(&group.body)?;
        self.groups[usize::from(index)] = Some(body.facts);
        Ok(Node::group(index, body))
    }

    fn plain_group(&mut self, group: &ast::IgnoreGroup) -> Result<Node, RegexError> {
        let outer = self.flags;
        if let Some(ast::Modifiers { enabling, disabling, .. }) = &group.modifiers {
            let apply = |flag, on| (on || enabling.contains(flag)) && !disabling.contains(flag);
            self.flags.ignore_case = apply(Modifier::I, outer.ignore_case);
            self.mixes_cases |= self.flags.ignore_case != outer.ignore_case;
            self.flags.multiline = apply(Modifier::M, outer.multiline);
            self.flags.dot_all = apply(Modifier::S, outer.dot_all);
        }
        let body = self.disjunction(&group.body);
        self.flags = outer;
        body
    }

    fn reference(&mut self, number: Option<u16>) -> Result<Node, RegexError> {
        let number = number.filter(|number| (1..=self.outline.group_count).contains(number));
        let index = number.ok_or_else(|| RegexError::syntax("reference to a missing group"))? - 1;
        let may_split_pair = match self.groups.get(usize::from(index)) {
            // A group has no value inside itself, but the VM keeps a stale one when it backtracks.
            Some(None) => return Ok(Node::empty()),
            Some(Some(group)) => group.lone_surrogates,
            None => true,
        };
        if self.flags.ignore_case != self.header.ignore_case {
            return Err(RegexError::unsupported("a backreference under an `i` modifier"));
        }
        if !(may_split_pair && self.flags.unicode) {
            return Ok(Node::reference(index));
        }
        self.spend(SPELLED_OUT_COST)?;
        // The VM compares code units, so a lone surrogate could match half of a pair.
        Ok(self.in_turn(Node::reference(index), outside_pair()))
    }
}

/// Asserts that the position is not between the halves of a surrogate pair.
fn outside_pair() -> Node {
    let after_lead = Node::beside(Backward, Node::ranges(&[LEAD_SURROGATES]));
    Node::not_beside(Forward, Node::sequence(vec![after_lead, Node::ranges(&[TRAIL_SURROGATES])]))
}

/// `\b` or `\B` with the flags `iu`, where the instruction misses two word characters.
/// The constraints let an ASCII string skip all but the instruction.
fn folded_word_boundary(negated: bool) -> Node {
    let missed = || Node::ranges(FOLDS_TO_ASCII);
    let other_side = if negated { Node::beside } else { Node::not_beside };
    let missed_at = |side, other| {
        Node::sequence(vec![
            Node::beside(side, missed()),
            other_side(other, Node::ranges(FOLDED_WORD)),
        ])
    };
    let usual = Node::sequence(vec![
        Node::assertion(Kind::WordBoundary { negated }),
        Node::not_beside(Backward, missed()),
        Node::not_beside(Forward, missed()),
    ]);
    let mut after_missed = missed_at(Backward, Forward);
    if negated {
        // Between two missed characters both branches would hold, and double the backtracking.
        after_missed = Node::sequence(vec![after_missed, Node::not_beside(Forward, missed())]);
    }
    let unusual = Node::choice(vec![after_missed, missed_at(Forward, Backward)]);
    Node::choice(vec![usual, unusual])
}
