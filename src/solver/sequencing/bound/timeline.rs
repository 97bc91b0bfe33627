//! The most that one line can earn when each order has a price, by dynamic programming over time.
//!
//! The program may run an order more than once, so no real sequence earns more. What keeps that rare
//! is that it only runs a product's orders by due date. That loses no sequence: if an order follows one
//! of the same product that is due later, and was released by the time that one started, the two can
//! swap. So an order comes out of turn only after a changeover, or just after its release.
//!
//! Where times are too fine, all of them are rounded down to a coarser grain. A sequence that was on
//! time still is.

use crate::solver::sequencing::line::Line;
use crate::solver::sequencing::problem::Window;

/// The most moments in a timeline, and the highest price. Their product fits a label.
pub(super) const MOST_MOMENTS: i64 = 1 << 17;
pub(super) const MOST_PRICE: i64 = 1 << 20;
/// A label is what a sequence earns, above this many bits that number its last step.
const STEP_BITS: u32 = 25;
pub(super) const MOST_CELLS: usize = 1 << (STEP_BITS - 1);
const STEP: i64 = (1 << STEP_BITS) - 1;
const NONE: i64 = i64::MIN;

#[derive(PartialEq)]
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
#[derive(Clone, Copy, PartialEq)]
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
    job: u32,
    /// Where its labels of the last `length` moments are, and the oldest of them.
    ring: u32,
    length: u32,
    slot: u32,
    price: i64,
    /// The best label that ends with it so far.
    best: i64,
}

/// Memory that is used again for each run.
#[derive(Default)]
pub(super) struct Scratch {
    /// Each step's job, and the step before it.
    steps: Vec<(u32, u32)>,
    /// For each moment and product, the best label that becomes ready for it then.
    arrivals: Vec<i64>,
    rings: Vec<i64>,
}

/// One product, at one moment.
#[derive(Clone)]
struct Batch {
    /// By due date.
    active: Vec<Active>,
    /// The length and the number of each of those, in order.
    by_length: Vec<(usize, u32)>,
    /// The best label that any of its jobs may follow.
    open: i64,
    /// The best label that ends with one of its jobs.
    best: i64,
    /// Until this moment, some job has just been released.
    fresh_until: usize,
}

impl Timeline {
    /// The work of one run over a line's `windows`, at a grain of 1.
    pub fn cells(line: &Line, windows: &[&Window]) -> f64 {
        let last = windows.iter().map(|window| window.due).max().unwrap_or(0) as f64;
        let open: f64 = windows
            .iter()
            .map(|window| (window.due - window.release) as f64 + line.setup as f64 + 1.0)
            .sum();
        open + 3.0 * last * products(line, windows).len() as f64
    }

