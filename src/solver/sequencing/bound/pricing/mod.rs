//! The most that one line can earn when each order has a price, by dynamic programming over time.
//!
//! Where times are too fine, all of them are rounded down to a coarser resolution. A sequence that was on
//! time still is.

mod jobs;
mod knapsack;
mod sweep;

use std::ops::Range;

use crate::solver::sequencing::model::{Line, Window};
use jobs::{Job, Jobs};
use knapsack::{CELLS_IN_ONE, Knapsack};
use sweep::{MOST_EARNED, Sweep};

/// The orders that a line runs, each with its end in ticks.
pub(super) type Path = Vec<(u32, u32)>;

#[derive(Clone)]
pub(super) struct Pricing {
    jobs: Jobs,
    /// The orders that take no time at this resolution, and so always earn their price.
    free: Vec<u32>,
    /// With no release and no changeover, the `knapsack` does for the `sweep`.
    is_plain: bool,
}

/// Memory that is used again for each run.
#[derive(Clone, Default)]
pub(super) struct Scratch {
    sweep: Sweep,
    knapsack: Knapsack,
    /// The work of the runs since it was last taken.
    pub work: u64,
}

impl Pricing {
    /// The work of one run over a line's `windows`, at a resolution of 1.
    pub fn cells(line: &Line, windows: &[Window]) -> f64 {
        let last = windows.iter().map(|window| window.due).max().unwrap_or(0) as f64;
        let open: f64 = windows
            .iter()
            .map(|window| (window.due - window.release) as f64 + line.setup as f64 + 1.0)
            .sum();
        if is_plain(line, windows) {
            return open / CELLS_IN_ONE as f64;
        }
        open + 3.0 * last * products(line, windows).len() as f64
    }

    /// `None` if an order that takes no time at this `resolution` may be needed as a detour.
    pub fn new(line: &Line, windows: &[Window], resolution: i64) -> Option<Self> {
        let (products, setup) = (products(line, windows), line.setup as i64);
        let coarse = |time: i64| (time.max(0) / resolution) as usize;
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

        let change = |from: Option<u32>, to: u32| line.setup_time(from, to) - setup;
        let from = |&from: &u32| products.iter().map(move |&to| coarse(change(Some(from), to)));
        let ready = |&to: &u32| coarse(line.free_from as i64 + change(line.last_product, to));
        let jobs = Jobs {
            moments: jobs.iter().map(|job| job.due + 1).max().unwrap_or(0),
            list: jobs,
            ready: products.iter().map(ready).collect(),
            changeovers: products.iter().flat_map(from).collect(),
        };
        let free = free.iter().map(|job| job.order).collect();
        Some(Self { jobs, free, is_plain: is_plain(line, windows) })
    }

    /// The highest price at which what a sequence earns can be counted.
    pub fn most_price(&self) -> i64 {
        let shortest = self.jobs.list.iter().map(|job| job.length).min().unwrap_or(1);
        MOST_EARNED / (self.jobs.moments / shortest + 3) as i64
    }

    /// The sequence that earns the most at each order's price, of those in which each has one of its `ends`.
    pub fn run(&self, prices: &[i64], ends: &[Range<u32>], scratch: &mut Scratch) -> Path {
        let (backward, work) = if self.is_plain {
            scratch.knapsack.solve(&self.jobs, prices, ends)
        } else {
            scratch.sweep.solve(&self.jobs, prices, ends)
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
            let Job { order, product, release, length, .. } = *job;
            let ready = last.map_or(self.jobs.ready[product], |(last, end)| {
                end + self.jobs.changeover(last, job)
            });
            let end = (ready.max(release) + length).max(ends[order as usize].start as usize);
            last = Some((job, end));
            (order, end as u32)
        };
        backward.iter().rev().map(run).collect()
    }
}

fn is_plain(line: &Line, windows: &[Window]) -> bool {
    let ready = (line.free_from + line.setup) as i64;
    line.changeovers.longest == 0 && windows.iter().all(|window| window.release <= ready)
}

/// The products on a line, in order. With no changeovers, they are all as one.
fn products(line: &Line, windows: &[Window]) -> Vec<u32> {
    let mut products: Vec<u32> = windows.iter().map(|window| window.product).collect();
    products.sort_unstable();
    products.dedup();
    products.truncate(if line.changeovers.longest == 0 { 1 } else { usize::MAX });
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

            let plain = Pricing::new(&line, &windows, 1).unwrap();
            assert!(plain.is_plain);
            let earned = |pricing: Pricing| {
                let path = pricing.run(&prices, &ends, &mut scratch);
                assert!(path.iter().all(|&(order, end)| {
                    ends[order as usize].contains(&end)
                        && i64::from(end) <= windows[order as usize].due
                }));
                path.iter().map(|&(order, _)| prices[order as usize]).sum::<i64>()
            };
            let [swept, packed] = [Pricing { is_plain: false, ..plain.clone() }, plain].map(earned);
            assert_eq!(packed, swept);
        }
    }
}
