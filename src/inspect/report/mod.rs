//! Bytecode files in, from minihbc or `hermesc`; reports for people and for tools out.
//!
//! [`inventory`] takes stock of a file, with the help of [`ledger`] for sizes and [`digest`] for
//! contents. [`sizes`] says where its bytes go, and [`diff`] how two files differ.

mod diff;
mod digest;
mod inventory;
mod ledger;
mod sizes;
mod text;

pub use diff::Diff;
pub use inventory::Inventory;
pub use sizes::{Sizes, SourceMapError};
