//! An [`Explanation`] and one of its strings in; sentences out, on why it got its kind, its tier,
//! its ID and its opcodes. They report the compiler's own numbers, and decide nothing.

use super::catalog::{Place, Row};
use super::explanation::{Bid, Explanation};
use super::text::{counted, number};
use crate::hbc::{Field, Literal};
use crate::strings::{SPREAD_BLOCK, SPREAD_STEP, StringKind, Tier};

/// The length that makes an entry point into the overflow table, and likewise the offset.
const OVERFLOWING_LENGTH: u32 = 255;
const OVERFLOWING_OFFSET: u32 = 1 << 23;

pub struct Reasons<'a> {
    explanation: &'a Explanation,
    /// The runs of one kind in one tier, in ID order.
    pub groups: Vec<&'a [Row]>,
    /// The lowest bid that won a short ID, and a regular one.
    lowest_winning: Bid,
}

impl<'a> Reasons<'a> {
    pub fn new(explanation: &'a Explanation) -> Self {
        let rows = &explanation.catalog.rows;
        let bids_in = |tier| {
            rows.iter().filter(move |row| row.tier() == tier).map(|row| explanation.bid(row))
        };
        Self {
            explanation,
            groups: rows.chunk_by(|a, b| (a.tier(), a.kind) == (b.tier(), b.kind)).collect(),
            lowest_winning: Bid {
                short: bids_in(Tier::Short).map(|bid| bid.short).min().unwrap_or(0),
                regular: bids_in(Tier::Regular).map(|bid| bid.regular).min().unwrap_or(0),
            },
        }
    }

    pub fn kind(&self, row: &Row) -> String {
        let roles = &self.explanation.frozen.roles[row.id as usize];
        let as_name = roles.iter().filter(|role| role.usage.is_identifier).map(|role| role.count);
        let naming = format!("it names a property in {}", counted(as_name.sum::<usize>(), "use"));
        match row.kind {
            StringKind::String => {
                "A String: no use names a property, so the VM leaves it alone until it is needed."
                    .into()
            }
            StringKind::Identifier => {
                format!(
                    "An Identifier: {naming}, so the file holds its hash and the VM interns it on loading."
                )
            }
            StringKind::Predefined => {
                format!(
                    "A Predefined: {naming}, and the VM already knows it. The file stores it as an Identifier."
                )
            }
        }
    }

    pub fn tier(&self, row: &Row) -> String {
        let (bid, lowest) = (self.explanation.bid(row), self.lowest_winning);
        let short = || contest(Tier::Short, bid.short, lowest.short, row.tier() == Tier::Short);
        let regular =
            || contest(Tier::Regular, bid.regular, lowest.regular, row.tier() == Tier::Regular);
        let rows = &self.explanation.catalog.rows;
        match (row.tier(), rows.last().map(Row::tier)) {
            (_, Some(Tier::Short)) => format!(
                "There are 256 short IDs for {}, so every string gets one. For this one it saves {}.",
                counted(rows.len(), "string"),
                counted(bid.short, "byte")
            ),
            (Tier::Short, _) => short(),
            (_, Some(Tier::Regular)) => short() + " There are enough regular IDs for all the rest.",
            _ => format!("{} {}", short(), regular()),
        }
    }

    pub fn id(&self, row: &Row) -> String {
        let group = self.groups[self.groups.partition_point(|group| group[0].id <= row.id) - 1];
        let (kind, tier) = (kind_name(row.kind), row.tier());
        let order = if row.kind == StringKind::Identifier && group.len() >= SPREAD_BLOCK {
            format!(
                "in blocks of {SPREAD_BLOCK}. In a full one, names that are first used one after another lie {SPREAD_STEP} apart, which keeps the VM's searches short"
            )
        } else {
            "in order of first use".into()
        };
        match group {
            [first, .., last] => format!(
                "Each tier is grouped by kind. The {tier} {kind}s take IDs {} to {}, {order}.",
                first.id, last.id
            ),
            _ => format!("Each tier is grouped by kind, and this is the only {tier} {kind}."),
        }
    }

    /// One sentence for each kind of place in the file that holds the ID.
    pub fn opcodes(&self, row: &Row) -> impl Iterator<Item = String> {
        row.places.iter().map(|&(place, count)| {
            let (name, reason) = self.place(place, row);
            format!("{} × {name}: {reason}.", number(count))
        })
    }

    fn place(&self, place: Place, row: &Row) -> (&'static str, String) {
        let target = self.explanation.catalog.target;
        let needed = id_bytes(row.tier());
        match place {
            Place::Operand { opcode, bytes } => {
                let size = counted(bytes, "byte");
                let reason = match opcode.narrower() {
                    Some(narrower) => {
                        format!("the ID is too large for {}, so it takes {size}", narrower.name())
                    }
                    None if bytes > needed => {
                        format!("this opcode has no narrower form, so the ID takes {size}")
                    }
                    None => format!("the ID fits in {size}, so the narrowest form will do"),
                };
                (opcode.name(), reason)
            }
            Place::LiteralKey | Place::LiteralValue => {
                let name = if place == Place::LiteralKey { "literal key" } else { "literal value" };
                let size = counted(Literal::String(row.id).size(target), "byte");
                (name, format!("the ID takes {size} in a buffer, and needs no opcode of its own"))
            }
            Place::SwitchCase => ("switch case", "the ID takes 4 bytes in a jump table".into()),
            Place::FunctionName { has_large_header } => {
                let bits = Field::Name.small_bits(target);
                let reason = match has_large_header {
                    false => format!("the ID fits the {bits} bits of a compact header"),
                    true if row.id >> bits > 0 => {
                        format!(
                            "the ID is too large for the {bits} bits of a compact header, so the header overflows"
                        )
                    }
                    true => "a large header has room for any ID".into(),
                };
                ("function name", reason)
            }
            Place::FunctionSource => ("function source", "the ID takes 4 bytes in a table".into()),
        }
    }
}

/// How the string's characters are stored.
pub fn entry(row: &Row) -> String {
    let span = row.span;
    let encoding = match span.is_utf16 {
        true => "It has a character outside ASCII, so all of it is UTF-16",
        false => "It is ASCII",
    };
    let overflow = if span.length >= OVERFLOWING_LENGTH {
        " Its 4-byte entry has room for lengths up to 254, so it points into the overflow table."
    } else if span.offset >= OVERFLOWING_OFFSET {
        " Its 4-byte entry has 23 bits for the offset, so it points into the overflow table."
    } else {
        ""
    };
    format!("{encoding}, and takes {}.{overflow}", counted(span.byte_length(), "byte"))
}

pub fn kind_name(kind: StringKind) -> &'static str {
    match kind {
        StringKind::String => "String",
        StringKind::Identifier => "Identifier",
        StringKind::Predefined => "Predefined",
    }
}

fn id_bytes(tier: Tier) -> usize {
    match tier {
        Tier::Short => 1,
        Tier::Regular => 2,
        Tier::Long => 4,
    }
}

fn contest(tier: Tier, bid: u32, lowest: u32, has_won: bool) -> String {
    let outcome = if has_won { "won" } else { "lost" };
    let against = match (bid == lowest, tier) {
        (false, _) => format!("the lowest winning bid was {}", number(lowest)),
        (true, Tier::Short) => {
            "that ties with the lowest winning bid, and a tie goes to the higher regular bid, then to the earlier use".into()
        }
        (true, _) => "that ties with the lowest winning bid, and a tie goes to the earlier use".into(),
    };
    format!("It bid {} for a {tier} ID and {outcome}: {against}.", counted(bid, "byte"))
}
