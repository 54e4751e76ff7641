//! A job in; a row of a Markdown table out, with its best time and its peak of heap memory.

use std::alloc::{GlobalAlloc, Layout};
use std::hint::black_box;
use std::sync::atomic::{AtomicBool, AtomicIsize, Ordering::Relaxed};
use std::time::{Duration, Instant};

use mimalloc::MiMalloc;

const TIME_FOR_EACH_ROW: Duration = Duration::from_millis(500);

pub fn heading(job: &str, result: &str) {
    println!("\n| {job} | Time, ms | Peak heap, KiB | {result} |\n|---|--:|--:|--:|");
}

/// Prints the row of `job`, and returns its result.
pub fn row(name: &str, job: impl Fn() -> usize) -> usize {
    LIVE.store(0, Relaxed);
    PEAK.store(0, Relaxed);
    IS_COUNTING.store(true, Relaxed);
    let result = job();
    IS_COUNTING.store(false, Relaxed);

    let (began, mut best) = (Instant::now(), Duration::MAX);
    while began.elapsed() < TIME_FOR_EACH_ROW {
        let start = Instant::now();
        black_box(job());
        best = best.min(start.elapsed());
    }
    let (milliseconds, kibibytes) = (best.as_secs_f64() * 1e3, PEAK.load(Relaxed) / 1024);
    println!("| {name} | {milliseconds:.2} | {kibibytes} | {result} |");
    result
}

static IS_COUNTING: AtomicBool = AtomicBool::new(false);
static LIVE: AtomicIsize = AtomicIsize::new(0);
static PEAK: AtomicIsize = AtomicIsize::new(0);

/// The allocator of the `minihbc` command. It counts only outside the timed runs.
struct Counting;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

fn count(change: isize) {
    if IS_COUNTING.load(Relaxed) {
        let live = LIVE.fetch_add(change, Relaxed) + change;
        PEAK.fetch_max(live, Relaxed);
    }
}

// SAFETY: every call goes to `MiMalloc` with its arguments unchanged.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        count(layout.size() as isize);
        unsafe { MiMalloc.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        count(-(layout.size() as isize));
        unsafe { MiMalloc.dealloc(pointer, layout) }
    }

    unsafe fn realloc(&self, pointer: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        count(size as isize - layout.size() as isize);
        unsafe { MiMalloc.realloc(pointer, layout, size) }
    }
}
