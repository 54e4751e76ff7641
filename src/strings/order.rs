//! Tallies in order of first appearance in; the same tallies in ID order out.
//! Ties keep the order of the source, so a program always gets the same IDs.

use std::cmp::Reverse;
use std::fmt;

use super::accumulator::Tally;
use super::table::{StringId, StringKind};

/// Identifiers are spread within blocks of this many, so those of a small script stay in order.
pub const SPREAD_BLOCK: usize = 512;
/// How far apart neighbours end up. It is odd, so each place in a block is taken once.
pub const SPREAD_STEP: usize = 5;

/// How many bytes an instruction needs to hold an ID: one, two or four.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Tier {
    Short,
    Regular,
    Long,
}

impl Tier {
    const ALL: [Tier; 3] = [Tier::Short, Tier::Regular, Tier::Long];

    pub fn of(id: StringId) -> Tier {
        Self::ALL.into_iter().find(|tier| (id.0 as usize) < tier.end()).unwrap_or(Tier::Long)
    }

    /// The first ID that is too large for this tier.
    fn end(self) -> usize {
        match self {
            Tier::Short => 1 << 8,
            Tier::Regular => 1 << 16,
            Tier::Long => usize::MAX,
        }
    }
}

impl fmt::Display for Tier {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(match self {
            Tier::Short => "short",
            Tier::Regular => "regular",
            Tier::Long => "long",
        })
    }
}

/// Orders `tallies` for the IDs from `first_id` up. Each tier, narrowest first, takes the strings that save most in it.
pub(super) fn order_by_savings(tallies: &[Tally], first_id: usize) -> Vec<Tally> {
    let mut waiting: Vec<usize> = (0..tallies.len()).collect();
    let mut ordered = Vec::with_capacity(tallies.len());
    for tier in Tier::ALL {
        let seats = tier.end().saturating_sub(first_id + ordered.len()).min(waiting.len());
        if seats < waiting.len() {
            // A short ID is a regular one too, which settles ties for the short tier.
            let rank = |&at: &usize| {
                (Reverse((tallies[at].saved_in(tier), tallies[at].saved_if_regular)), at)
            };
            waiting.select_nth_unstable_by_key(seats, rank);
        }
        // The file stores kinds as runs, so grouping them leaves one run of each in a tier.
        waiting[..seats].sort_unstable();
        for kind in [StringKind::String, StringKind::Identifier, StringKind::Predefined] {
            let start = ordered.len();
            ordered.extend(
                waiting[..seats].iter().map(|&at| tallies[at]).filter(|it| it.kind == kind),
            );
            if kind == StringKind::Identifier {
                spread(&mut ordered[start..]);
            }
        }
        waiting.drain(..seats);
    }
    ordered
}

/// The VM looks for a property by probing a hash table from the name's ID. If a class's methods had
/// consecutive IDs, a search for any other name could have to pass a long row of them.
fn spread(identifiers: &mut [Tally]) {
    for block in identifiers.as_chunks_mut::<SPREAD_BLOCK>().0 {
        let in_order = *block;
        for (place, tally) in in_order.into_iter().enumerate() {
            block[place * SPREAD_STEP % SPREAD_BLOCK] = tally;
        }
    }
}
