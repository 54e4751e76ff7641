//! Source bytes → swc statements, one top-level statement at a time.
//! Every statement is within [`limits`]. Knows nothing of the IR or of bytecode.
//!
//! swc parses, but its tokens come through a [`guard`]. There, [`repairs`] mends what swc would get
//! wrong, [`checks`] refuses what it would let through, and an [`outline`] keeps count of the depth.
//! Everyday code can take a [`shortcut`] past all of these.

mod checks;
mod data;
mod decode;
mod dialect;
mod guard;
mod labels;
mod lexing;
mod limits;
mod literals;
pub mod members;
mod messages;
mod outline;
mod prologue;
mod repairs;
mod repeatable;
mod runs;
pub mod shortcut;
mod skim;
mod skipping;
mod stack;
mod statements;
mod surrogates;
#[cfg(test)]
mod tests;
mod valued_loops;

use swc_common::BytePos;

pub use data::{DataCache, Datum, MAX_DATA_DEPTH, MIN_DATA_BYTES, is_data};
pub use decode::decode;
pub use limits::{MAX_SOURCE_BYTES, check_text};
pub use prologue::{has_directive, opens_strict};
pub use repeatable::{are_repeatable, is_repeatable};
pub use skim::outer_semicolon;
pub use skipping::{Owner, SkippedBody, Skipping};
pub use stack::{descend, dispose, with_parser_stack};
pub use statements::{Statements, parse_body};
pub use valued_loops::{is_valued_loop, restore_valued_loop};

/// The byte offset in the decoded text of an swc position, which counts from 1.
pub fn offset(position: BytePos) -> u32 {
    position.0.saturating_sub(1)
}

/// The reverse of [`offset`].
fn position(offset: u32) -> BytePos {
    BytePos(1 + offset)
}
