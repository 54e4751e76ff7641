//! The life of a string, from source text to bytecode file. Nothing here knows of swc or opcodes.
//!
//! Read the files in this order:
//!
//! 1. [`interner`]: equal texts become one [`LiteralString`], on any thread.
//! 2. [`accumulator`]: every use is counted, with the bytes that a small ID would save it.
//! 3. [`order`]: freezing gives the small IDs to the strings that save the most.
//! 4. [`table`]: the frozen [`StringLiteralTable`] answers code generation with a [`StringId`].
//! 5. [`storage`]: the characters are laid out for the file, as ASCII or UTF-16.
//! 6. [`packer`]: strings share characters where they can, with the help of a [`trie`].
//! 7. [`base`]: an update build leaves the strings of an earlier file where they were.
//!
//! [`wtf8`] is the text encoding, [`predefined`] lists the names that the VM already knows, and
//! [`excerpts`] is a shortcut for the source texts of functions.

mod accumulator;
mod base;
mod excerpts;
mod interner;
mod order;
pub mod packer;
pub mod predefined;
mod storage;
mod table;
mod trie;
pub mod wtf8;

pub use accumulator::{StringUse, UniquingStringLiteralAccumulator};
pub use base::{BaseEntry, BaseStrings};
pub use interner::{Interner, LiteralString};
pub use order::{SPREAD_BLOCK, SPREAD_STEP, Tier};
pub use storage::{ByEncoding, StorageSpan};
pub use table::{StringId, StringKind, StringLiteralTable, TableError, identifier_hash};
pub use trie::Unit;
pub use wtf8::quote;

#[cfg(test)]
mod tests;
