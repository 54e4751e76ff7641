//! A function's control-flow graph, and what follows from it: dominators, loops and liveness.
//! Each is exact, and takes close to linear time on any graph.

mod cycles;
mod dominators;
mod graph;
mod liveness;
mod loops;
mod sets;
#[cfg(test)]
mod tests;

pub use cycles::Cycles;
pub use dominators::Dominators;
pub use graph::{Block, Graph};
pub use liveness::{Life, LiveNow, Liveness};
pub use loops::Loops;
