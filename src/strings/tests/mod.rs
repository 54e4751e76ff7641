//! Tests of the module as its callers see it, and what they share.

mod base;
mod packing;
mod table;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::{base::BaseError, storage::StringStorage, table::StringEntry, *};

const VALUE: StringUse = StringUse { is_identifier: false, saved_if_short: 0, saved_if_regular: 2 };
const PROPERTY: StringUse =
    StringUse { is_identifier: true, saved_if_short: 1, saved_if_regular: 2 };

pub fn seeded() -> Config {
    Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

/// Uses of short texts over a tiny alphabet, so that they often repeat, nest and overlap.
fn programs() -> impl Strategy<Value = Vec<(Vec<u8>, StringUse)>> {
    let text =
        |alphabet: &'static [u16]| prop::collection::vec(prop::sample::select(alphabet), 0..7);
    let texts = prop_oneof![text(&[0, 0x61, 0x62]), text(&[0x61, 0xe9, 0xd83d, 0xde00])];
    let uses = prop::sample::select(&[VALUE, PROPERTY][..]);
    prop::collection::vec((texts.prop_map(wtf8::from_code_units), uses), 0..30)
}

fn count(
    interner: &Interner,
    uses: &[(impl AsRef<[u8]>, StringUse)],
) -> UniquingStringLiteralAccumulator {
    let mut accumulator = UniquingStringLiteralAccumulator::default();
    for (text, usage) in uses {
        accumulator.add(interner.intern(text.as_ref()), *usage);
    }
    accumulator
}

fn freeze(uses: &[(impl AsRef<[u8]>, StringUse)]) -> StringLiteralTable {
    let interner = Interner::default();
    count(&interner, uses).freeze(&interner)
}

fn listing(table: &StringLiteralTable) -> Vec<String> {
    let row = |entry: StringEntry| format!("{} {} {}", entry.kind, quote(entry.text), entry.uses);
    table.entries().map(row).collect()
}

/// Packs `table`, and checks that every string reads back from its span.
fn pack_and_read_back(table: &StringLiteralTable) -> StringStorage {
    let storage = table.pack();
    assert_eq!(storage.spans.len(), table.entries().len());
    for (entry, span) in table.entries().zip(&storage.spans) {
        assert_eq!(span.read(&storage.bytes).as_deref(), Some(entry.text));
        assert_eq!(span.is_utf16, !entry.text.is_ascii());
        assert!(!span.is_utf16 || entry.uses == 0 || span.offset % 2 == 0);
    }
    storage
}
