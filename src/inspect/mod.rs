//! Every view of a script or a bytecode file. Knows nothing of the command line.

mod explain;
mod listing;
mod report;

pub use explain::{Explanation, ListOptions, explain_packing, list_strings};
pub use listing::disassemble;
pub use report::{Diff, Inventory, Sizes, SourceMapError};
