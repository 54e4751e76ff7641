//! The system's work on the command's memory, done on a spare thread. It hands out each page when that
//! is first touched, and takes all back at the exit. Both would hold up steps that have only one thread.

use std::{hint::black_box, thread};

/// With more, a script that is mostly comments would leave some unused.
const BYTES_PER_SOURCE_BYTE: u64 = 2;
/// Touching more would outlast the steps that leave a core free.
const MAX_BYTES: u64 = 32 << 20;
/// Large enough to come from mimalloc, which shares what is freed among all threads.
const BLOCK_BYTES: u64 = 1500 << 10;

/// Touches some of the memory that compiling a script of this size needs, and frees it for that use.
pub fn prepare(source_bytes: u64) {
    let bytes = source_bytes.saturating_mul(BYTES_PER_SOURCE_BYTE).min(MAX_BYTES);
    let blocks = (0..bytes / BLOCK_BYTES).map(|_| vec![1_u8; BLOCK_BYTES as usize]);
    black_box(blocks.collect::<Vec<_>>());
}

/// Gives the large blocks that are free back to the system.
pub fn release() {
    // SAFETY: mimalloc allows both on any thread at any time, and leaves the blocks in use alone.
    unsafe {
        libmimalloc_sys::mi_thread_init();
        libmimalloc_sys::mi_collect(true);
    }
}

/// Runs `work`, and beside it a chore that is left undone if no thread can be had.
pub fn beside<T>(chore: impl FnOnce() + Send, work: impl FnOnce() -> T) -> T {
    thread::scope(|scope| {
        let _ = thread::Builder::new().spawn_scoped(scope, chore);
        work()
    })
}
