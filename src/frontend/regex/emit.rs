//! A [`Node`] tree → bytecode with its header. Loops are in `repeat`.
//! Constraints are more than a shortcut: in an ASCII string the VM compares only the low byte of
//! a `CharPoint`, so every way into one must pass a check of `NEEDS_NON_ASCII`.

use super::RegexError;
use super::bracket::Bracket;
use super::charset::{ALL, CharSet, FOLDED_WORD, NOT_NEWLINE, Range, WORD, is_surrogate};
use super::flags::Flags;
use super::letters;
use super::tree::{Direction, Groups, Kind, Lookaround, Node};
use super::vm::{BRACKET_SIZE, FORK_SIZE, HEADER_SIZE, NEEDS_START, Op, RANGE_SIZE};
use crate::Target;

const MAX_SIZE: usize = 1 << 24;

pub(super) fn emit(
    tree: &Node,
    group_count: u16,
    flags: Flags,
    target: Target,
) -> Result<Vec<u8>, RegexError> {
    let folds_word = flags.ignore_case && flags.unicode && target.folds_regex_word_class();
    let mut emitter = Emitter {
        bytes: Vec::with_capacity(128),
        unicode: flags.unicode,
        ignore_case: flags.ignore_case,
        word: if folds_word { FOLDED_WORD } else { WORD },
        has_references: tree.facts.has_references,
        is_seldom_run: tree.facts.needs & NEEDS_START != 0,
        counters: 0,
        direction: Direction::Forward,
        in_loop: false,
    };
    emitter.u16(group_count).u16(0).u8(flags.header_byte()).u8(tree.facts.needs);
    emitter.sequence(without_leading_anchor(tree), Then::Goal)?;
    emitter.op(Op::Goal);
    emitter.bytes[2..4].copy_from_slice(&emitter.counters.to_le_bytes());
    Ok(emitter.bytes)
}

/// The header's constraint does the work of a `^` that matches only at index 0.
fn without_leading_anchor(tree: &Node) -> &[Node] {
    match tree.terms() {
        [Node { kind: Kind::Start, facts }, rest @ ..] if facts.needs & NEEDS_START != 0 => rest,
        terms => terms,
    }
}

/// What follows a node, if a copy of that is shorter than a jump to it.
#[derive(Clone, Copy)]
enum Then {
    More,
    Goal,
    EndGroupAndGoal(u16),
}

pub(super) struct Emitter {
    bytes: Vec<u8>,
    unicode: bool,
    ignore_case: bool,
    /// What a bracket's `\w` bit means to the VM.
    word: &'static [Range],
    pub has_references: bool,
    /// No scan of the subject retries the code here: it is after a `^`, and before any loop.
    pub is_seldom_run: bool,
    /// How many loop counters are in use.
    pub counters: u16,
    direction: Direction,
    /// The code here may run again while backtracking can still return to an earlier run.
    pub in_loop: bool,
}

/// A jump target that is still to be filled in.
#[must_use]
pub(super) struct Hole(usize);

impl Emitter {
    pub fn node(&mut self, node: &Node) -> Result<(), RegexError> {
        self.node_before(node, Then::More)
    }

    fn node_before(&mut self, node: &Node, then: Then) -> Result<(), RegexError> {
        match &node.kind {
            Kind::Char(char) => self.char(*char),
            Kind::Folded(char) => self.folded(*char),
            Kind::Set(set) if let Some(letters) = self.as_short_choice(set, then) => {
                self.choice(&letters, then)?
            }
            Kind::Set(set) => self.set(set),
            Kind::Sequence(nodes) => self.sequence(nodes, then)?,
            Kind::Choice(nodes) => self.choice(nodes, then)?,
            Kind::Group(index, body) => self.group(*index, body, then)?,
            Kind::Reference(index) => {
                self.op(Op::Reference).u16(*index);
            }
            Kind::Start => {
                self.op(Op::Start);
            }
            Kind::End => {
                self.op(Op::End);
            }
            Kind::WordBoundary { negated } => {
                self.op(Op::WordBoundary).u8(*negated);
            }
            Kind::Lookaround(look) => self.lookaround(look)?,
            Kind::Repeat(repeat) => self.repeat(repeat.count, &repeat.groups, &repeat.body)?,
        }
        if self.bytes.len() > MAX_SIZE {
            return Err(RegexError::limit(MAX_SIZE, "bytes of bytecode"));
        }
        Ok(())
    }

