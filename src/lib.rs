//! A compiler from JavaScript to Hermes bytecode.

mod backend;
mod codegen;
mod delta;
mod error;
mod explain;
mod frontend;
mod hbc;
mod ir;
mod link;
mod lower;
mod opt;
mod options;
mod pipeline;
mod regex;
mod report;
mod runtime;
mod scope;
mod strings;
mod syntax;
mod target;

pub use error::{Diagnostic, DiagnosticKind, Error};
pub use explain::{Explanation, ListOptions, explain_packing, list_strings};
pub use hbc::{BytecodeError, disassemble};
pub use options::{Locations, Options, Output};
pub use pipeline::compile;
pub use report::{Diff, Inventory, Sizes, SourceMapError};
pub use syntax::MAX_SOURCE_BYTES;
pub use target::{Target, UnknownTarget};
