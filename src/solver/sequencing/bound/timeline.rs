//! The most that one line can earn when each order has a price, by dynamic programming over time.
//!
//! The program may run an order more than once, so no real sequence earns more. What keeps that rare
//! is that it only runs a product's orders by due date. That loses no sequence: if an order follows one
//! of the same product that is due later, and was released by the time that one started, the two can
//! swap. So an order comes out of turn only after a changeover, or just after its release.
//!
//! Where times are too fine, all of them are rounded down to a coarser grain. A sequence that was on
//! time still is.

use std::cmp::Reverse;
use std::ops::Range;

use crate::solver::sequencing::line::Line;
use crate::solver::sequencing::problem::Window;

/// The most moments in a timeline, and the most work in a run of all the lines.
pub(super) const MOST_MOMENTS: i64 = 1 << 17;
pub(super) const MOST_CELLS: usize = 1 << 24;

/// What a sequence earns, above the bits that number its last job from 1. It is negative if there is no
/// such sequence, and stays so whatever is added.
type Label = i64;
const NONE: Label = i64::MIN;
const JOB_BITS: u32 = 24;
const JOB: Label = (1 << JOB_BITS) - 1;

/// The orders that a line runs, each with its end in grains.
pub(super) type Path = Vec<(u32, u32)>;

#[derive(Clone)]
pub(super) struct Timeline {
    /// By product, and then by due date.
    jobs: Vec<Job>,
    /// The orders that take no time at this grain, and so always earn their price.
    free: Vec<u32>,
    /// When the line is first ready for each product.
    ready: Vec<usize>,
    /// From each product to each.
    changeovers: Vec<usize>,
    moments: usize,
}

/// An order with its set-up.
#[derive(Clone, Copy)]
struct Job {
    order: u32,
    product: usize,
    release: usize,
    length: usize,
    due: usize,
}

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
    /// When it may end: from this moment on, and for so many.
    ends: (u32, u32),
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
pub(super) struct Scratch {
    /// For each job and each moment at which it may end, the best label before it.
    table: Vec<Label>,
    rows: Vec<usize>,
    /// For each product and moment, the best label that becomes ready for it then, and the best that
    /// ends with it then.
    arrivals: Vec<Label>,
    landings: Vec<Label>,
    /// The work of the runs since it was last taken.
    pub work: u64,
}

impl Timeline {
    /// The work of one run over a line's `windows`, at a grain of 1.
    pub fn cells(line: &Line, windows: &[Window]) -> f64 {
        let last = windows.iter().map(|window| window.due).max().unwrap_or(0) as f64;
        let open: f64 = windows
            .iter()
            .map(|window| (window.due - window.release) as f64 + line.setup as f64 + 1.0)
            .sum();
        open + 3.0 * last * products(line, windows).len() as f64
    }

    /// `None` if an order that takes no time at this `grain` may be needed as a detour.
    pub fn new(line: &Line, windows: &[Window], grain: i64) -> Option<Self> {
        let (products, setup) = (products(line, windows), line.setup as i64);
        let coarse = |time: i64| (time.max(0) / grain) as usize;
        let job = |window: &Window| Job {
            order: window.order,
            product: products.binary_search(&window.product).unwrap_or(0),
            release: coarse(window.release - setup),
            length: coarse(window.length + setup),
            due: coarse(window.due),
        };
        let (mut jobs, free): (Vec<Job>, Vec<Job>) =
            windows.iter().map(job).partition(|job| job.length > 0);
        if free.iter().any(|job| line.changeovers.shortcut(products[job.product]) > 0) {
            return None;
        }
        jobs.sort_by_key(|job| (job.product, job.due));

        let change = |from: Option<u32>, to: u32| line.lead(from, to) - setup;
        let from = |&from: &u32| products.iter().map(move |&to| coarse(change(Some(from), to)));
        Some(Self {
            moments: jobs.iter().map(|job| job.due + 1).max().unwrap_or(0),
            jobs,
            free: free.iter().map(|job| job.order).collect(),
            ready: products
                .iter()
                .map(|&to| coarse(line.free_from as i64 + change(line.last_product, to)))
                .collect(),
            changeovers: products.iter().flat_map(from).collect(),
        })
    }

    /// The highest price at which what a sequence earns fits a label.
    pub fn most_price(&self) -> i64 {
        let shortest = self.jobs.iter().map(|job| job.length).min().unwrap_or(1);
        (i64::MAX >> JOB_BITS) / (self.moments / shortest + 3) as i64
    }

