//! Works on orders as they arrive, while they are in the cache and another thread is still reading.
//!
//! The first ones are the sample, which is fair unless the input is sorted. Storing an order costs
//! about as much as parsing it, so where the input can be read again, the orders that are far behind
//! the guess are not stored at all. The count's own frontier then has to show that they do not matter.

use super::frontier::Frontier;
use super::item::{HeadStart, Item};
use super::sieve::{self, STRIDE, Sieve, WORTHWHILE};

/// Fewer orders than this are not worth a call to sift them.
const FEWEST_TO_SIFT: usize = 512;

#[derive(Default)]
pub(super) struct Intake<T> {
    pub orders: Vec<T>,
    /// Whether orders are sifted ahead of time.
    pub sifts: bool,
    pub may_forget: bool,
    head_start: Option<Box<dyn HeadStart<T>>>,
    /// The orders behind it are not stored.
    forgets: Option<Box<Frontier>>,
    has_forgotten: bool,
    expected: usize,
    /// How many stored orders the head start has had.
    taken: usize,
    /// The number of stored orders at which there is more to do.
    next_step: usize,
}

impl<T: Item> Intake<T> {
    /// Starts again, for about `expected` orders.
    #[inline]
    pub fn restart(&mut self, expected: usize) {
        self.orders.clear();
        self.has_forgotten = false;
        (self.head_start, self.forgets, self.expected, self.taken) = (None, None, expected, 0);
        let will_sample = expected >= WORTHWHILE && self.sifts;
        self.next_step = if will_sample { expected / STRIDE } else { usize::MAX };
        if !(will_sample && self.may_forget) {
            self.orders.reserve_exact(expected);
        }
    }

    #[inline]
    pub fn extend(&mut self, orders: &[T]) {
        match &self.forgets {
            Some(frontier) if orders.len() >= FEWEST_TO_SIFT => {
                let whole = self.orders.len() + orders.len();
                sieve::sift(orders, frontier, &mut self.orders);
                self.has_forgotten |= self.orders.len() < whole;
                if !self.has_forgotten {
                    // The sample was unlike what follows it.
                    self.store_all();
                }
            }
            _ => self.orders.extend_from_slice(orders),
        }
        if self.orders.len() >= self.next_step {
            self.step();
        }
    }

    /// Whether every order so far is stored.
    pub fn is_whole(&self) -> bool {
        !self.has_forgotten
    }

    /// The exact count, or `None` if orders that were not stored may matter. It may reorder the rest.
    #[inline(never)]
    pub fn count(&mut self) -> Option<usize> {
        self.take_new();
        let mut proven = Frontier::new();
        let found = self.head_start.take().and_then(|work| work.finish(&self.orders, &mut proven));
        let count = found.unwrap_or_else(|| sieve::count(&mut self.orders, &mut proven));
        self.forgets
            .as_ref()
            .filter(|_| self.has_forgotten)
            .is_none_or(|forgets| proven.covers(forgets))
            .then_some(count)
    }

    #[inline(never)]
    fn step(&mut self) {
        if self.taken == 0 {
            let sample = &self.orders[..self.next_step];
            let sieve = Sieve::from_sample(sample);
            let loose =
                sieve.as_ref().filter(|_| self.may_forget).map(|sieve| sieve.guess.loosened());
            let passing = |loose: &Frontier| {
                sample.iter().filter(|&&order| order.is_past(loose)).count() * STRIDE
            };
            let stored = loose.as_ref().map_or(usize::MAX, passing);
            self.head_start = match sieve {
                Some(sieve) => Some(Box::new(sieve)),
                None => T::without_sieve(sample),
            };
            if stored < self.expected / 3 {
                self.forgets = loose.map(Box::new);
                self.orders.reserve_exact(stored + stored / 16);
            } else {
                self.store_all();
            }
        }
        self.take_new();

        self.next_step =
            if self.head_start.is_some() { self.taken + 8 * FEWEST_TO_SIFT } else { usize::MAX };
    }

    fn store_all(&mut self) {
        self.forgets = None;
        self.orders.reserve_exact(self.expected.saturating_sub(self.orders.len()));
    }

    fn take_new(&mut self) {
        self.head_start.take_if(|work| !work.take(&self.orders[self.taken..]));
        self.taken = self.orders.len();
    }
}
