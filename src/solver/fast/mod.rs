//! The tuned paths. Each gives the answer of [`moore_hodgson`](super::moore_hodgson) with less work.
//!
//! | file | what it saves |
//! | --- | --- |
//! | `packed` | memory and sorting time, with an order in 32 bits |
//! | `tally` | the heap, with a count for each size |
//! | `sieve` | sorting the orders that are certain to be rejected |
//! | `coarse` | sorting the stretches of time that have room to spare |
//! | `tiny` | mispredicted branches, on a handful of orders |

mod coarse;
mod frontier;
mod packed;
#[cfg(any(feature = "contest", test))]
mod schedule;
mod sieve;
mod tally;
#[cfg(test)]
mod tests;
mod tiny;
mod wide;

pub(crate) use packed::Packed;

use super::Job;

/// The orders of one case, packed for as long as every one of them fits. It keeps its memory from
/// case to case.
#[derive(Default)]
pub(crate) struct Batch {
    packed: Vec<Packed>,
    /// Once it has any, it has all the orders.
    wide: Vec<Job>,
    expected: usize,
}

impl Batch {
    /// Empties the batch, and makes room for `expected` orders.
    pub fn restart(&mut self, expected: usize) {
        self.packed.clear();
        self.wide.clear();
        self.packed.reserve_exact(expected);
        self.expected = expected;
    }

    #[inline]
    pub fn push(&mut self, job: Job) {
        if !self.wide.is_empty() {
            self.wide.push(job);
        } else if let Some(packed) = Packed::new(job) {
            self.packed.push(packed);
        } else {
            self.wide.reserve_exact(self.expected);
            self.wide.extend(self.packed.drain(..).map(Packed::job));
            self.wide.push(job);
        }
    }

    #[cfg(feature = "contest")]
    pub fn extend(&mut self, orders: &[Packed]) {
        if self.wide.is_empty() {
            self.packed.extend_from_slice(orders);
        } else {
            self.wide.extend(orders.iter().map(|order| order.job()));
        }
    }

    /// How many orders the best plan accepts. It may reorder them.
    pub fn count(&mut self) -> usize {
        if self.wide.is_empty() {
            tiny::count(&self.packed).unwrap_or_else(|| sieve::count(&mut self.packed))
        } else {
            sieve::count(&mut self.wide)
        }
    }

    /// The indices of the accepted orders, in running order.
    #[cfg(any(feature = "contest", test))]
    pub fn schedule(&self) -> Vec<u32> {
        if self.wide.is_empty() {
            schedule::packed(&self.packed)
        } else {
            schedule::wide(&self.wide)
        }
    }

    #[cfg(feature = "contest")]
    pub fn quantity(&self, index: usize) -> u64 {
        self.wide.get(index).copied().unwrap_or_else(|| self.packed[index].job()).quantity
    }
}
