//! The Hermes bytecode file format, for every target: instructions in, bytes out, and back.
//! It knows nothing of JavaScript syntax or the IR. `docs/format.md` describes the bytes.

mod assembler;
mod blob_table;
mod builtin;
mod debug_info;
mod error;
mod function_header;
mod layout;
mod literals;
mod module;
mod opcode;
mod opcode_table;
mod relax;
mod writer;

pub use assembler::Assembler;
pub use blob_table::BlobTable;
pub use builtin::Builtin;
pub use debug_info::DebugInfo;
pub use error::FormatError;
pub use literals::{Literal, LiteralBuffers};
pub use module::{
    Code, Function, FunctionKind, Handler, Invoke, Location, Module, StringEntry, StringSection,
};
pub use opcode_table::Opcode;
pub use writer::write;
