//! The most that any line can earn, moment by moment.
//!
//! The program may run an order more than once, so no real sequence earns more. What keeps that rare
//! is that it only runs a product's orders by due date. That loses no sequence: if an order follows one
//! of the same product that is due later, and was released by the time that one started, the two can
//! swap. So an order comes out of turn only after a changeover, or just after its release.

use std::cmp::Reverse;
use std::ops::Range;

use super::jobs::{Job, Jobs};

/// What a sequence earns, above the bits that number its last job from 1. It is negative if there is no
/// such sequence, and stays so whatever is added.
type Label = i64;
const NONE: Label = i64::MIN;
const JOB_BITS: u32 = 24;
const JOB: Label = (1 << JOB_BITS) - 1;
pub(super) const MOST_EARNED: i64 = i64::MAX >> JOB_BITS;

/// A label that changes over misses the cache, and takes as long as so many cells.
const CELLS_IN_A_CHANGEOVER: usize = 3;

/// A job between its release and its due date.
#[derive(Clone, Copy)]
struct Active {
    /// Its price and its number, as a label.
    stamp: Label,
    /// The best label that ends with it so far.
    best: Label,
    /// Where its row of the table would start at moment 0.
    row: usize,
    length: usize,
    /// It may end from this moment on, and at so many.
    first_end: u32,
    end_count: u32,
}

/// One product, at one moment.
#[derive(Clone)]
struct Batch {
    /// By due date.
    active: Vec<Active>,
    /// The best label that any of its jobs may follow.
    open: Label,
    /// The best label that ends with one of its jobs.
    best: Label,
}

/// Memory that is used again for each run.
#[derive(Clone, Default)]
pub(super) struct Sweep {
    /// For each job and each moment at which it may end, the best label before it.
    table: Vec<Label>,
    rows: Vec<usize>,
    /// For each product and moment, the best label that becomes ready for it then, and the best that
    /// ends with it then.
    arrivals: Vec<Label>,
    landings: Vec<Label>,
}

