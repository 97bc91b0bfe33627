//! The most that one line can earn when each order has a price, by dynamic programming over time.
//!
//! Where times are too fine, all of them are rounded down to a coarser resolution. A sequence that was on
//! time still is.

mod jobs;
mod knapsack;
mod sweep;
mod time_indexed;

use std::collections::HashMap;
use std::ops::Range;

use crate::solver::sequencing::model::{Line, Window};
use crate::solver::sequencing::parameters::lagrangian::MOST_TIME_INDEXED;
use jobs::{Job, Jobs};
use knapsack::{CELLS_IN_ONE, Knapsack};
use sweep::{MOST_EARNED, Sweep};
use time_indexed::{MOST_JOBS, TimeIndexed};

/// The orders that a line runs, each with its end in ticks.
pub(super) type Path = Vec<(u32, u32)>;

#[derive(Clone)]
pub(super) struct Pricing {
    jobs: Jobs,
    /// The orders that take no time at this resolution, and so always earn their price.
    free: Vec<u32>,
    program: Program,
    /// Each order's place among the jobs.
    places: HashMap<u32, usize>,
}

/// Each does for all the lines that the one before does, and is slower.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Program {
    /// For a line with no release and no changeover.
    Knapsack,
    /// For one with no late costs, whose changeovers do not wait.
    Sweep,
    TimeIndexed,
}

impl Program {
    fn of(line: &Line, windows: &[Window], has_late_costs: bool) -> Self {
        let ready = (line.free_from + line.setup) as i64;
        if has_late_costs || windows.iter().any(|window| window.has_waiting_changeover(line)) {
            Self::TimeIndexed
        } else if line.changeovers.longest == 0
            && windows.iter().all(|window| window.release <= ready)
        {
            Self::Knapsack
        } else {
            Self::Sweep
        }
    }
}

/// Memory that is used again for each run.
#[derive(Clone, Default)]
pub(super) struct Scratch {
    sweep: Sweep,
    knapsack: Knapsack,
    time_indexed: TimeIndexed,
    /// The work of the runs since it was last taken.
    pub work: u64,
}

impl Pricing {
    /// The work of one run over a line's `windows`, at a resolution of 1.
    pub fn cells(line: &Line, windows: &[Window], has_late_costs: bool) -> f64 {
        let last = windows.iter().map(|window| window.due).max().unwrap_or(0) as f64;
        let open: f64 = windows
            .iter()
            .map(|window| (window.due - window.release) as f64 + line.setup as f64 + 1.0)
            .sum();
        if Program::of(line, windows, has_late_costs) == Program::Knapsack {
            return open / CELLS_IN_ONE as f64;
        }
        open + 3.0 * last * products(line, windows).len() as f64
    }

    /// `None` if an order that takes no time at this `resolution` may be needed as a detour, or it is too large.
    pub fn new(
        line: &Line,
        windows: &[Window],
        resolution: i64,
        has_late_costs: bool,
    ) -> Option<Self> {
        let products = products(line, windows);
        let setup = line.setup as i64;
        let coarse = |time: i64| (time.max(0) / resolution) as usize;
        let job = |window: &Window| Job {
            order: window.order,
            product: products.binary_search(&window.product).unwrap_or(0),
            release: coarse(window.release - setup),
            setup_release: coarse(window.setup_release),
            length: coarse(window.length + setup),
            due: coarse(window.due),
        };
        let (mut jobs, free): (Vec<Job>, Vec<Job>) =
            windows.iter().map(job).partition(|job| job.length > 0);
        let changeovers_wait = windows.iter().any(|window| window.has_waiting_changeover(line));
        let may_be_detour =
            |job: &Job| changeovers_wait || line.changeovers.shortcut(products[job.product]) > 0;
        if free.iter().any(may_be_detour) {
            return None;
        }
        jobs.sort_by_key(|job| (job.product, job.due));

        let change = |from: Option<u32>, to: u32| line.setup_time(from, to) - setup;
        let from = |&from: &u32| products.iter().map(move |&to| coarse(change(Some(from), to)));
        let ready = |&to: &u32| coarse(line.free_from as i64 + change(line.last_product, to));
        let jobs = Jobs {
            moments: jobs.iter().map(|job| job.due + 1).max().unwrap_or(0),
            list: jobs,
            ready: products.iter().map(ready).collect(),
            first_changeovers: products
                .iter()
                .map(|&to| coarse(change(line.last_product, to)))
                .collect(),
            changeovers: products.iter().flat_map(from).collect(),
            longest_changeover: coarse(line.changeovers.longest as i64),
            late_costs: Vec::new(),
        };
        let program = Program::of(line, windows, has_late_costs);
        if program == Program::TimeIndexed
            && (jobs.list.len() > MOST_JOBS || jobs.list.len() * jobs.moments > MOST_TIME_INDEXED)
        {
            return None;
        }
        let places = jobs.list.iter().zip(0..).map(|(job, at)| (job.order, at)).collect();
        Some(Self { jobs, free: free.iter().map(|job| job.order).collect(), program, places })
    }

