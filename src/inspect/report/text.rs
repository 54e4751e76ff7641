//! Spells the names in a report so that they fit a line and cannot command a terminal.

use crate::strings::quote;

/// The characters shown of a string.
const LIMIT: usize = 60;

pub fn quoted(text: &str) -> String {
    match text.char_indices().nth(LIMIT) {
        Some((end, _)) => quote(&text.as_bytes()[..end]) + "...",
        None => quote(text.as_bytes()),
    }
}

/// As `disassemble` heads it.
pub fn function(id: u32, name: &str) -> String {
    if name.is_empty() { format!("f{id}") } else { format!("f{id} {}", quoted(name)) }
}

pub fn path(path: &str) -> String {
    path.replace(char::is_control, "\u{FFFD}")
}
