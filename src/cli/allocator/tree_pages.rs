//! Lays the nodes of a syntax tree one after the other, in the order that scoping, lowering and
//! freeing will visit them. Free lists would scatter them, and each walk would wait for the memory.
//!
//! A node is never used again on its own. A page counts its bytes that have yet to be given back,
//! and goes back to mimalloc once there are none.
//!
//! Invariant: that count is at the start of the page. It covers the nodes in use, the part of the
//! page that has not been given out, and what any thread has `returned` but not yet subtracted.

use std::{
    alloc::{GlobalAlloc, Layout},
    cell::Cell,
    ptr,
    sync::atomic::{AtomicU64, Ordering},
};

use mimalloc::MiMalloc;

use super::ALIGNMENT;

const PAGE_BYTES: usize = 4096;
/// It is aligned to its size, so a node's address gives its page.
const PAGE: Layout = match Layout::from_size_align(PAGE_BYTES, PAGE_BYTES) {
    Ok(layout) => layout,
    Err(_) => unreachable!(),
};
/// Nodes follow the count, so each lies this far past a multiple of [`ALIGNMENT`]. No block of a class does.
const COUNT_BYTES: usize = size_of::<AtomicU64>();
const LARGEST_NODE: usize = 512;

pub struct TreePages {
    /// What has not been given out of the latest page. It is never all given out, since nodes are
    /// multiples of [`ALIGNMENT`] and the page's room is not.
    unused: Cell<Share>,
    /// Neighbours are freed together, so they are subtracted from their page's count in one step.
    returned: Cell<Share>,
}

/// Some bytes of the page that an address is in.
#[derive(Clone, Copy)]
struct Share {
    address: *mut u8,
    bytes: usize,
}

/// Whether a node may have this layout.
#[inline]
pub fn suits(layout: Layout) -> bool {
    layout.size() <= LARGEST_NODE && layout.align() <= COUNT_BYTES
}

/// Whether a block that is small enough for a class is a node.
#[inline]
pub fn holds(block: *mut u8) -> bool {
    block.addr() % ALIGNMENT == COUNT_BYTES
}

#[inline]
fn page_of(address: *mut u8) -> *mut u8 {
    address.map_addr(|address| address & !(PAGE_BYTES - 1))
}

impl TreePages {
    pub const fn new() -> Self {
        const NOTHING: Share = Share { address: ptr::null_mut(), bytes: 0 };
        Self { unused: Cell::new(NOTHING), returned: Cell::new(NOTHING) }
    }

    /// For the size of a layout that [`suits`].
    #[inline]
    pub fn take(&self, size: usize) -> *mut u8 {
        let size = size.next_multiple_of(ALIGNMENT);
        let Share { address, bytes } = self.unused.get();
        let Some(bytes) = bytes.checked_sub(size) else { return self.take_from_new_page(size) };
        self.unused.set(Share { address: address.wrapping_add(size), bytes });
        address
    }

    #[cold]
    fn take_from_new_page(&self, size: usize) -> *mut u8 {
        // SAFETY: the size is not zero.
        let page = unsafe { MiMalloc.alloc(PAGE) };
        if page.is_null() {
            return page;
        }
        let room =
            Share { address: page.wrapping_add(COUNT_BYTES), bytes: PAGE_BYTES - COUNT_BYTES };
        // SAFETY: the new page is aligned and not shared yet. The rest of the old one stays unused.
        unsafe {
            page.cast::<AtomicU64>().write(AtomicU64::new(room.bytes as u64));
            subtract(self.unused.replace(room));
        }
        self.take(size)
    }

    /// # Safety
    /// Some thread has taken the node with this size, and it is no longer used.
    #[inline]
    pub unsafe fn give(&self, node: *mut u8, size: usize) {
        let (page, size) = (page_of(node), size.next_multiple_of(ALIGNMENT));
        let earlier = self.returned.get();
        if earlier.address == page {
            self.returned.set(Share { bytes: earlier.bytes + size, ..earlier });
        } else {
            self.returned.set(Share { address: page, bytes: size });
            unsafe { subtract(earlier) };
        }
    }
}

/// # Safety
/// The share is empty, or its page's count covers it and nothing uses it any more.
#[inline(never)]
unsafe fn subtract(Share { address, bytes }: Share) {
    if bytes == 0 {
        return;
    }
    let (page, bytes) = (page_of(address), bytes as u64);
    unsafe {
        if (*page.cast::<AtomicU64>()).fetch_sub(bytes, Ordering::AcqRel) == bytes {
            MiMalloc.dealloc(page, PAGE);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn count_of(node: *mut u8) -> usize {
        unsafe { (*page_of(node).cast::<AtomicU64>()).load(Ordering::Relaxed) as usize }
    }

    #[test]
    fn a_page_counts_only_its_last_node_once_other_threads_have_freed_the_rest() {
        let pages = TreePages::new();
        let kept = pages.take(40);
        let others: Vec<_> = (0..200).map(|_| pages.take(80).expose_provenance()).collect();
        assert_eq!(others[0], kept.addr() + 48);
        std::thread::scope(|scope| {
            for share in others.chunks(20) {
                scope.spawn(move || {
                    let pages = TreePages::new();
                    for &node in share {
                        unsafe { pages.give(ptr::with_exposed_provenance_mut(node), 80) };
                    }
                    unsafe { subtract(pages.returned.get()) };
                });
            }
        });
        assert_eq!(count_of(kept), 48);
    }

    #[test]
    fn nodes_keep_their_contents_while_others_come_and_go() {
        let (pages, mut random) = (TreePages::new(), fastrand::Rng::with_seed(1));
        let mut nodes = Vec::new();
        for _ in 0..400 {
            for _ in 0..random.usize(..200) {
                let (size, byte) = (random.usize(1..=LARGEST_NODE), random.u8(..));
                let node = pages.take(size);
                assert!(holds(node) && page_of(node) == page_of(node.wrapping_add(size)));
                unsafe { node.write_bytes(byte, size) };
                nodes.push((node, size, byte));
            }
            random.shuffle(&mut nodes);
            for (node, size, byte) in nodes.drain(random.usize(..=nodes.len())..) {
                let contents = unsafe { std::slice::from_raw_parts(node, size) };
                assert!(contents.iter().all(|&it| it == byte));
                unsafe { pages.give(node, size) };
            }
        }
    }
}
