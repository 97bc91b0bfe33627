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
}

impl Batch {
    /// A batch that is to be counted. It sifts orders as they come, and `may_forget` the packed ones
    /// that look irrelevant. A default batch stores every order.
    pub fn for_counting(may_forget: bool) -> Self {
        let mut batch = Self::default();
        (batch.packed.sifts, batch.wide.sifts) = (true, true);
        batch.packed.may_forget = may_forget;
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
    pub fn extend_packed(&mut self, orders: &[Packed]) {
        if self.wide.orders.is_empty() {
            self.packed.extend(orders);
        } else {
            self.wide.orders.extend(orders.iter().map(|order| order.job()));
        }
    }

    #[inline]
    pub fn extend(&mut self, mut jobs: &[Job]) {
        while self.wide.orders.is_empty()
            && let Some((&first, rest)) = jobs.split_first()
        {
            let Some(order) = Packed::new(first) else {
                self.wide.restart(self.expected);
                self.wide.orders.extend(self.packed.orders.drain(..).map(Packed::job));
                break;
            };
            self.extend_packed(&[order]);
            jobs = rest;
        }
        if !jobs.is_empty() {
            self.wide.extend(jobs);
        }
    }

    /// How many orders the best plan accepts, or `None` if forgotten orders may matter after all.
    #[inline]
    pub fn count(&mut self) -> Option<usize> {
        match (self.wide.orders.is_empty(), self.packed.is_whole()) {
            (true, true) => tiny::count(&self.packed.orders).or_else(|| self.packed.count()),
            (true, false) => self.packed.count(),
            (false, true) => self.wide.count(),
            (false, false) => None,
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
