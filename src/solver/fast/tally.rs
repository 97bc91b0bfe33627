//! Moore–Hodgson's accepted set for packed orders: a count for each size in place of the heap.

use super::Packed;
use super::frontier::{CLASSES, Frontier};
use super::item::Item;

pub(super) struct Tally {
    counts: [u32; CLASSES],
    /// A bit for each size that has accepted orders. Size 0 is always set, to end a search.
    present: [u64; CLASSES / 64],
    largest: usize,
    load: u64,
    accepted: usize,
}

impl Tally {
    pub fn new() -> Self {
        let mut present = [0; CLASSES / 64];
        present[0] = 1;
        Self { counts: [0; CLASSES], present, largest: 0, load: 0, accepted: 0 }
    }

    pub fn accepted(&self) -> usize {
        self.accepted
    }

    pub fn counts(&self) -> &[u32; CLASSES] {
        &self.counts
    }

    /// One step of the sweep. Returns the size of the order that it rejects, if any: `order`
    /// itself, or else a larger one.
    #[inline(always)]
    pub fn offer(&mut self, order: Packed) -> Option<usize> {
        let (size, largest) = (order.size(), self.largest);
        if self.load + size as u64 <= order.due() {
            self.add(size, 1);
            None
        } else if size >= largest {
            Some(size)
        } else {
            self.add(size, 1);
            self.remove_largest(1);
            Some(largest)
        }
    }

    /// Offers each of `sorted`, and notes the rejections.
    pub fn sweep(&mut self, sorted: &[Packed], frontier: &mut Frontier) {
        for &order in sorted {
            if let Some(size) = self.offer(order) {
                frontier.reject(size, order.due());
            }
        }
    }

    /// The same as offering `counts[size]` orders of each size, all due at `due`.
    pub fn offer_all(&mut self, counts: &[u32], due: u64, frontier: &mut Frontier) {
        for (size, &count) in counts.iter().enumerate().filter(|&(_, &count)| count > 0) {
            self.add(size, count);
        }
        while self.load > due {
            frontier.reject(self.largest, due);
            let needed = (self.load - due).div_ceil(self.largest as u64);
            self.remove_largest(needed.min(self.counts[self.largest].into()) as u32);
        }
    }

    #[inline]
    fn add(&mut self, size: usize, count: u32) {
        if self.counts[size] == 0 {
            self.present[size / 64] |= 1 << (size % 64);
        }
        self.counts[size] += count;
        self.largest = self.largest.max(size);
        self.load += size as u64 * u64::from(count);
        self.accepted += count as usize;
    }

    #[inline]
    fn remove_largest(&mut self, count: u32) {
        let size = self.largest;
        self.counts[size] -= count;
        self.load -= size as u64 * u64::from(count);
        self.accepted -= count as usize;
        if self.counts[size] == 0 {
            let mut word = size / 64;
            self.present[word] &= !(1 << (size % 64));
            while self.present[word] == 0 {
                word -= 1;
            }
            self.largest = word * 64 + self.present[word].ilog2() as usize;
        }
    }
}
