//! The orders of one case, and the choice of a path for them.

use super::intake::Intake;
use super::{Packed, tiny};
use crate::solver::Job;

/// Orders are packed for as long as every one fits. The memory is kept from case to case.
#[derive(Default)]
pub(crate) struct Batch {
    packed: Intake<Packed>,
    /// Once it has any, it has all the orders that are stored.
    wide: Intake<Job>,
    expected: usize,
    /// The latest jobs, packed.
    run: Vec<Packed>,
}

impl Batch {
    /// A batch that is to be counted. It sifts orders as they come, and forgets those that cannot
    /// matter. A default batch stores every order.
    pub fn for_counting() -> Self {
        let mut batch = Self::default();
        (batch.packed.sifts, batch.wide.sifts) = (true, true);
        batch
    }

    /// Empties the batch, and makes room for `expected` orders.
    #[inline]
    pub fn restart(&mut self, expected: usize) {
        self.packed.restart(expected);
        self.wide.orders.clear();
        self.expected = expected;
    }

    #[inline]
    #[cfg(feature = "contest")]
    pub fn extend_packed(&mut self, orders: &[Packed]) {
        if self.wide.orders.is_empty() {
            self.packed.extend(orders);
        } else {
            self.wide.orders.extend(orders.iter().map(|order| order.job()));
        }
    }

    #[inline]
    pub fn extend(&mut self, mut jobs: &[Job]) {
        if self.wide.orders.is_empty() {
            self.run.clear();
            self.run.extend(jobs.iter().map_while(|&job| Packed::new(job)));
            self.packed.extend(&self.run);
            jobs = &jobs[self.run.len()..];
            if jobs.is_empty() {
                return;
            }
            self.wide.restart(self.expected);
            self.wide.orders.extend(self.packed.orders.drain(..).map(Packed::job));
        }
        self.wide.extend(jobs);
    }

    /// How many orders the best plan accepts.
    #[inline]
    pub fn count(&mut self) -> usize {
        if self.wide.orders.is_empty() {
            tiny::count(&self.packed.orders).unwrap_or_else(|| self.packed.count())
        } else {
            self.wide.count()
        }
    }

    /// The accepted orders of a default batch.
    #[cfg(any(feature = "contest", test))]
    pub fn schedule(&self) -> super::schedule::Schedule {
        if self.wide.orders.is_empty() {
            super::schedule::packed(&self.packed.orders)
        } else {
            super::schedule::wide(&self.wide.orders)
        }
    }
}
