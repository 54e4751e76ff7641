//! IR → IR. Each pass is one file, and takes linear time or close to it.

mod copies;
mod environments;
mod fold;
mod generators;
mod hoist;
mod jumps;
mod layout;
mod numbers;
mod reach;
mod summary;
mod values;

use crate::ir::Function;
pub use environments::place_variables;
pub use generators::make_resumable;
pub use layout::Layout;
pub use summary::Summary;

pub fn optimize(function: &mut Function) {
    // These two rely on the shape of loops as they are lowered, which `jumps` does not keep.
    hoist::hoist_invariants(function);
    values::reuse_values(function);
    jumps::simplify(function);
    copies::remove_unread_and_copied(function);
    numbers::specialize(function);
}

/// The least that later stages need, when optimisation is off.
pub use jumps::remove_unreachable;
