//! Stack space for recursion over a script that is within the limits.
//! A large stack is only address space: the system gives it pages as they are touched.

use swc_common::Spanned;
use swc_ecma_ast::Stmt;

use super::limits::{MAX_CHAIN, MAX_NESTING};

/// swc's frames are several times larger when they are not optimised.
const NATIVE_PARSER_STACK: usize = if cfg!(debug_assertions) { 1 << 30 } else { 256 << 20 };

/// In WebAssembly a stack is real memory, and the browser's own call stack runs out far sooner.
const PARSER_STACK: usize =
    if cfg!(target_family = "wasm") { 32 << 20 } else { NATIVE_PARSER_STACK };

/// What freeing one level of the AST can take.
const DROP_FRAME: usize = 512;

/// Runs `parse` on a stack that holds swc's recursion at the limits.
/// Inside another call this is free, so one call around the whole parse saves the others.
pub fn with_parser_stack<T>(parse: impl FnOnce() -> T) -> T {
    if has_parser_stack() { parse() } else { stacker::grow(PARSER_STACK, parse) }
}

fn has_parser_stack() -> bool {
    stacker::remaining_stack().is_some_and(|left| left > PARSER_STACK - (1 << 20))
}

/// Whether the parser has gone deeper than its stack was sized for.
pub fn parser_stack_is_low() -> bool {
    stacker::remaining_stack().is_some_and(|left| left < PARSER_STACK / 8)
}

/// Runs one level of a recursive walk over the AST, on a larger stack if this one is nearly full.
#[inline]
pub fn descend<T>(walk: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(256 << 10, 16 << 20, walk)
}

/// Frees statements, however deep they are.
pub fn dispose(statements: Vec<Stmt>) {
    // Each level takes at least a byte of source, so short statements need no new stack.
    let lengths = statements.iter().map(|statement| statement.span_hi().0 - statement.span_lo().0);
    let depth = lengths.max().unwrap_or(0).min(MAX_CHAIN + 2 * MAX_NESTING);
    let needed = (64 << 10) + depth as usize * DROP_FRAME;
    stacker::maybe_grow(needed, needed, || drop(statements));
}
