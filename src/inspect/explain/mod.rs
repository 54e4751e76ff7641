//! The teaching views. Each shows what the compiler really did, from the same code as `compile`.

// What happened to the strings.
mod catalog;
mod explanation;
mod reasons;
mod sections;

// The source, the IR and the instructions, with their strings marked.
mod code_lines;
mod ir_lines;
mod lines;
mod origins;
mod source_lines;
mod spellings;

// The views.
mod list;
mod pack;
mod page;
mod storage;
mod terminal;
mod text;

pub use explanation::Explanation;
pub use list::{ListOptions, list_strings};
pub use pack::explain_packing;
