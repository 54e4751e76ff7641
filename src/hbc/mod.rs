//! The Hermes bytecode file format, for every target: instructions in, bytes out, and back.
//! It knows nothing of JavaScript syntax or the IR. `docs/format.md` describes the bytes.

// What both directions share.
mod builtin;
mod error;
mod function_header;
mod layout;
mod literals;
mod opcode;
mod opcode_table;

// Writing.
mod assembler;
mod blob_table;
mod module;
mod relax;
mod rewriter;
mod space;
mod writer;

// Stack traces.
mod debug_info;
mod debug_layout;

// Reading.
mod assumptions;
mod budget;
mod contents;
mod debug_reader;
mod instructions;
mod reader;

pub use assembler::{Assembler, StringCase};
pub use blob_table::BlobTable;
pub use builtin::Builtin;
pub use contents::{Contents, Reference};
pub use debug_info::{DebugInfo, Position, delta};
pub use error::{BytecodeError, FormatError};
pub use function_header::Field;
pub use instructions::{Instruction, Value};
pub use layout::{MAGIC, Section};
pub use literals::{Literal, LiteralBuffers, Shapes};
pub use module::{
    Code, Function, FunctionKind, Handler, Invoke, Location, Module, StringEntry, StringSection,
};
pub use opcode_table::Opcode;
pub use reader::{BytecodeFile, List, StoredFunction, StoredString};
pub use rewriter::{Rewritten, write_over};
pub use writer::write;

#[cfg(test)]
pub mod tests;
