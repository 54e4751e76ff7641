//! Tells an allocator which blocks are the nodes of a syntax tree.

use std::cell::Cell;

thread_local! {
    static IS_BUILDING: Cell<bool> = const { Cell::new(false) };
}

/// Whether this thread is building a syntax tree. What it allocates now is read in about the same
/// order, and is soon freed all together.
///
/// This is a hint for a global allocator, which may call it at any time. The `minihbc` command lays
/// such blocks side by side. Any thread may free them, and a few may last longer.
///
/// ```
/// assert!(!minihbc::is_building_tree());
/// ```
#[inline]
pub fn is_building_tree() -> bool {
    IS_BUILDING.get()
}

#[inline]
pub fn building_tree<T>(parse: impl FnOnce() -> T) -> T {
    with_hint(true, parse)
}

/// For what may outlive the tree.
#[inline]
pub fn apart_from_tree<T>(make: impl FnOnce() -> T) -> T {
    with_hint(false, make)
}

#[inline]
fn with_hint<T>(is_building: bool, work: impl FnOnce() -> T) -> T {
    let outer = IS_BUILDING.replace(is_building);
    let result = work();
    IS_BUILDING.set(outer);
    result
}
