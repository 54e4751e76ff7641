//! Linked functions → the frozen table of their strings → that table's section of the file.

use rayon::prelude::*;

use super::{codegen, delta::Base};
use crate::{
    Locations, Options,
    hbc::{self, StringSection},
    ir::Function,
    strings::{Interner, StringLiteralTable, UniquingStringLiteralAccumulator},
};

/// Counts every use of every string.
pub fn count_strings(
    functions: &[Function],
    options: &Options,
) -> UniquingStringLiteralAccumulator {
    let share = functions.len().div_ceil(rayon::current_num_threads());
    functions
        .par_chunks(share)
        .map(|functions| accumulate(functions, options))
        .reduce_with(UniquingStringLiteralAccumulator::followed_by)
        .unwrap_or_default()
}

pub fn freeze(
    accumulator: UniquingStringLiteralAccumulator,
    interner: &Interner,
    base: Option<&Base>,
) -> StringLiteralTable {
    match base {
        Some(base) => accumulator.freeze_on_base(interner, base.strings.clone()),
        None => accumulator.freeze(interner),
    }
}

fn accumulate(functions: &[Function], options: &Options) -> UniquingStringLiteralAccumulator {
    let has_debug_info = options.locations == Locations::Embedded;
    let mut accumulator = UniquingStringLiteralAccumulator::default();
    for function in functions {
        function.for_each_string(|operand| {
            let usage = codegen::string_use(operand.site, function, options.target, has_debug_info);
            accumulator.add(operand.string, usage);
        });
    }
    accumulator
}

pub fn string_section(table: &StringLiteralTable) -> StringSection {
    let storage = table.pack();
    let entries = table.entries().zip(storage.spans).map(|(entry, span)| hbc::StringEntry {
        offset: span.offset,
        length: span.length,
        is_utf16: span.is_utf16,
        is_identifier: entry.kind.is_identifier(),
    });
    let identifiers = table.entries().filter(|entry| entry.kind.is_identifier());
    StringSection {
        entries: entries.collect(),
        identifier_hashes: identifiers.map(|it| it.hash()).collect(),
        storage: storage.bytes,
    }
}
