//! The corners of the language: what is refused, what is warned of, and what runs as under Node.

mod completion;
mod dead_zone;
mod diagnostics;
mod globals;
mod lowering;
mod options;
mod semantics;
mod source_text;
#[path = "../support/mod.rs"]
mod support;