    /// Whether `node` is one instruction that reads one code unit.
    pub fn is_one_unit(&self, node: &Node) -> bool {
        match node.kind {
            Kind::Char(char) => !self.needs_decoding(char),
            Kind::Folded(_) => true,
            // A debug build of the VM asserts that a `u` pattern has no code-unit bracket.
            Kind::Set(_) => !self.unicode,
            _ => false,
        }
    }

    fn needs_decoding(&self, char: u32) -> bool {
        char > 0xFFFF || (self.unicode && is_surrogate(char))
    }

    fn char(&mut self, char: u32) {
        match char {
            0..0x80 => self.op(Op::Char8).u8(char as u8),
            _ if self.needs_decoding(char) => self.op(Op::CharPoint).u32(char),
            _ => self.op(Op::Char16).u16(char as u16),
        };
    }

    fn folded(&mut self, char: u16) {
        match char {
            0..0x80 => self.op(Op::FoldedChar8).u8(char as u8),
            _ => self.op(Op::FoldedChar16).u16(char),
        };
    }

    /// With `i`, `[ab]` is four ranges in 38 bytes, and `a|b` takes 16 at most. It is slower, though.
    fn as_short_choice(&self, set: &CharSet, then: Then) -> Option<Vec<Node>> {
        if !self.ignore_case || self.unicode || !self.is_seldom_run || self.in_loop {
            return None;
        }
        let letters = letters::of(set)?;
        let exit_size = match then {
            Then::More => 5,
            Then::Goal => 1,
            Then::EndGroupAndGoal(_) => 4,
        };
        let own_sizes = letters.iter().map(|it| if ascii(it).is_some() { 2 } else { 3 });
        let size =
            own_sizes.sum::<usize>() + letters.len().checked_sub(1)? * (FORK_SIZE + exit_size);
        (size < BRACKET_SIZE + RANGE_SIZE * set.ranges().len()).then_some(letters)
    }

    pub fn set(&mut self, set: &CharSet) {
        let unicode = self.unicode;
        let pick = |unit, point| if unicode { point } else { unit };
        if set.ranges() == ALL {
            self.op(pick(Op::Any, Op::AnyPoint));
        } else if set.ranges() == NOT_NEWLINE {
            self.op(pick(Op::AnyButNewline, Op::AnyPointButNewline));
        } else {
            let Bracket { bits, ranges } = Bracket::new(set, self.word);
            self.op(pick(Op::Bracket, Op::BracketPoint)).u32(ranges.len() as u32).u8(bits);
            for (first, last) in ranges {
                self.u32(first).u32(last);
            }
        }
    }

    fn sequence(&mut self, nodes: &[Node], then: Then) -> Result<(), RegexError> {
        match self.direction {
            Direction::Forward => self.in_order(nodes.iter(), then),
            Direction::Backward => self.in_order(nodes.iter().rev(), then),
        }
    }

