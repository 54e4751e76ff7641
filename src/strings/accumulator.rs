//! Uses of strings in, in source order; one [`Tally`] per distinct string out, in order of first appearance.
//! Freezing consumes the accumulator, so no string can arrive after IDs are given out.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::base::BaseStrings;
use super::interner::{Interner, LiteralString};
use super::order::{Tier, order_by_savings};
use super::predefined::is_predefined;
use super::table::{StringKind, StringLiteralTable};

/// One mention of a string, and what a small ID is worth to it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct StringUse {
    /// The string names a property here, so the VM must intern it when it loads the file.
    pub is_identifier: bool,
    /// Bytes saved if the ID is below 2^8 rather than below 2^16.
    pub saved_if_short: u32,
    /// Bytes saved if the ID is below 2^16 rather than above.
    pub saved_if_regular: u32,
}

/// All the uses of one string, summed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Tally {
    pub string: LiteralString,
    pub kind: StringKind,
    pub uses: u32,
    pub saved_if_short: u32,
    pub saved_if_regular: u32,
}

impl Tally {
    pub fn unused(string: LiteralString) -> Self {
        Self { string, kind: StringKind::String, uses: 0, saved_if_short: 0, saved_if_regular: 0 }
    }

    /// Bytes saved by an ID in `tier`, against one in the next wider tier.
    pub fn saved_in(&self, tier: Tier) -> u32 {
        match tier {
            Tier::Short => self.saved_if_short,
            Tier::Regular => self.saved_if_regular,
            Tier::Long => 0,
        }
    }
}

/// Gathers and counts the strings of a program.
#[derive(Default)]
pub struct UniquingStringLiteralAccumulator {
    tallies: Vec<Tally>,
    /// For each handle, its place in `tallies`, counted from 1; 0 before its first use.
    places: Vec<u32>,
}

impl UniquingStringLiteralAccumulator {
    pub fn add(&mut self, string: LiteralString, usage: StringUse) {
        let tally = self.tally_of(string);
        tally.uses = tally.uses.saturating_add(1);
        tally.saved_if_short = tally.saved_if_short.saturating_add(usage.saved_if_short);
        tally.saved_if_regular = tally.saved_if_regular.saturating_add(usage.saved_if_regular);
        if usage.is_identifier {
            tally.kind = StringKind::Identifier;
        }
    }

    /// Adds the uses that another thread has counted in a later part of the program.
    pub fn followed_by(mut self, later: Self) -> Self {
        for Tally { string, kind, uses, saved_if_short, saved_if_regular } in later.tallies {
            let tally = self.tally_of(string);
            tally.kind = tally.kind.max(kind);
            tally.uses = tally.uses.saturating_add(uses);
            tally.saved_if_short = tally.saved_if_short.saturating_add(saved_if_short);
            tally.saved_if_regular = tally.saved_if_regular.saturating_add(saved_if_regular);
        }
        self
    }

    /// Gives every string its ID.
    pub fn freeze(self, interner: &Interner) -> StringLiteralTable {
        self.freeze_on_base(interner, BaseStrings::default())
    }

    /// Gives every string the ID that it has in `base`, and the new ones the IDs that follow.
    pub fn freeze_on_base(mut self, interner: &Interner, base: BaseStrings) -> StringLiteralTable {
        let mut rows = base.rows(interner);
        if !rows.is_empty() {
            self.move_uses_to(&mut rows, &base, interner);
        }
        self.tallies.retain(|tally| tally.uses > 0);
        for tally in rows.iter_mut().chain(&mut self.tallies) {
            if tally.kind.is_identifier() && is_predefined(&interner.text(tally.string)) {
                tally.kind = StringKind::Predefined;
            }
        }
        rows.extend(order_by_savings(&self.tallies, rows.len()));
        StringLiteralTable::new(rows, interner, base)
    }

    /// Gives each string's uses to the row of `base` that has its text.
    fn move_uses_to(&mut self, rows: &mut [Tally], base: &BaseStrings, interner: &Interner) {
        // An excerpt has a handle of its own, so only its text can find it.
        let script = interner.script();
        let mut excerpts: FxHashMap<&[u8], VecDeque<LiteralString>> = FxHashMap::default();
        for tally in &self.tallies {
            if let Some(range) = interner.range(tally.string) {
                excerpts.entry(&script[range]).or_default().push_back(tally.string);
            }
        }
        for id in base.usable_ids() {
            let string = match excerpts.get_mut(&*interner.text(rows[id].string)) {
                Some(alike) => alike.pop_front().unwrap_or(rows[id].string),
                None => rows[id].string,
            };
            if let Some(tally) = self.take(string) {
                // A String becomes an Identifier in place. The reverse would only grow the patch.
                rows[id] = Tally { kind: tally.kind.max(rows[id].kind), ..tally };
            }
        }
    }

    /// Takes away the uses of `string`, if it has any left.
    fn take(&mut self, string: LiteralString) -> Option<Tally> {
        let place = self.places.get(string.index())?.checked_sub(1)?;
        let tally = std::mem::replace(&mut self.tallies[place as usize], Tally::unused(string));
        (tally.uses > 0).then_some(tally)
    }

    fn tally_of(&mut self, string: LiteralString) -> &mut Tally {
        if self.places.len() <= string.index() {
            self.places.resize(string.index() + 1, 0);
        }
        let place = &mut self.places[string.index()];
        if *place == 0 {
            self.tallies.push(Tally::unused(string));
            *place = self.tallies.len() as u32;
        }
        &mut self.tallies[*place as usize - 1]
    }
}
