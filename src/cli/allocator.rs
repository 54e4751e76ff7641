//! The command's memory allocator: a list of free blocks for each size and thread, in front of
//! mimalloc.
//!
//! The compiler makes and frees millions of small nodes and vectors. Here each takes a few
//! instructions. Blocks of all sizes lie side by side, so no page is left half empty.
//! A freed block is used again, whole or in parts, but never goes back to the system. That suits a
//! command, and is why the library leaves the choice of an allocator to its users.
//!
//! Invariant: a block in the list of a class is `block_size(class)` bytes, is aligned to
//! [`ALIGNMENT`], is used by nothing else, and starts with the address of the next one.

use std::{
    alloc::{GlobalAlloc, Layout},
    cell::Cell,
    ptr,
};

use mimalloc::MiMalloc;

const ALIGNMENT: usize = 16;
/// Up to here there is a class for every multiple of the alignment, and then four for each doubling.
const LARGEST_EVEN: usize = 256;
const LARGEST_BLOCK: usize = 512 << 10;
const CLASSES: usize = class_of(LARGEST_BLOCK) + 1;
/// New blocks are cut from a chunk: a free block of at least this size, or else fresh memory.
const SMALLEST_CHUNK: usize = 512;
/// mimalloc adds room to align it, rounds that up to 64 KB, and takes 64 KB more for itself.
const FRESH_CHUNK: Layout = match Layout::from_size_align((1536 << 10) - ALIGNMENT, ALIGNMENT) {
    Ok(layout) => layout,
    Err(_) => unreachable!(),
};

pub struct Allocator;

struct Heap {
    first_free: [Cell<*mut u8>; CLASSES],
    /// What has not been given out of the latest chunk.
    unused: Cell<*mut u8>,
    unused_bytes: Cell<usize>,
}

thread_local! {
    // It has no destructor, so it can be used at any time in a thread's life.
    static HEAP: Heap = const {
        Heap {
            first_free: [const { Cell::new(ptr::null_mut()) }; CLASSES],
            unused: Cell::new(ptr::null_mut()),
            unused_bytes: Cell::new(0),
        }
    };
}

#[inline]
const fn class_of(size: usize) -> usize {
    if size <= LARGEST_EVEN {
        return size.div_ceil(ALIGNMENT);
    }
    let doubling = (size - 1).ilog2();
    let quarter = (size - 1) >> (doubling - 2) & 3;
    LARGEST_EVEN / ALIGNMENT + 1 + 4 * (doubling - LARGEST_EVEN.ilog2()) as usize + quarter
}

const fn block_size(class: usize) -> usize {
    match class.checked_sub(LARGEST_EVEN / ALIGNMENT + 1) {
        None => class * ALIGNMENT,
        Some(step) => ((5 + step % 4) * (LARGEST_EVEN / 4)) << (step / 4),
    }
}

/// `None` for what mimalloc handles itself.
#[inline]
fn class_for(size: usize, alignment: usize) -> Option<usize> {
    (size <= LARGEST_BLOCK && alignment <= ALIGNMENT).then(|| class_of(size))
}

/// A free block has often left the cache, and the next one of its size is wanted very soon.
#[inline]
fn prefetch(_block: *mut u8) {
    // SAFETY: it is only a hint, which reads nothing, so any address will do.
    #[cfg(target_arch = "x86_64")]
    unsafe {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        _mm_prefetch::<_MM_HINT_T0>(_block.cast());
    }
}

impl Heap {
    #[inline]
    fn take(&self, class: usize) -> *mut u8 {
        let block = self.first_free[class].get();
        if block.is_null() {
            return self.cut(block_size(class));
        }
        // SAFETY: by the invariant, the block starts with an address.
        let next = unsafe { block.cast::<*mut u8>().read() };
        self.first_free[class].set(next);
        prefetch(next);
        block
    }

    /// # Safety
    /// The block is aligned, has at least the size of the class, and is no longer used.
    #[inline]
    unsafe fn give(&self, block: *mut u8, class: usize) {
        unsafe { block.cast::<*mut u8>().write(self.first_free[class].replace(block)) };
    }

    #[inline(never)]
    fn cut(&self, size: usize) -> *mut u8 {
        if self.unused_bytes.get() < size {
            self.change_chunk(size);
        }
        if self.unused_bytes.get() < size {
            return ptr::null_mut();
        }
        self.unused_bytes.set(self.unused_bytes.get() - size);
        self.unused.replace(self.unused.get().wrapping_add(size))
    }

    /// So the vectors that one large function has needed end up holding many small ones.
    #[cold]
    fn change_chunk(&self, least_bytes: usize) {
        let left = self.unused_bytes.replace(0);
        if left > 0 {
            // SAFETY: only multiples of the alignment have been cut off, and the class is rounded down.
            unsafe { self.give(self.unused.get(), class_of(left + 1) - 1) };
        }
        let mut large_enough = class_of(least_bytes.max(SMALLEST_CHUNK))..CLASSES;
        let (chunk, size) = match large_enough.find(|&it| !self.first_free[it].get().is_null()) {
            Some(class) => (self.take(class), block_size(class)),
            // SAFETY: the size is not zero.
            None => (unsafe { MiMalloc.alloc(FRESH_CHUNK) }, FRESH_CHUNK.size()),
        };
        if !chunk.is_null() {
            self.unused.set(chunk);
            self.unused_bytes.set(size);
        }
    }
}

// SAFETY: a layout always leads to the same class, or always to mimalloc. So a block goes back to
// where blocks of its size come from, which keeps the invariant on whichever thread frees it.
unsafe impl GlobalAlloc for Allocator {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        match class_for(layout.size(), layout.align()) {
            Some(class) => HEAP.with(|heap| heap.take(class)),
            None => unsafe { MiMalloc.alloc(layout) },
        }
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        match class_for(layout.size(), layout.align()) {
            Some(class) => HEAP.with(|heap| unsafe { heap.give(block, class) }),
            None => unsafe { MiMalloc.dealloc(block, layout) },
        }
    }

    unsafe fn realloc(&self, block: *mut u8, old: Layout, new_size: usize) -> *mut u8 {
        match (class_for(old.size(), old.align()), class_for(new_size, old.align())) {
            (None, None) => unsafe { MiMalloc.realloc(block, old, new_size) },
            (from, to) if from == to => block,
            _ => unsafe {
                let moved = self.alloc(Layout::from_size_align_unchecked(new_size, old.align()));
                if !moved.is_null() {
                    moved.copy_from_nonoverlapping(block, old.size().min(new_size));
                    self.dealloc(block, old);
                }
                moved
            },
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_size_gets_the_smallest_aligned_block_that_holds_it() {
        for size in 1..=LARGEST_BLOCK {
            let class = class_of(size);
            assert!(block_size(class - 1) < size && size <= block_size(class), "{size}");
            assert!(class < CLASSES && block_size(class).is_multiple_of(ALIGNMENT), "{size}");
        }
    }

    #[test]
    fn vectors_keep_their_contents_across_sizes_and_threads() {
        let fill = |length: usize| (0..length).map(move |index| (index + length) as u8);
        let mut vectors = Vec::new();
        for length in (0..14).map(|power| 3_usize.pow(power)) {
            let mut vector = Vec::new();
            for byte in fill(length) {
                vector.push(byte);
            }
            vectors.push(vector);
        }
        let shrink = move || vectors.into_iter().map(Vec::into_boxed_slice).collect::<Vec<_>>();
        for bytes in std::thread::spawn(shrink).join().unwrap() {
            assert!(bytes.iter().copied().eq(fill(bytes.len())));
        }
    }
}