    /// `None` if an order that takes no time at this `grain` may be needed as a detour.
    pub fn new(line: &Line, windows: &[&Window], grain: i64) -> Option<Self> {
        let (products, setup) = (products(line, windows), line.setup as i64);
        let coarse = |time: i64| (time.max(0) / grain) as usize;
        let job = |window: &&Window| Job {
            order: window.order,
            product: products.binary_search(&window.product).unwrap_or(0),
            release: coarse(window.release - setup),
            length: coarse(window.length + setup),
            due: coarse(window.due),
        };
        let (mut jobs, free): (Vec<Job>, Vec<Job>) =
            windows.iter().map(job).partition(|job| job.length > 0);
        if !free.is_empty() && line.changeovers.has_detours {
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

    /// What the best sequence earns at each order's price, and its orders.
    pub fn run(&self, prices: &[i64], scratch: &mut Scratch) -> (i64, Vec<u32>) {
        let products = self.ready.len();
        let Scratch { steps, arrivals, rings } = scratch;
        steps.clear();
        steps.push((0, 0));
        rings.clear();
        arrivals.clear();
        arrivals.resize(self.moments * products, NONE);
        for (product, &ready) in
            self.ready.iter().enumerate().filter(|&(_, &ready)| ready < self.moments)
        {
            arrivals[ready * products + product] = 0;
        }

        let mut waiting: Vec<u32> = (0..self.jobs.len() as u32).collect();
        waiting.sort_by_key(|&job| std::cmp::Reverse(self.jobs[job as usize].release));
        let mut batches = vec![
            Batch {
                active: Vec::new(),
                by_length: Vec::new(),
                open: NONE,
                best: NONE,
                fresh_until: 0
            };
            products
        ];
        let (mut bests, mut ended) = (vec![NONE; self.jobs.len()], Vec::new());

        for now in 0..self.moments {
            while let Some(job) = waiting.pop_if(|job| self.jobs[*job as usize].release == now) {
                let Job { order, product, length, .. } = self.jobs[job as usize];
                let (batch, price) = (&mut batches[product], prices[order as usize] << STEP_BITS);
                let active = Active {
                    job,
                    ring: rings.len() as u32,
                    length: length as u32,
                    slot: 0,
                    price,
                    best: NONE,
                };
                batch.active.insert(batch.active.partition_point(|other| other.job < job), active);
                rings.resize(rings.len() + length, NONE);
                batch.by_length.insert(
                    batch.by_length.partition_point(|&other| other < (length, job)),
                    (length, job),
                );
                batch.fresh_until =
                    if now > 0 { now + batch.by_length[batch.by_length.len() - 1].0 } else { 0 };
            }
            for (product, batch) in batches.iter_mut().enumerate() {
                if batch.end_jobs(rings, &mut bests, steps) {
                    self.change_over(product, batch.best, now, arrivals);
                }
            }
            for (batch, &arrival) in batches.iter_mut().zip(&arrivals[now * products..]) {
                batch.open = batch.open.max(arrival);
                if now < batch.fresh_until && batch.active.len() > 1 {
                    batch.start_jobs_out_of_turn(&self.jobs, now, rings, &bests, &mut ended);
                } else {
                    batch.start_jobs(rings, |_| NONE);
                }
                while batch
                    .active
                    .first()
                    .is_some_and(|first| self.jobs[first.job as usize].due == now)
                {
                    let due = batch.active.remove(0);
                    batch.open = batch.open.max(due.best);
                    batch.by_length.retain(|&(_, job)| job != due.job);
                }
            }
        }

        let best = batches.iter().map(|batch| batch.best).fold(0, i64::max);
        let (mut orders, mut step) = (self.free.clone(), (best & STEP) as u32);
        while step > 0 {
            let (job, before) = steps[step as usize];
            orders.push(self.jobs[job as usize].order);
            step = before;
        }
        (orders.iter().map(|&order| prices[order as usize]).sum(), orders)
    }

    fn change_over(&self, from: usize, label: i64, now: usize, arrivals: &mut [i64]) {
        let products = self.ready.len();
        for (to, &time) in self.changeovers[from * products..][..products].iter().enumerate() {
            if to != from && time < self.moments - now {
                let arrival = &mut arrivals[(now + time) * products + to];
                *arrival = label.max(*arrival);
            }
        }
    }
}

impl Batch {
    /// Ends each job that started its length ago. Says whether the batch's best label has improved.
    fn end_jobs(&mut self, rings: &[i64], bests: &mut [i64], steps: &mut Vec<(u32, u32)>) -> bool {
        let before = self.best;
        for active in &mut self.active {
            let started = rings[(active.ring + active.slot) as usize];
            let earned = (started & !STEP) + active.price;
            if earned > active.best && started != NONE {
                active.best = earned | steps.len() as i64;
                bests[active.job as usize] = active.best;
                steps.push((active.job, (started & STEP) as u32));
                self.best = self.best.max(active.best);
            }
        }
        self.best >> STEP_BITS > before >> STEP_BITS
    }

    /// Starts each job after the best of those that are due before it, or of what is `also` allowed.
    #[inline]
    fn start_jobs(&mut self, rings: &mut [i64], also: impl Fn(u32) -> i64) {
        let mut before = self.open;
        for active in &mut self.active {
            rings[(active.ring + active.slot) as usize] = before.max(also(active.job));
            active.slot = if active.slot + 1 == active.length { 0 } else { active.slot + 1 };
            before = before.max(active.best);
        }
    }

    /// The same, where a job may also follow any that had started before its release.
    fn start_jobs_out_of_turn(
        &mut self,
        jobs: &[Job],
        now: usize,
        rings: &mut [i64],
        bests: &[i64],
        ended: &mut Vec<(usize, i64)>,
    ) {
        // For each length, the best label that ends with a job that is at least as long.
        ended.clear();
        ended.extend(self.by_length.iter().map(|&(length, job)| (length, bests[job as usize])));
        for at in (1..ended.len()).rev() {
            ended[at - 1].1 = ended[at - 1].1.max(ended[at].1);
        }
        let longest = ended.last().map_or(0, |&(length, _)| length);
        let also = |job: u32| match jobs[job as usize].release {
            release if release == 0 || now - release >= longest => NONE,
            release => ended[ended.partition_point(|&(length, _)| length <= now - release)].1,
        };
        self.start_jobs(rings, also);
    }
}

/// The products on a line, in order. With no changeovers, they are all as one.
fn products(line: &Line, windows: &[&Window]) -> Vec<u32> {
    let mut products: Vec<u32> = windows.iter().map(|window| window.product).collect();
    products.sort_unstable();
    products.dedup();
    products.truncate(if line.changeovers.longest == 0 { 1 } else { usize::MAX });
    products
}