    /// Lets each order pay the `cost` of the moment at which it ends, which never falls.
    pub fn charge(&mut self, cost: impl Fn(u32, usize) -> i64) {
        let costs = |job: &Job| {
            let backward = (job.release..=job.due).rev().map(|end| cost(job.order, end));
            let mut costs: Vec<i64> = backward.take_while(|&cost| cost > 0).collect();
            costs.reverse();
            costs
        };
        self.jobs.late_costs = self.jobs.list.iter().map(costs).collect();
    }

    /// What the orders of a `path` pay for being late.
    pub fn late_cost(&self, path: &Path) -> i64 {
        if self.jobs.late_costs.is_empty() {
            return 0;
        }
        let cost = |(order, end): &(u32, u32)| {
            Some(self.jobs.late_cost(*self.places.get(order)?, *end as usize))
        };
        path.iter().filter_map(cost).sum()
    }

    /// The highest price at which what a sequence earns can be counted.
    pub fn most_price(&self) -> i64 {
        let shortest = self.jobs.list.iter().map(|job| job.length).min().unwrap_or(1);
        MOST_EARNED / (self.jobs.moments / shortest + 3) as i64
    }

    /// The sequence that earns the most at each order's price, of those in which each has one of its `ends`.
    pub fn run(&self, prices: &[i64], ends: &[Range<u32>], scratch: &mut Scratch) -> Path {
        let (backward, work) = match self.program {
            Program::Knapsack => scratch.knapsack.solve(&self.jobs, prices, ends),
            Program::Sweep => scratch.sweep.solve(&self.jobs, prices, ends),
            Program::TimeIndexed => scratch.time_indexed.solve(&self.jobs, prices, ends),
        };
        scratch.work += work as u64;
        let mut path = self.timed(&backward, ends);
        let free = self.free.iter().filter(|&&order| !ends[order as usize].is_empty());
        path.extend(free.map(|&order| (order, ends[order as usize].start)));
        path
    }

    /// The jobs from the first on, each as early as can be.
    fn timed<'j>(&self, backward: &[&'j Job], ends: &[Range<u32>]) -> Path {
        let mut last: Option<(&Job, usize)> = None;
        let run = |&job: &&'j Job| {
            let Job { order, release, setup_release, length, .. } = *job;
            let ready = last.map_or(self.jobs.first_start(job), |(last, end)| {
                end.max(setup_release) + self.jobs.changeover(last, job)
            });
            let end = (ready.max(release) + length).max(ends[order as usize].start as usize);
            last = Some((job, end));
            (order, end as u32)
        };
        backward.iter().rev().map(run).collect()
    }
}

/// The products on a line, in order. With no changeovers, they are all as one.
fn products(line: &Line, windows: &[Window]) -> Vec<u32> {
    let mut products: Vec<u32> = windows.iter().map(|window| window.product).collect();
    products.sort_unstable();
    products.dedup();
    if line.changeovers.longest == 0 {
        products.truncate(1);
    }
    products
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_plain_line_earns_the_same_by_either_program() {
        let (mut rng, mut scratch) = (fastrand::Rng::with_seed(1), Scratch::default());
        for _ in 0..2000 {
            let line = Line { free_from: rng.u64(..5), setup: rng.u64(..3), ..Line::default() };
            let window = |order: u32| Window {
                order,
                ..Window::new(0, 0, rng.u128(1..12), 0, Some(rng.u128(12..70)))
            };
            let windows: Vec<Window> = (0..14).map(window).collect();
            let any_ends = |_| if rng.bool() { 0..u32::MAX } else { rng.u32(..40)..rng.u32(..80) };
            let ends: Vec<Range<u32>> = (0..14).map(any_ends).collect();
            let prices: Vec<i64> = (0..14).map(|_| rng.i64(0..30)).collect();

            let plain = Pricing::new(&line, &windows, 1, false).unwrap();
            assert_eq!(plain.program, Program::Knapsack);
            let earned = |pricing: Pricing| {
                let path = pricing.run(&prices, &ends, &mut scratch);
                assert!(path.iter().all(|&(order, end)| {
                    ends[order as usize].contains(&end)
                        && i64::from(end) <= windows[order as usize].due
                }));
                path.iter().map(|&(order, _)| prices[order as usize]).sum::<i64>()
            };
            let [swept, packed] =
                [Pricing { program: Program::Sweep, ..plain.clone() }, plain].map(earned);
            assert_eq!(packed, swept);
        }
    }
}
