//! A bound from a price on each order.
//!
//! Let each lot pay the lines for its orders. A plan's worth is then what the accepted lots have left,
//! plus what the lines earn. The first is at most what all the lots that would gain have left. The second
//! is at most what each line could earn by itself, which `timeline` finds. That holds for any prices, and
//! they are whole numbers throughout.
//!
//! The volume algorithm (Barahona and Anbil, 2000) looks for good ones: a price falls where the lines have
//! lately run its order more than once between them, and rises where they have not run it.

use super::timeline::{MOST_CELLS, MOST_MOMENTS, MOST_PRICE, Scratch, Timeline};
use crate::solver::sequencing::problem::Window;
use crate::solver::sequencing::task::Task;

/// A coarser grain is chosen to keep one run of all the lines near this much work, as long as a mean
/// order is still this many grains long. Rounding costs about half a grain for each order.
const USUAL_CELLS: f64 = 1e6;
const FEWEST_GRAINS: f64 = 100.0;
/// Steps that are shorter than this gain no more.
const LEAST_STRIDE: f64 = 0.001;
/// They shorten after so many that gain nothing.
const MOST_STALLED: u32 = 20;
/// The most that the latest sequences count for in the mean, once there are many.
const NEWEST_WEIGHT: f64 = 0.1;

pub(in crate::solver::sequencing) struct OrderPrices<'a> {
    task: &'a Task<'a>,
    /// Each, and how many of the lines are like it.
    timelines: Vec<(Timeline, i64)>,
    scratch: Scratch,
    /// The work of one step.
    pub cells: u64,
    /// Worth is counted in units of 2 to this power, which may be negative, and rounded up.
    shift: i32,
    /// The best prices so far, and their bound.
    prices: Vec<f64>,
    bound: i64,
    /// For each order, by how much the lines have lately run it more often than it is accepted.
    excess: Vec<f64>,
    stride: f64,
    stalled: u32,
    steps: u32,
}

impl<'a> OrderPrices<'a> {
    /// Starts from each order's `charge` for its line time. `None` if the lines are too long for it.
    pub fn new(task: &'a Task<'a>, charges: &[f64]) -> Option<Self> {
        let lines = &task.problem.lines;
        let mut windows: Vec<Vec<&Window>> = vec![Vec::new(); lines.len()];
        let open = || task.orders().iter().flat_map(|&order| task.open_windows(order));
        open().for_each(|window| windows[window.line as usize].push(window));

        let cells: f64 =
            lines.iter().zip(&windows).map(|(line, windows)| Timeline::cells(line, windows)).sum();
        let mean = open().map(|window| window.length as f64).sum::<f64>() / open().count() as f64;
        let grain = (cells / USUAL_CELLS).min(mean / FEWEST_GRAINS).max(1.0) as i64;
        let grain = grain.max(open().map(|window| window.due / MOST_MOMENTS + 1).max()?);
        if cells / grain as f64 > MOST_CELLS as f64
            || grain > 1 && mean / (grain as f64) < FEWEST_GRAINS / 4.0
        {
            return None;
        }
        let (mut timelines, mut cells) = (Vec::<(Timeline, i64)>::new(), 0.0);
        for (line, windows) in lines.iter().zip(&windows) {
            let timeline = Timeline::new(line, windows, grain)?;
            match timelines.iter_mut().find(|(known, _)| *known == timeline) {
                Some((_, count)) => *count += 1,
                None => {
                    timelines.push((timeline, 1));
                    cells += Timeline::cells(line, windows) / grain as f64;
                }
            }
        }

        let dearest = task.lots.iter().map(|lot| lot.worth[0]).max()?.max(1);
        let shift = dearest.ilog2() as i32 + 2 - MOST_PRICE.ilog2() as i32;
        let prices = charges.iter().map(|charge| charge * 2f64.powi(-shift)).collect();
        let (excess, scratch) = (vec![0.0; charges.len()], Scratch::default());
        Some(Self {
            task,
            timelines,
            scratch,
            cells: cells as u64 + 1000,
            shift,
            prices,
            bound: i64::MAX,
            excess,
            stride: 0.3,
            stalled: 0,
            steps: 0,
        })
    }

