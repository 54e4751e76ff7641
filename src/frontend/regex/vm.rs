//! Facts about the VM's regex engine. All targets share one instruction set.
//! Operands are packed and little-endian; a jump target counts bytes from the end of the header.

use crate::Target;

/// Group count (u16), loop count (u16), flags (u8), constraints (u8).
pub(super) const HEADER_SIZE: usize = 6;
pub(super) const FORK_SIZE: usize = 7;
/// Without its ranges.
pub(super) const BRACKET_SIZE: usize = 6;
pub(super) const RANGE_SIZE: usize = 8;

/// Constraints let the VM skip code that cannot match. This one: not in an ASCII string.
pub(super) const NEEDS_NON_ASCII: u8 = 1;
/// Only at index 0.
pub(super) const NEEDS_START: u8 = 2;
/// Not without consuming a character.
pub(super) const NEEDS_INPUT: u8 = 4;

/// The `max` of a loop that has none.
pub(super) const UNBOUNDED: u32 = u32::MAX;

/// A `Point` instruction decodes surrogate pairs; its sibling reads one code unit.
#[derive(Clone, Copy)]
pub(super) enum Op {
    /// The pattern, or the body of a lookaround, has matched.
    Goal = 0,
    /// `^`, which obeys the header's `m` flag.
    Start = 1,
    /// `$`, likewise.
    End = 2,
    Any = 3,
    AnyPoint = 4,
    AnyButNewline = 5,
    AnyPointButNewline = 6,
    /// An ASCII character (u8).
    Char8 = 7,
    /// A code unit (u16).
    Char16 = 8,
    /// A code point (u32).
    CharPoint = 9,
    /// A count (u8), then as many ASCII characters.
    Run = 10,
    /// The `Folded` instructions canonicalize the input first, whatever the header's `i` flag says.
    FoldedRun = 11,
    FoldedChar8 = 12,
    FoldedChar16 = 13,
    /// Second branch (u32), then the constraints of each branch (u8, u8). The first branch follows.
    Fork = 15,
    /// Target (u32).
    Jump = 16,
    /// Range count (u32), negation and class bits (u8), then inclusive ranges (u32, u32).
    Bracket = 17,
    BracketPoint = 18,
    /// Group index, counted from 0 (u16).
    BeginGroup = 19,
    EndGroup = 20,
    /// Group index (u16). Obeys the header's `i` flag.
    Reference = 21,
    /// Negated (u8).
    WordBoundary = 22,
    /// Negated, forwards, constraints (u8 each), groups inside (u16, u16), continuation (u32).
    Lookaround = 23,
    /// Counter, min, max (u32 each), groups to clear (u16, u16), greedy, constraints (u8 each), exit (u32).
    BeginLoop = 24,
    /// Runs the `BeginLoop` at the target (u32) again, without zeroing its counter.
    EndLoop = 25,
    /// Constraints (u8), exit (u32). A greedy `*` that counts, clears and checks nothing.
    BeginSimpleLoop = 26,
    /// Its `BeginSimpleLoop` (u32).
    EndSimpleLoop = 27,
    /// Unused, min, max (u32 each), greedy (u8), exit (u32), then one instruction that reads one code unit.
    UnitLoop = 28,
}

impl Target {
    /// Whether a match has `groups`.
    pub(super) fn has_regex_groups(self) -> bool {
        self >= Self::Hbc96
    }

    /// Whether a match can have `indices`.
    pub(super) fn has_regex_indices(self) -> bool {
        self >= Self::Hbc96
    }

    /// Whether a bracket's `\w` bit takes in `ſ` and `K` when the header has `i` and `u`.
    pub(super) fn folds_regex_word_class(self) -> bool {
        self >= Self::Hbc99
    }
}
