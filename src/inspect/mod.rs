//! Every view of a script or a bytecode file. Knows nothing of the command line.

mod explain;
mod listing;
mod listing_values;
mod report;

pub use explain::{Explanation, ListOptions, explain_packing, list_strings};
pub use listing::disassemble;
use listing_values::describe_value;
pub use report::{Diff, Inventory, Sizes, SourceMapError};
