//! A compiler from JavaScript to Hermes bytecode.
//!
//! The parts are listed in the order of the pipeline. `docs/architecture.md` is the map.

// Runs the stages.
mod pipeline;

// Text → IR.
mod frontend;
// IR → IR.
mod opt;
// IR → a module.
mod backend;

// What the stages work on.
mod ir;

mod strings;

mod locations;

mod hbc;

// The views.
mod inspect;

// What every part shares.
mod error;
mod options;
mod target;
mod threads;

pub use error::{Diagnostic, DiagnosticKind, Error, Warning};
pub use frontend::syntax::MAX_SOURCE_BYTES;
pub use hbc::BytecodeError;
pub use inspect::*;
pub use options::{Locations, Options, Output};
pub use pipeline::compile;
pub use target::{Target, UnknownTarget};
