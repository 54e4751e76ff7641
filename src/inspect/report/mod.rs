//! Bytecode files in, from minihbc or `hermesc`; reports for people and for tools out.
//!
//! [`inventory`] takes stock of a file, with the help of [`ledger`] for sizes and [`digest`] for
//! contents. [`sizes`] says where its bytes go, [`treemap`] draws that, and [`diff`] says how two
//! files differ.

mod diff;
mod digest;
mod groups;
mod inventory;
mod ledger;
mod sizes;
mod text;
mod treemap;

pub use diff::Diff;
pub use inventory::Inventory;
pub use sizes::{Sizes, SourceMapError};
pub use treemap::Treemap;