    /// `nodes` come in the order in which the VM meets them.
    fn in_order<'n>(
        &mut self,
        mut nodes: impl ExactSizeIterator<Item = &'n Node> + Clone,
        then: Then,
    ) -> Result<(), RegexError> {
        loop {
            let (op, length) = ascii_run(nodes.clone());
            if length >= 2 {
                self.op(op).u8(length);
                self.bytes.extend(nodes.by_ref().take(length.into()).filter_map(ascii));
            } else if let Some(node) = nodes.next() {
                self.node_before(node, if nodes.len() == 0 { then } else { Then::More })?;
            } else {
                return Ok(());
            }
        }
    }

    fn group(&mut self, index: u16, body: &Node, then: Then) -> Result<(), RegexError> {
        let after_body = match then {
            Then::Goal => Then::EndGroupAndGoal(index),
            _ => Then::More,
        };
        self.op(Op::BeginGroup).u16(index);
        self.node_before(body, after_body)?;
        self.op(Op::EndGroup).u16(index);
        Ok(())
    }

    fn choice(&mut self, nodes: &[Node], then: Then) -> Result<(), RegexError> {
        // What all the alternatives from each one onwards need.
        let mut onwards: Vec<u8> = nodes.iter().map(|node| self.needs(node)).collect();
        for index in (1..nodes.len()).rev() {
            onwards[index - 1] &= onwards[index];
        }
        let mut exits = Vec::with_capacity(nodes.len());
        for (index, node) in nodes.iter().enumerate() {
            let Some(&rest_needs) = onwards.get(index + 1) else {
                self.node_before(node, then)?;
                break;
            };
            let rest = self.fork(self.needs(node), rest_needs);
            self.node_before(node, then)?;
            // In `(?:a|)`, the code for `a` ends where the choice does.
            if !matches!(&nodes[index + 1..], [last] if last.is_empty()) {
                self.leave_choice(then, &mut exits);
            }
            self.fill(rest);
        }
        for exit in exits {
            self.fill(exit);
        }
        Ok(())
    }

    fn leave_choice(&mut self, then: Then, exits: &mut Vec<Hole>) {
        match then {
            Then::More => exits.push(self.op(Op::Jump).hole()),
            Then::Goal => {
                self.op(Op::Goal);
            }
            Then::EndGroupAndGoal(index) => {
                self.op(Op::EndGroup).u16(index).op(Op::Goal);
            }
        }
    }

    fn lookaround(&mut self, look: &Lookaround) -> Result<(), RegexError> {
        let outer = (self.direction, self.in_loop);
        // Backtracking never returns into a lookaround.
        (self.direction, self.in_loop) = (look.direction, false);
        let needs = self.needs(&look.body);
        self.op(Op::Lookaround).u8(look.negated).u8(look.direction == Direction::Forward).u8(needs);
        let continuation = self.groups(&look.groups).hole();
        self.node_before(&look.body, Then::Goal)?;
        self.op(Op::Goal).fill(continuation);
        (self.direction, self.in_loop) = outer;
        Ok(())
    }

    /// The constraints to check before `node`. Going backwards, the VM is not yet at its left end.
    pub fn needs(&self, node: &Node) -> u8 {
        match self.direction {
            Direction::Forward => node.facts.needs,
            Direction::Backward => node.facts.needs & !NEEDS_START,
        }
    }

    /// Tries the code that follows, and then the code at the hole.
    pub fn fork(&mut self, first_needs: u8, second_needs: u8) -> Hole {
        let second = self.op(Op::Fork).hole();
        self.u8(first_needs).u8(second_needs);
        second
    }

    pub fn op(&mut self, op: Op) -> &mut Self {
        self.u8(op as u8)
    }

    pub fn u8(&mut self, value: impl Into<u8>) -> &mut Self {
        self.bytes.push(value.into());
        self
    }

    fn u16(&mut self, value: u16) -> &mut Self {
        self.bytes.extend(value.to_le_bytes());
        self
    }

    pub fn u32(&mut self, value: u32) -> &mut Self {
        self.bytes.extend(value.to_le_bytes());
        self
    }

    pub fn groups(&mut self, groups: &Groups) -> &mut Self {
        self.u16(groups.start).u16(groups.end)
    }

    /// The jump target for the next instruction. `MAX_SIZE` keeps it in range.
    pub fn here(&self) -> u32 {
        (self.bytes.len() - HEADER_SIZE) as u32
    }

    pub fn hole(&mut self) -> Hole {
        let hole = Hole(self.bytes.len());
        self.u32(0);
        hole
    }

    /// Points `hole` at the next instruction.
    pub fn fill(&mut self, Hole(at): Hole) {
        let target = self.here();
        self.bytes[at..at + 4].copy_from_slice(&target.to_le_bytes());
    }
}

fn ascii(node: &Node) -> Option<u8> {
    match node.kind {
        Kind::Char(char @ 0..0x80) => Some(char as u8),
        Kind::Folded(char @ 0..0x80) => Some(char as u8),
        _ => None,
    }
}

/// How many of the first `nodes` one instruction can match: its letters must all fold, or none.
fn ascii_run<'n>(nodes: impl Iterator<Item = &'n Node>) -> (Op, u8) {
    let (mut folds, mut length) = (None, 0);
    for node in nodes.take(u8::MAX.into()) {
        let Some(char) = ascii(node) else { break };
        let folded = matches!(node.kind, Kind::Folded(_));
        if char.is_ascii_alphabetic() {
            if folds == Some(!folded) {
                break;
            }
            folds = Some(folded);
        }
        length += 1;
    }
    (if folds == Some(true) { Op::FoldedRun } else { Op::Run }, length)
}
