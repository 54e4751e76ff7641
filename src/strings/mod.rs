//! The life of a string, from the source text to the bytecode file. Nothing here knows of swc or of opcodes.
//!
//! Read the files in this order:
//!
//! 1. [`interner`]: equal texts become one [`LiteralString`], on any thread.
//! 2. [`accumulator`]: every use is counted, with the bytes that a small ID would save it.
//! 3. [`order`]: freezing gives the small IDs to the strings that save the most.
//! 4. [`table`]: the frozen [`StringLiteralTable`] answers code generation with a [`StringId`].
//! 5. [`storage`]: the characters are laid out for the file.

mod accumulator;
mod interner;
mod order;
mod storage;
mod table;
mod wtf8;

pub use accumulator::{StringUse, UniquingStringLiteralAccumulator};
pub use interner::{Interner, LiteralString, Text};
pub use order::Tier;
pub use storage::{StorageSpan, StringStorage};
pub use table::{
    StringEntry, StringId, StringKind, StringLiteralTable, TableError, identifier_hash,
};
pub use wtf8::quote;

#[cfg(test)]
mod tests;
