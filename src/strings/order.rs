//! Tallies in order of first appearance in; the same tallies in ID order out.
//! Ties keep the order of the source, so a program always gets the same IDs.

use std::cmp::Reverse;
use std::fmt;

use super::accumulator::Tally;
use super::table::{StringId, StringKind};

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
            ordered.extend(
                waiting[..seats].iter().map(|&at| tallies[at]).filter(|it| it.kind == kind),
            );
        }
        waiting.drain(..seats);
    }
    ordered
}
