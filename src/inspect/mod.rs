//! Every view of a script or a bytecode file. Knows nothing of the command line.
//!
//! Each reads a file through `hbc::Contents`. `explain` borrows the listing's spelling of operands,
//! and otherwise no view knows another. `web` holds what their pages share.

mod archive;
mod explain;
mod listing;
mod report;
mod verify;
mod web;

pub use archive::{Bundle, BundleError, find_bundle};
pub use explain::{Explanation, ListOptions, explain_packing, list_strings};
pub use listing::disassemble;
pub use report::{Diff, Inventory, Sizes, SourceMapError, Treemap};
pub use verify::verify;
