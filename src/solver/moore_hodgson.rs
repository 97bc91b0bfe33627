//! Moore and Hodgson's algorithm, as in the textbook. Every fast path is tested against it.
//!
//! Take the orders by due date. Whenever the newest would be late, reject the largest so far.
//! After each step the accepted set is as numerous as the orders seen allow and, among such sets,
//! the lightest, so it leaves the most room for whatever comes next. `docs/methods/fewest-rejections.md` has the proof.

use std::collections::BinaryHeap;

use super::Job;

/// Says for each of `jobs`, which are sorted by due date, whether it is accepted.
pub(super) fn accept(jobs: &[Job]) -> Vec<bool> {
    let mut accepted = vec![false; jobs.len()];
    // Of two equal quantities, the later job is on top and goes first.
    let mut by_size = BinaryHeap::with_capacity(jobs.len());
    let mut load = 0;
    for (index, job) in jobs.iter().enumerate() {
        if job.quantity <= job.due - load {
            load += job.quantity;
            accepted[index] = true;
            by_size.push((job.quantity, index));
        } else if let Some(mut largest) = by_size.peek_mut()
            && let (quantity, rejected) = *largest
            && quantity > job.quantity
        {
            load -= quantity - job.quantity;
            accepted[rejected] = false;
            accepted[index] = true;
            *largest = (job.quantity, index);
        }
    }
    accepted
}
