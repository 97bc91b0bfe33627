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
        // Each thread takes the jobs on one side of a sample's median.
        let mut sample: Vec<u64> =
            jobs.iter().step_by(jobs.len() / 64 + 1).map(|job| job.due).collect();
        sample.sort_unstable();
        let median = sample.get(sample.len() / 2).copied().unwrap_or(0);
        let mut earlier = 0;
        for at in 0..jobs.len() {
            let is_earlier = jobs[at].due < median;
            jobs.swap(at, earlier);
            earlier += usize::from(is_earlier);
        }
        let is_long = jobs.len() > LONG;
        let (early, late) = jobs.split_at_mut(earlier);
        let sort = |jobs: &mut [Self]| sort::by_key(jobs, |job| job.due);
        threads::both(is_long, || sort(early), || sort(late));
    }

    fn accepted_by_class(sorted: &[Self]) -> [u32; CLASSES] {
        sweep(sorted, &mut Frontier::new())
    }

    fn solve(jobs: &mut [Self], frontier: &mut Frontier) -> usize {
        Self::sort_by_due(jobs);
        sweep(jobs, frontier).iter().sum::<u32>() as usize
    }
}

/// How many are accepted in each class. Most classes never hold the largest, so a job waits in its
/// class's chain, and joins that class's heap only when the largest is looked for there.
fn sweep(sorted: &[Job], frontier: &mut Frontier) -> [u32; CLASSES] {
    const NONE: u32 = u32::MAX;
    let (mut last, mut before) = ([NONE; CLASSES], vec![0; sorted.len()]);
    let (mut counts, mut heaps) = ([0; CLASSES], vec![BinaryHeap::new(); CLASSES]);
    let (mut top, mut load) = (0, 0u64);
    for (at, job) in sorted.iter().enumerate() {
        let (class, room) = (job.class(), job.due - load);
        before[at] = replace(&mut last[class], at as u32);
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
    counts
}