    /// The sequence that earns the most at each order's price, of those in which each has one of its `ends`.
    pub fn run(&self, prices: &[i64], ends: &[Range<u32>], scratch: &mut Scratch) -> Path {
        let is_allowed = |order: u32| !ends[order as usize].is_empty();
        let longest = self.jobs.iter().map(|job| job.length).max().unwrap_or(0);
        let (products, width) = (self.ready.len(), self.moments + longest);
        scratch.clear(self.jobs.len(), products * width);
        for (product, &ready) in
            self.ready.iter().enumerate().filter(|&(_, &ready)| ready < self.moments)
        {
            scratch.arrivals[product * width + ready] = 0;
        }

        let mut waiting: Vec<usize> =
            (0..self.jobs.len()).filter(|&job| is_allowed(self.jobs[job].order)).collect();
        waiting.sort_by_key(|&job| Reverse((self.jobs[job].release, job)));
        let mut batches = vec![Batch { active: Vec::new(), open: NONE, best: NONE }; products];
        for now in 0..self.moments {
            for (product, batch) in batches.iter_mut().enumerate() {
                let landing = scratch.landings[product * width + now];
                if landing > batch.best | JOB {
                    batch.best = landing;
                    self.change_over(product, landing, now, &mut scratch.arrivals);
                    scratch.work += products as u64;
                }
            }
            while let Some(at) = waiting.pop_if(|at| self.jobs[*at].release == now) {
                let job = &self.jobs[at];
                let stamp = prices[job.order as usize] << JOB_BITS | (at as Label + 1);
                let in_flight = job.product * width + now..job.product * width + now + longest;
                batches[job.product].release(
                    job,
                    stamp,
                    &ends[job.order as usize],
                    in_flight,
                    scratch,
                );
            }
            for (product, batch) in batches.iter_mut().enumerate() {
                batch.open = batch.open.max(scratch.arrivals[product * width + now]);
                batch.start_jobs(now, &mut scratch.table, &mut scratch.landings[product * width..]);
                while batch.active.first().is_some_and(|first| self.job(first.stamp).due == now) {
                    batch.open = batch.open.max(batch.active.remove(0).best);
                }
            }
        }

        scratch.work += (scratch.table.len() + 4 * products * width + 30 * self.jobs.len()) as u64;
        let best = batches.iter().map(|batch| batch.best).fold(0, Label::max);
        let mut path = self.timed(&self.trace(best, prices, scratch), ends);
        path.extend(
            self.free
                .iter()
                .filter(|&&order| is_allowed(order))
                .map(|&order| (order, ends[order as usize].start)),
        );
        path
    }

    fn job(&self, label: Label) -> &Job {
        &self.jobs[(label & JOB) as usize - 1]
    }

    fn change_over(&self, from: usize, label: Label, now: usize, arrivals: &mut [Label]) {
        let (products, width) = (self.ready.len(), arrivals.len() / self.ready.len());
        for (to, &time) in self.changeovers[from * products..][..products].iter().enumerate() {
            if to != from && time < self.moments - now {
                let arrival = &mut arrivals[to * width + now + time];
                *arrival = label.max(*arrival);
            }
        }
    }

    /// The jobs of the sequence that has this `label`, from the last back.
    fn trace(&self, mut label: Label, prices: &[i64], scratch: &Scratch) -> Vec<&Job> {
        let (mut jobs, mut latest) = (Vec::new(), self.moments);
        while label & JOB > 0 {
            let (job, row) = (self.job(label), scratch.rows[(label & JOB) as usize - 1]);
            let earned_before = (label >> JOB_BITS) - prices[job.order as usize];
            let before = |end: usize| scratch.table[row.wrapping_add(end)];
            let ends = job.release..=job.due.min(latest);
            let end = ends
                .rev()
                .find(|&end| before(end) >> JOB_BITS == earned_before)
                .expect("a label has a source");
            (label, latest) = (before(end), end - job.length);
            if label & JOB > 0 {
                latest -= self.changeover(self.job(label), job);
            }
            jobs.push(job);
        }
        jobs
    }

    fn changeover(&self, from: &Job, to: &Job) -> usize {
        self.changeovers[from.product * self.ready.len() + to.product]
    }

    /// The same from the first on, each as early as can be.
    fn timed<'j>(&self, jobs: &[&'j Job], ends: &[Range<u32>]) -> Path {
        let mut last: Option<(&Job, usize)> = None;
        let run = |&job: &&'j Job| {
            let Job { order, product, release, length, .. } = *job;
            let ready =
                last.map_or(self.ready[product], |(last, end)| end + self.changeover(last, job));
            let end = (ready.max(release) + length).max(ends[order as usize].start as usize);
            last = Some((job, end));
            (order, end as u32)
        };
        jobs.iter().rev().map(run).collect()
    }
}

impl Scratch {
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
        scratch: &mut Scratch,
    ) {
        let Scratch { table, rows, landings, .. } = scratch;
        let (first, moments) = (table.len(), job.due - job.release + 1);
        table.resize(first + job.length, NONE);
        table.push(self.best);
        table.extend(landings[in_flight].iter().take(moments).skip(1));
        table.resize(first + job.length + moments, NONE);

        let row = first.wrapping_sub(job.release);
        rows[(stamp & JOB) as usize - 1] = row;
        let count = ends.end.min(job.due as u32 + 1).saturating_sub(ends.start);
        let turn = self.active.partition_point(|other| other.stamp & JOB < stamp & JOB);
        self.active.insert(
            turn,
            Active { stamp, best: NONE, row, length: job.length, ends: (ends.start, count) },
        );
    }

    /// Starts each job after the best of those that are due before it.
    #[inline]
    fn start_jobs(&mut self, now: usize, table: &mut [Label], landings: &mut [Label]) {
        let mut before = self.open;
        for active in &mut self.active {
            let (end, at) = (now + active.length, active.row.wrapping_add(now));
            let may_end = (end as u32).wrapping_sub(active.ends.0) < active.ends.1;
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

/// The products on a line, in order. With no changeovers, they are all as one.
fn products(line: &Line, windows: &[Window]) -> Vec<u32> {
    let mut products: Vec<u32> = windows.iter().map(|window| window.product).collect();
    products.sort_unstable();
    products.dedup();
    products.truncate(if line.changeovers.longest == 0 { 1 } else { usize::MAX });
    products
}
