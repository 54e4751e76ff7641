//! Where in the source a byte offset is: lines, columns and source maps. Knows nothing of the IR.

mod comments;
mod line_index;
mod locator;
mod script_name;
mod source_map;
#[cfg(test)]
mod tests;

pub use line_index::{LineAndColumn, LineIndex};
pub use locator::Locator;
pub use source_map::source_map;
