//! The sieve's view of orders that are too large to pack.

use std::collections::BinaryHeap;
use std::mem::replace;

use super::frontier::{CLASSES, Frontier};
use super::item::Item;
use crate::solver::{Job, sort};
use crate::threads;

/// From here on, a second thread pays for its start.
const LONG: usize = 30_000;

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
        let mut sweep = Sweep::new(sorted.len());
        sweep.advance(sorted, &mut Frontier::new());
        sweep.counts
    }

    /// One thread sorts and sweeps the early jobs while the other sorts the late ones.
    fn solve(jobs: &mut [Self], frontier: &mut Frontier) -> usize {
        let (mut sweep, is_long) = (Sweep::new(jobs.len()), jobs.len() > LONG);
        let (early, late) = split(jobs);
        let sweep_early = || {
            Self::sort_by_due(early);
            sweep.advance(early, frontier);
        };
        threads::both(is_long, sweep_early, || Self::sort_by_due(late));
        sweep.advance(jobs, frontier);
        sweep.counts.iter().sum::<u32>() as usize
    }
}

/// Parts the jobs by due date, with a little under half on the early side.
fn split(jobs: &mut [Job]) -> (&mut [Job], &mut [Job]) {
    let mut sample: Vec<u64> =
        jobs.iter().step_by(jobs.len() / 512 + 1).map(|job| job.due).collect();
    sample.sort_unstable();
    let (boundary, mut earlier) = (sample.get(sample.len() * 4 / 9).copied().unwrap_or(0), 0);
    for at in 0..jobs.len() {
        let is_earlier = jobs[at].due < boundary;
        jobs.swap(at, earlier);
        earlier += usize::from(is_earlier);
    }
    jobs.split_at_mut(earlier)
}

/// Moore–Hodgson's accepted set. Most classes never hold the largest, so a job waits in its class's
/// chain, and joins that class's heap only when the largest is looked for there.
struct Sweep {
    counts: [u32; CLASSES],
    /// The end of each class's chain, and the link from each job that has been offered.
    last: [u32; CLASSES],
    before: Vec<u32>,
    heaps: Vec<BinaryHeap<u64>>,
    load: u64,
}

impl Sweep {
    fn new(jobs: usize) -> Self {
        let (before, heaps) = (Vec::with_capacity(jobs), vec![BinaryHeap::new(); CLASSES]);
        Self { counts: [0; CLASSES], last: [u32::MAX; CLASSES], before, heaps, load: 0 }
    }

    /// Offers the rest of `sorted`, which starts with the jobs that have been offered.
    fn advance(&mut self, sorted: &[Job], frontier: &mut Frontier) {
        let Self { counts, last, before, heaps, .. } = self;
        let (mut top, mut load) = (CLASSES - 1, self.load);
        for (at, job) in sorted.iter().enumerate().skip(before.len()) {
            let (class, room) = (job.class(), job.due - load);
            before.push(replace(&mut last[class], at as u32));
            counts[class] += 1;
            (top, load) = (top.max(class), load.wrapping_add(job.quantity));
            if job.quantity <= room {
                continue;
            }
            while counts[top] == 0 {
                top -= 1;
            }
            while let Some(waiting) = sorted.get(last[top] as usize) {
                heaps[top].push(waiting.quantity);
                last[top] = before[last[top] as usize];
            }
            let rejected = heaps[top].pop().expect("the class is not empty");
            counts[top] -= 1;
            load = load.wrapping_sub(rejected);
            // The first class that holds nothing smaller than the rejected quantity.
            frontier.reject(class_of(rejected - 1) + 1, job.due);
        }
        self.load = load;
    }
}
