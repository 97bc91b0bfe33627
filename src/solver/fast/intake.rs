//! Works on orders as they arrive, while they are in the cache and another thread is still reading.
//!
//! The first ones are the sample, which is fair unless the input is sorted. Storing an order costs
//! about as much as parsing it, so the first part of a crowded book is swept by itself, and the
//! later orders that are behind that sweep's frontier are not stored at all.

use super::frontier::Frontier;
use super::item::{HeadStart, Item};
use super::sieve::{self, STRIDE, Sieve, WORTHWHILE};

/// Fewer orders than this are not worth a call to sift them.
const FEWEST_TO_SIFT: usize = 512;
/// The part that is swept first is one in this many orders.
const PART: usize = 16;

#[derive(Default)]
pub(super) struct Intake<T> {
    pub orders: Vec<T>,
    /// Whether only the count is wanted, so that orders may be sifted ahead of time.
    pub sifts: bool,
    head_start: Option<Box<dyn HeadStart<T>>>,
    /// Whether the first part is still to be swept.
    will_prove: bool,
    /// What that sweep proved.
    proven: Option<Box<Frontier>>,
    forgotten: usize,
    expected: usize,
    /// How many stored orders the head start has had.
    taken: usize,
    /// The number of orders at which there is more to do.
    next_step: usize,
}

impl<T: Item> Intake<T> {
    /// Starts again, for about `expected` orders.
    #[inline]
    pub fn restart(&mut self, expected: usize) {
        self.orders.clear();
        (self.head_start, self.proven) = (None, None);
        (self.expected, self.forgotten, self.taken) = (expected, 0, 0);
        if expected >= WORTHWHILE && self.sifts {
            self.next_step = expected / STRIDE;
            self.orders.reserve_exact(expected / 3);
        } else {
            self.next_step = usize::MAX;
            self.store_all();
        }
    }

    #[inline]
    pub fn extend(&mut self, orders: &[T]) {
        let seen = self.seen() + orders.len();
        match &self.proven {
            Some(frontier) if orders.len() >= FEWEST_TO_SIFT => {
                sieve::sift(orders, frontier, &mut self.orders);
                self.forgotten = seen - self.orders.len();
            }
            _ => self.orders.extend_from_slice(orders),
        }
        if seen >= self.next_step {
            self.step();
        }
    }

    /// The exact count. It may reorder the orders.
    #[inline(never)]
    pub fn count(&mut self) -> usize {
        self.take_new();
        let found = self.head_start.take().and_then(|work| work.finish(&self.orders));
        found.unwrap_or_else(|| sieve::count(&mut self.orders))
    }

    fn seen(&self) -> usize {
        self.orders.len() + self.forgotten
    }

    #[inline(never)]
    fn step(&mut self) {
        if self.taken == 0 {
            let sample = &self.orders[..self.next_step];
            let sieve = Sieve::from_sample(sample);
            let is_crowded = sieve.as_ref().is_some_and(|sieve| sieve.expected < self.expected / 3);
            self.will_prove = is_crowded && self.seen() < self.expected / 4;
            self.head_start = match sieve {
                Some(sieve) => Some(Box::new(sieve)),
                None => T::without_sieve(sample),
            };
        }
        self.take_new();

        let seen = self.seen();
        if self.will_prove && seen >= self.expected / PART {
            self.will_prove = false;
            self.proven = Some(Box::new(sieve::prove(&mut self.orders)));
        } else if !self.will_prove && self.forgotten < FEWEST_TO_SIFT {
            // The book is not crowded, or its first orders were unlike the rest.
            self.store_all();
        }
        self.next_step = seen + 8 * FEWEST_TO_SIFT;
    }

    #[inline]
    fn store_all(&mut self) {
        self.proven = None;
        self.orders.reserve_exact(self.expected.saturating_sub(self.seen()));
    }

    fn take_new(&mut self) {
        self.head_start.take_if(|work| !work.take(&self.orders[self.taken..]));
        self.taken = self.orders.len();
    }
}
