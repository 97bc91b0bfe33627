//! An allocator that puts large blocks on huge pages.
//!
//! The first touch of each 4 KiB page is a fault, and on a full-size case those faults cost as much
//! as the parsing. Most Linux systems give 2 MiB pages only to aligned memory that asks for them.
#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::ptr;
use std::sync::atomic::{AtomicPtr, AtomicUsize, Ordering};

const HUGE_PAGE: usize = 2 << 20;
/// From here on, clearing a whole huge page is cheaper than faulting in small ones.
const LARGE: usize = 768 << 10;

/// Blocks from this size up to `LARGE` share one huge page, for as long as it has room.
const MEDIUM: usize = 8 << 10;
const CACHE_LINE: usize = 64;

pub struct HugePages {
    /// The page for medium blocks. It is used as a stack: only its last block can be given back.
    shared: AtomicPtr<u8>,
    /// How many of its bytes are taken.
    taken: AtomicUsize,
}

impl HugePages {
    pub const fn new() -> Self {
        Self { shared: AtomicPtr::new(ptr::null_mut()), taken: AtomicUsize::new(0) }
    }

    /// A block on huge pages, or `None` if it is left to the system allocator.
    fn place(&self, layout: Layout) -> Option<*mut u8> {
        if is_large(layout) {
            return Some(map(layout.size()));
        }
        if layout.size() < MEDIUM || layout.align() > CACHE_LINE {
            return None;
        }
        let size = layout.size().next_multiple_of(CACHE_LINE);
        let take = |taken: usize| Some(taken + size).filter(|&end| end <= HUGE_PAGE);
        let offset = self.taken.fetch_update(Ordering::Acquire, Ordering::Relaxed, take).ok()?;
        if offset == 0 && self.shared.load(Ordering::Acquire).is_null() {
            self.shared.store(map(HUGE_PAGE), Ordering::Release);
        }
        let shared = self.shared.load(Ordering::Acquire);
        (!shared.is_null()).then(|| shared.wrapping_add(offset))
    }

    /// Takes a block of the shared page back, if it is the last.
    fn give_back(&self, block: *mut u8, layout: Layout) {
        let start = block.addr() - self.shared.load(Ordering::Acquire).addr();
        let end = start + layout.size().next_multiple_of(CACHE_LINE);
        let _ = self.taken.compare_exchange(end, start, Ordering::Release, Ordering::Relaxed);
    }

    fn is_shared(&self, block: *mut u8) -> bool {
        let shared = self.shared.load(Ordering::Acquire);
        !shared.is_null() && block.addr().wrapping_sub(shared.addr()) < HUGE_PAGE
    }
}

fn is_large(layout: Layout) -> bool {
    layout.size() >= LARGE && layout.align() <= HUGE_PAGE
}

fn mapped_size(size: usize) -> usize {
    size.next_multiple_of(HUGE_PAGE)
}

/// Maps zeroed memory for `size` bytes on a huge page's boundary, or returns null.
fn map(size: usize) -> *mut u8 {
    let size = mapped_size(size);
    let (access, kind) =
        (libc::PROT_READ | libc::PROT_WRITE, libc::MAP_PRIVATE | libc::MAP_ANONYMOUS);
    // SAFETY: the mapping is new, and the calls after it stay within it. They trim the extra huge
    // page from its two ends, and give advice that changes no contents.
    unsafe {
        let mapping = libc::mmap(ptr::null_mut(), size + HUGE_PAGE, access, kind, -1, 0);
        if mapping == libc::MAP_FAILED {
            return ptr::null_mut();
        }
        let lead = mapping.addr().wrapping_neg() % HUGE_PAGE;
        let start = mapping.byte_add(lead);
        if lead > 0 {
            libc::munmap(mapping, lead);
        }
        libc::munmap(start.byte_add(size), HUGE_PAGE - lead);
        libc::madvise(start, size, libc::MADV_HUGEPAGE);
        start.cast()
    }
}

// SAFETY: a block's layout and address tell a mapping of its own, a part of the shared page and the
// system allocator's apart, so each is freed by what made it. The first two are aligned and long
// enough for their layouts, and no two live parts of the shared page overlap.
unsafe impl GlobalAlloc for HugePages {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's promises are those that `System` needs.
        self.place(layout).unwrap_or_else(|| unsafe { System.alloc(layout) })
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: as in `alloc`. A block of the shared page is `layout`'s size, and the caller's alone.
        unsafe {
            let Some(block) = self.place(layout) else { return System.alloc_zeroed(layout) };
            if self.is_shared(block) {
                block.write_bytes(0, layout.size());
            }
            block
        }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: the caller gives the layout that `block` was made with.
        unsafe {
            if is_large(layout) {
                libc::munmap(block.cast(), mapped_size(layout.size()));
            } else if self.is_shared(block) {
                self.give_back(block, layout);
            } else {
                System.dealloc(block, layout);
            }
        }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: the caller promises that `block` has `layout` and that `size` makes a valid one.
        // What is moved or copied fits both the old block and the new, which do not overlap.
        unsafe {
            let resized = Layout::from_size_align_unchecked(size, layout.align());
            let (old, new) = (mapped_size(layout.size()), mapped_size(size));
            match (is_large(layout), is_large(resized)) {
                (false, false) if size < MEDIUM && !self.is_shared(block) => {
                    return System.realloc(block, layout, size);
                }
                (true, true) if old == new => return block,
                _ => {}
            }
            let target = self.alloc(resized);
            // Moving the pages spares the copy, and the moment at which both are in memory.
            let moved = || {
                let how = libc::MREMAP_MAYMOVE | libc::MREMAP_FIXED;
                libc::mremap(block.cast(), old, new, how, target) != libc::MAP_FAILED
            };
            if target.is_null() {
                target
            } else if is_large(layout) && is_large(resized) {
                if moved() { target } else { ptr::null_mut() }
            } else {
                ptr::copy_nonoverlapping(block, target, layout.size().min(size));
                self.dealloc(block, layout);
                target
            }
        }
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn blocks_that_come_and_go_on_two_threads_start_zeroed_and_never_overlap() {
        let churn = |seed: u8| {
            let (mut rng, mut live) =
                (fastrand::Rng::with_seed(seed.into()), Vec::<Vec<u8>>::new());
            for _ in 0..3000 {
                if live.len() < 6 && rng.bool() {
                    let mut block = vec![0; rng.usize(1..40_000)];
                    assert!(block.iter().all(|&byte| byte == 0));
                    block.fill(seed + live.len() as u8);
                    live.push(block);
                } else if let Some(block) = live.pop() {
                    assert!(block.iter().all(|&byte| byte == seed + live.len() as u8));
                }
            }
        };
        std::thread::scope(|scope| {
            scope.spawn(|| churn(100));
            churn(1);
        });
    }

    #[test]
    fn a_vector_keeps_its_contents_as_it_grows_and_shrinks() {
        let mut numbers = Vec::new();
        (0..3_000_000u32).for_each(|number| numbers.push(number));
        for length in [3_000_000, 700_000, 600_000, 1000] {
            numbers.truncate(length);
            numbers.shrink_to_fit();
            assert!(numbers.iter().copied().eq(0..length as u32));
        }
        assert!(vec![0u8; 5 << 20].iter().all(|&byte| byte == 0));
    }
}
