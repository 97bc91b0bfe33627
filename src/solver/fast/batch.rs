//! The orders of one case, and the choice of a path for them.

use super::sieve::{self, Item, STRIDE, Sieve, Sift, WORTHWHILE};
use super::{Packed, tiny};
use crate::solver::Job;

/// Orders are packed for as long as every one fits. The memory is kept from case to case.
#[derive(Default)]
pub(crate) struct Batch {
    packed: Intake<Packed>,
    /// Once it has any, it has all the orders.
    wide: Intake<Job>,
    expected: usize,
}

impl Batch {
    /// A batch that is to be counted. It sifts packed orders with `sift`, which may be a
    /// vectorised one. A default batch sifts nothing ahead of time.
    pub fn for_counting(sift: Sift<Packed>) -> Self {
        let mut batch = Self::default();
        batch.packed.sift = Some(sift);
        batch.wide.sift = Some(sieve::sift);
        batch
    }

    /// Empties the batch, and makes room for `expected` orders.
    #[inline]
    pub fn restart(&mut self, expected: usize) {
        self.packed.restart(expected);
        self.wide.restart(0);
        self.expected = expected;
    }

    #[cfg(feature = "contest")]
    #[inline]
    pub fn extend_packed(&mut self, orders: &[Packed]) {
        if self.wide.orders.is_empty() {
            self.packed.orders.extend_from_slice(orders);
            self.packed.keep_up();
        } else {
            self.wide.orders.extend(orders.iter().map(|order| order.job()));
        }
    }

    #[inline]
    pub fn extend(&mut self, jobs: &[Job]) {
        if self.wide.orders.is_empty() {
            if jobs.iter().all(|&job| Packed::new(job).is_some()) {
                self.packed.orders.extend(jobs.iter().flat_map(|&job| Packed::new(job)));
                return self.packed.keep_up();
            }
            self.wide.restart(self.expected);
            self.wide.orders.extend(self.packed.orders.drain(..).map(Packed::job));
        }
        self.wide.orders.extend_from_slice(jobs);
        self.wide.keep_up();
    }

    /// How many orders the best plan accepts. It may reorder them.
    #[inline]
    pub fn count(&mut self) -> usize {
        if self.wide.orders.is_empty() {
            tiny::count(&self.packed.orders).unwrap_or_else(|| self.packed.count())
        } else {
            self.wide.count()
        }
    }

    /// The indices of the accepted orders, in running order.
    #[cfg(any(feature = "contest", test))]
    pub fn schedule(&self) -> Vec<u32> {
        if self.wide.orders.is_empty() {
            super::schedule::packed(&self.packed.orders)
        } else {
            super::schedule::wide(&self.wide.orders)
        }
    }

    #[cfg(feature = "contest")]
    pub fn quantity(&self, index: usize) -> u64 {
        let wide = self.wide.orders.get(index).copied();
        wide.unwrap_or_else(|| self.packed.orders[index].job()).quantity
    }
}

/// Sifts orders as they arrive, while they are in the cache and another thread is still reading.
/// The first ones are the sample, which is fair unless the input is sorted.
#[derive(Default)]
struct Intake<T> {
    orders: Vec<T>,
    sieve: Option<Box<Sieve<T>>>,
    sift: Option<Sift<T>>,
    sifted: usize,
    /// The number of orders at which there is more to do.
    next_step: usize,
}

impl<T: Item> Intake<T> {
    #[inline]
    fn restart(&mut self, expected: usize) {
        self.orders.clear();
        self.orders.reserve_exact(expected);
        (self.sieve, self.sifted) = (None, 0);
        self.next_step = if expected < WORTHWHILE { usize::MAX } else { expected / STRIDE };
    }

    #[inline]
    fn keep_up(&mut self) {
        if self.orders.len() >= self.next_step {
            self.step();
        }
    }

    fn step(&mut self) {
        if let (0, Some(sift)) = (self.sifted, self.sift) {
            self.sieve = Sieve::from_sample(&self.orders[..self.next_step], sift).map(Box::new);
        }
        self.sift();
        self.sieve.take_if(|sieve| sieve.is_misled());
        self.next_step = if self.sieve.is_some() { self.sifted + 1024 } else { usize::MAX };
    }

    fn sift(&mut self) {
        if let Some(sieve) = &mut self.sieve {
            sieve.sift(&self.orders[self.sifted..]);
            self.sifted = self.orders.len();
        }
    }

    fn count(&mut self) -> usize {
        self.sift();
        let sifted = self.sieve.take().and_then(|sieve| sieve.finish(&self.orders));
        sifted.unwrap_or_else(|| sieve::count(&mut self.orders))
    }
}