impl Sweep {
    /// The jobs that earn the most, from the last back, and the work that it took.
    pub fn solve<'j>(
        &mut self,
        jobs: &'j Jobs,
        prices: &[i64],
        ends: &[Range<u32>],
    ) -> (Vec<&'j Job>, usize) {
        let is_allowed = |order: u32| !ends[order as usize].is_empty();
        let longest = jobs.list.iter().map(|job| job.length).max().unwrap_or(0);
        let products = jobs.ready.len();
        let width = jobs.moments + longest;
        self.clear(jobs.list.len(), products * width);
        for (product, &ready) in jobs.ready.iter().enumerate() {
            if ready < jobs.moments {
                self.arrivals[product * width + ready] = 0;
            }
        }

        let mut waiting: Vec<usize> =
            (0..jobs.list.len()).filter(|&job| is_allowed(jobs.list[job].order)).collect();
        waiting.sort_by_key(|&job| Reverse((jobs.list[job].release, job)));
        let mut batches = vec![Batch { active: Vec::new(), open: NONE, best: NONE }; products];
        let mut work = 0;
        for now in 0..jobs.moments {
            for (product, batch) in batches.iter_mut().enumerate() {
                let landing = self.landings[product * width + now];
                if landing > batch.best | JOB {
                    batch.best = landing;
                    self.change_over(jobs, product, landing, now);
                    work += CELLS_IN_A_CHANGEOVER * products;
                }
            }
            while let Some(at) = waiting.pop_if(|at| jobs.list[*at].release == now) {
                let job = &jobs.list[at];
                let stamp = prices[job.order as usize] << JOB_BITS | (at as Label + 1);
                let cell = job.product * width + now;
                let ends = &ends[job.order as usize];
                batches[job.product].release(job, stamp, ends, cell..cell + longest, self);
            }
            for (product, batch) in batches.iter_mut().enumerate() {
                batch.open = batch.open.max(self.arrivals[product * width + now]);
                batch.start_jobs(now, &mut self.table, &mut self.landings[product * width..]);
                while let Some(first) = batch.active.first()
                    && last_job(jobs, first.stamp).due == now
                {
                    batch.open = batch.open.max(batch.active.remove(0).best);
                }
            }
        }

        work += self.table.len() + 4 * products * width + 30 * jobs.list.len();
        let best = batches.iter().map(|batch| batch.best).fold(0, Label::max);
        (self.trace(jobs, best, prices), work)
    }

    fn change_over(&mut self, jobs: &Jobs, from: usize, label: Label, now: usize) {
        let products = jobs.ready.len();
        let width = self.arrivals.len() / products;
        for (to, &time) in jobs.changeovers[from * products..][..products].iter().enumerate() {
            if to != from && time < jobs.moments - now {
                let arrival = &mut self.arrivals[to * width + now + time];
                *arrival = label.max(*arrival);
            }
        }
    }

    /// The jobs of the sequence that has this `label`, from the last back.
    fn trace<'j>(&self, jobs: &'j Jobs, mut label: Label, prices: &[i64]) -> Vec<&'j Job> {
        let (mut sequence, mut latest) = (Vec::new(), jobs.moments);
        while label & JOB > 0 {
            let job = last_job(jobs, label);
            let row = self.rows[(label & JOB) as usize - 1];
            let earned_before = (label >> JOB_BITS) - prices[job.order as usize];
            let before = |end: usize| self.table[row.wrapping_add(end)];
            let ends = job.release..=job.due.min(latest);
            let end = ends
                .rev()
                .find(|&end| before(end) >> JOB_BITS == earned_before)
                .expect("a label has a source");
            label = before(end);
            latest = end - job.length;
            if label & JOB > 0 {
                latest -= jobs.changeover(last_job(jobs, label), job);
            }
            sequence.push(job);
        }
        sequence
    }

    fn clear(&mut self, jobs: usize, cells: usize) {
        self.table.clear();
        self.rows.resize(jobs, 0);
        for labels in [&mut self.arrivals, &mut self.landings] {
            labels.clear();
            labels.resize(cells, NONE);
        }
    }
}

impl Batch {
    /// A job that has just been released may follow any that has ended, or whose landing is `in_flight`.
    fn release(
        &mut self,
        job: &Job,
        stamp: Label,
        ends: &Range<u32>,
        in_flight: Range<usize>,
        sweep: &mut Sweep,
    ) {
        let Sweep { table, rows, landings, .. } = sweep;
        let first = table.len();
        let moments = job.due - job.release + 1;
        table.resize(first + job.length, NONE);
        table.push(self.best);
        table.extend(landings[in_flight].iter().take(moments).skip(1));
        table.resize(first + job.length + moments, NONE);

        let row = first.wrapping_sub(job.release);
        rows[(stamp & JOB) as usize - 1] = row;
        let first_end = ends.start;
        let end_count = ends.end.min(job.due as u32 + 1).saturating_sub(ends.start);
        let turn = self.active.partition_point(|other| other.stamp & JOB < stamp & JOB);
        self.active.insert(
            turn,
            Active { stamp, best: NONE, row, length: job.length, first_end, end_count },
        );
    }

    /// Starts each job after the best of those that are due before it.
    #[inline]
    fn start_jobs(&mut self, now: usize, table: &mut [Label], landings: &mut [Label]) {
        let mut before = self.open;
        for active in &mut self.active {
            let end = now + active.length;
            let at = active.row.wrapping_add(now);
            let may_end = (end as u32).wrapping_sub(active.first_end) < active.end_count;
            let start = std::hint::select_unpredictable(
                may_end,
                before.max(table[at + active.length]),
                NONE,
            );
            table[at + active.length] = start;
            landings[end] = landings[end].max((start & !JOB) + active.stamp);

            active.best = active.best.max((table[at] & !JOB) + active.stamp);
            before = before.max(active.best);
        }
    }
}

fn last_job(jobs: &Jobs, label: Label) -> &Job {
    &jobs.list[(label & JOB) as usize - 1]
}
