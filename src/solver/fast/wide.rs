//! The sieve's view of orders that are too large to pack.

use std::collections::BinaryHeap;

use super::frontier::{CLASSES, Frontier};
use super::sieve::Item;
use crate::solver::{Job, sort};

/// Classes are spaced like floating-point numbers, with this many bits after the leading one.
const PRECISION: u32 = 4;

#[inline]
fn class_of(quantity: u64) -> usize {
    let shift = (quantity | 1 << PRECISION).ilog2() - PRECISION;
    (((shift as usize) << PRECISION) + (quantity >> shift) as usize) % CLASSES
}

impl Item for Job {
    #[inline]
    fn class(self) -> usize {
        class_of(self.quantity)
    }

    #[inline]
    fn due(self) -> u64 {
        self.due
    }

    fn with_due(self, due: u64) -> Self {
        Self { due, ..self }
    }

    fn sort_by_due(jobs: &mut [Self]) {
        sort::by_key(jobs, |job| job.due);
    }

    fn accepted_by_class(sorted: &[Self]) -> [u32; CLASSES] {
        let mut counts = [0; CLASSES];
        let accepted = sweep(sorted, &mut Frontier::new());
        accepted.into_iter().for_each(|quantity| counts[class_of(quantity)] += 1);
        counts
    }

    fn solve(jobs: &mut [Self], frontier: &mut Frontier) -> usize {
        Self::sort_by_due(jobs);
        sweep(jobs, frontier).len()
    }
}

/// The accepted quantities. Unlike the plain solver it does not track whose they are.
fn sweep(sorted: &[Job], frontier: &mut Frontier) -> BinaryHeap<u64> {
    let mut accepted = BinaryHeap::with_capacity(sorted.len());
    let mut load = 0;
    for job in sorted {
        if job.quantity <= job.due - load {
            load += job.quantity;
            accepted.push(job.quantity);
            continue;
        }
        let mut rejected = job.quantity;
        if let Some(mut largest) = accepted.peek_mut()
            && *largest > job.quantity
        {
            rejected = std::mem::replace(&mut *largest, job.quantity);
            load -= rejected - job.quantity;
        }
        // The first class that holds nothing smaller than the rejected quantity.
        frontier.reject(class_of(rejected - 1) + 1, job.due);
    }
    accepted
}
