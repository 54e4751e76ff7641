//! An update build: the layout of an earlier file in, the same layout for a new program out, so
//! that a binary patch between the two is small. `docs/updates.md` has the figures.
//!
//! The base is never trusted. It proposes IDs and offsets; the bytes there are always our own.
//!
//! 1. [`base`] reads the file. The strings keep their IDs through `strings::BaseStrings`.
//! 2. `backend::matching` pairs the functions with the base's, and [`functions`] gives them their IDs.
//! 3. [`pools`] keeps regexes, BigInts and shapes in place, and [`buffer`] the literals.
//! 4. `hbc::write_over` keeps the offsets of bodies and headers, and `DebugInfo::keep_offsets`
//!    those of the debug info.

mod base;
mod buffer;
mod functions;
mod pools;

pub use base::Base;
pub use functions::Renumbered;