    pub fn bound(&self) -> u64 {
        let bound = i128::from(self.bound.max(0));
        (if self.shift < 0 { bound >> -self.shift } else { bound << self.shift })
            .try_into()
            .unwrap_or(u64::MAX)
    }

    pub fn is_spent(&self) -> bool {
        self.stride < LEAST_STRIDE
    }

    fn scaled(&self, worth: u64) -> i64 {
        (if self.shift < 0 { worth << -self.shift } else { worth.div_ceil(1 << self.shift) }) as i64
    }

    /// Tries other prices. A plan is known that has `achieved`.
    pub fn step(&mut self, achieved: u64) {
        let prices = self.next_prices(achieved);
        let (bound, excess) =
            self.evaluate(&prices.iter().map(|&price| price as i64).collect::<Vec<_>>());

        self.steps += 1;
        let weight =
            (1.0 / f64::from(self.steps)).max(NEWEST_WEIGHT * self.stride.sqrt().clamp(0.2, 1.0));
        let mut agreement = 0.0;
        for (mean, excess) in self.excess.iter_mut().zip(excess) {
            agreement += *mean * excess;
            *mean += weight * (excess - *mean);
        }
        if bound < self.bound {
            (self.prices, self.bound, self.stalled) = (prices, bound, 0);
            self.stride = (self.stride * if agreement > 0.0 { 1.1 } else { 1.0 }).min(2.0);
        } else if self.stalled >= MOST_STALLED {
            (self.stride, self.stalled) = (self.stride * 0.66, 0);
        } else {
            self.stalled += 1;
        }
    }

    fn next_prices(&self, achieved: u64) -> Vec<f64> {
        // No lot gains by paying more than it is worth, unless it is firm.
        let most = |order: usize| match self
            .task
            .lot_of(order as u32)
            .map(|lot| self.task.lots[lot as usize])
        {
            Some(lot) if lot.is_firm => MOST_PRICE as f64,
            lot => lot.map_or(0.0, |lot| self.scaled(lot.worth[0]) as f64),
        };
        let can_move = |&order: &usize| {
            if self.excess[order] > 0.0 {
                self.prices[order] > 0.0
            } else {
                self.prices[order] < most(order)
            }
        };
        let norm: f64 =
            (0..self.prices.len()).filter(can_move).map(|order| self.excess[order].powi(2)).sum();
        let gap = if self.steps == 0 { 0.0 } else { (self.bound - self.scaled(achieved)) as f64 };
        let length = self.stride * gap / norm.max(0.01);
        (0..self.prices.len())
            .map(|order| (self.prices[order] - length * self.excess[order]).clamp(0.0, most(order)))
            .collect()
    }

    /// The bound at these prices, and by how much the lines run each order more often than it is accepted.
    fn evaluate(&mut self, prices: &[i64]) -> (i64, Vec<f64>) {
        let (mut bound, mut excess) = (0, vec![0.0; prices.len()]);
        for (timeline, count) in &self.timelines {
            let (earned, orders) = timeline.run(prices, &mut self.scratch);
            bound += count * earned;
            orders.into_iter().for_each(|order| excess[order as usize] += *count as f64);
        }
        for (at, lot) in (0..).zip(&self.task.lots) {
            let orders = self.task.members(at);
            let left = self.scaled(lot.worth[0])
                - orders.iter().map(|&order| prices[order as usize]).sum::<i64>();
            if left >= 0 || lot.is_firm {
                bound += left;
                orders.iter().for_each(|&order| excess[order as usize] -= 1.0);
            }
        }
        (bound, excess)
    }
}
