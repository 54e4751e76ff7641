//! The corners of the language: what is refused, what is warned of, and what runs as under Node.

mod dead_zone;
mod diagnostics;
mod semantics;
mod source_text;
#[path = "../support/mod.rs"]
mod support;
