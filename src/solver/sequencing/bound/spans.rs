//! A bound, from prices on line time.
//!
//! Take any span of a line's time. The accepted orders that must lie within it take no longer than it
//! lasts. Put a price of 0 or more on each span, and charge an order for its time at the prices of all
//! the spans around its window. No plan then pays more than the spans' whole time costs. So no plan is
//! worth more than that cost, plus what each lot gains on its cheapest lines.
//!
//! This holds for any prices. Floating point only looks for good ones, by subgradient steps (Held, Wolfe
//! and Crowder, 1974), and the bound is then worked out in integers.

use std::ops::{Add, Range};

use crate::solver::limits::Watch;
use crate::solver::sequencing::line::Line;
use crate::solver::sequencing::problem::Window;
use crate::solver::sequencing::task::Task;

/// A line's spans start at up to this many times, and end at up to this many.
const STARTS: usize = 32;
const ENDS: usize = 128;
const STEPS: usize = 120_000_000;
const ROUNDS: Range<usize> = 40..600;
/// The binary places of a price.
const PLACES: i32 = 56;

/// The most that a plan can have of the first or second worth, and what each order is charged for its
/// time. A plan is known that has `achieved`.
pub(in crate::solver::sequencing) fn by_spans(
    task: &Task<'_>,
    which: usize,
    achieved: u64,
    watch: &mut Watch<'_>,
) -> (u64, Vec<f64>) {
    let relaxation = Relaxation::new(task, which);
    let steps = relaxation.uses.len() + 4 * relaxation.lengths.len() + 1;
    let rounds = (STEPS / steps).clamp(ROUNDS.start, ROUNDS.end);

    let mut prices = vec![0.0; relaxation.lengths.len()];
    let (mut best, mut best_prices) = (f64::MAX, prices.clone());
    let (mut direction, mut stride, mut stalled) = (prices.clone(), 1.0, 0);
    for _ in 0..rounds {
        let (bound, loads) = relaxation.estimate(&prices);
        if bound < best {
            (best, stalled) = (bound, 0);
            best_prices.clone_from(&prices);
        } else if stalled >= rounds / 40 {
            (stride, stalled) = (stride * 0.7, 0);
        } else {
            stalled += 1;
        }
        if best < achieved as f64 + 0.9 || watch.spend(steps).is_err() {
            break;
        }

        // Each span's price moves with its overload, as a share of its length.
        let mut norm = 0.0;
        for (span, &length) in
            relaxation.lengths.iter().enumerate().filter(|&(_, &length)| length > 0)
        {
            let overload = (loads[span] / length as f64 - 1.0).min(4.0);
            direction[span] = 0.6 * direction[span] + 0.4 * overload;
            if prices[span] > 0.0 || direction[span] > 0.0 {
                norm += direction[span] * direction[span];
            }
        }
        let step = stride * (bound.min(1.1 * best) - achieved as f64) / norm.max(1e-9);
        for ((price, &length), direction) in
            prices.iter_mut().zip(&relaxation.lengths).zip(&direction)
        {
            *price = (*price + step * direction / length.max(1) as f64).max(0.0);
        }
    }
    let bound = relaxation.verify(&best_prices).unwrap_or(u64::MAX).min(task.total()[which]);
    (bound, relaxation.charges(best_prices))
}

struct Relaxation<'a> {
    task: &'a Task<'a>,
    which: usize,
    /// For each line, its first span and how many ends its spans have. They are numbered by start and
    /// then by end.
    grids: Vec<(Range<usize>, usize)>,
    /// Each span's length.
    lengths: Vec<i64>,
    /// For each open window of each order in turn: the smallest span around it, and the time it takes.
    uses: Vec<(u32, i64)>,
    /// Where each order's uses end.
    ends: Vec<u32>,
}

impl<'a> Relaxation<'a> {
    fn new(task: &'a Task<'a>, which: usize) -> Self {
        let (lines, leads) = (&task.problem.lines, LeastLeads::new(task));
        let windows = || task.orders().iter().flat_map(|&order| task.open_windows(order));
        let start = |window: &Window| {
            (window.release - leads.of(window)).max(lines[window.line as usize].free_from as i64)
        };

        let mut times = vec![[Vec::new(), Vec::new()]; lines.len()];
        for window in windows() {
            times[window.line as usize][0].push(-start(window));
            times[window.line as usize][1].push(window.due);
        }
        let (mut grids, mut lengths) = (Vec::new(), Vec::new());
        for [starts, ends] in &mut times {
            thin_out(starts, STARTS);
            thin_out(ends, ENDS);
            // The starts are negated, so a later span in either direction holds the earlier ones.
            let first = lengths.len();
            lengths.extend(
                starts.iter().flat_map(|start| ends.iter().map(move |end| (end + start).max(0))),
            );
            grids.push((first..lengths.len(), ends.len().max(1)));
        }

        let (mut uses, mut ends) = (Vec::new(), Vec::new());
        for &order in task.orders() {
            for window in task.open_windows(order) {
                let ([starts, dues], (spans, width)) =
                    (&times[window.line as usize], &grids[window.line as usize]);
                let row = starts.partition_point(|&time| time < -start(window));
                let column = dues.partition_point(|&time| time < window.due);
                uses.push((
                    (spans.start + row * width + column) as u32,
                    window.length + leads.of(window),
                ));
            }
            ends.push(uses.len() as u32);
        }
        Self { task, which, grids, lengths, uses, ends }
    }

    /// Each lot's worth, whether it is firm, and the uses of each of its orders.
    fn lots(
        &self,
    ) -> impl Iterator<Item = (u64, bool, impl Iterator<Item = &[(u32, i64)]> + Clone)> {
        let mut first = 0;
        self.task.lots.iter().map(move |lot| {
            let orders = first..first + lot.size as usize;
            first = orders.end;
            let start =
                |at: usize| at.checked_sub(1).map_or(0, |before| self.ends[before] as usize);
            (
                lot.worth[self.which],
                lot.is_firm,
                orders.map(move |at| &self.uses[start(at)..self.ends[at] as usize]),
            )
        })
    }

    /// For each span, the sum of the `figures` of those within it, or else of those around it.
    fn summed<T: Copy + Add<Output = T>>(&self, mut figures: Vec<T>, is_within: bool) -> Vec<T> {
        for (spans, width) in &self.grids {
            let grid = &mut figures[spans.clone()];
            if !is_within {
                grid.reverse();
            }
            for row in grid.chunks_mut(*width) {
                (1..row.len()).for_each(|at| row[at] = row[at] + row[at - 1]);
            }
            (*width..grid.len()).for_each(|at| grid[at] = grid[at] + grid[at - width]);
            if !is_within {
                grid.reverse();
            }
        }
        figures
    }

    /// About the bound at these prices, and each span's load from the lots that gain.
    fn estimate(&self, prices: &[f64]) -> (f64, Vec<f64>) {
        let around = self.summed(prices.to_vec(), false);
        let cost = |&(span, time): &(u32, i64)| around[span as usize] * time as f64;
        let least = |uses: &[(u32, i64)]| uses.iter().map(cost).fold(f64::MAX, f64::min);

        let mut bound: f64 =
            prices.iter().zip(&self.lengths).map(|(price, &length)| price * length as f64).sum();
        let mut loads = vec![0.0; prices.len()];
        for (worth, is_firm, orders) in self.lots() {
            let gain = worth as f64 - orders.clone().map(least).sum::<f64>();
            if gain <= 0.0 && !is_firm {
                continue;
            }
            bound += gain;
            for uses in orders {
                // Lines that are as cheap share the order, so that equal lines keep equal prices.
                let least = least(uses);
                let cheapest = uses.iter().filter(|&way| cost(way) <= least);
                let share = 1.0 / cheapest.clone().count() as f64;
                cheapest.for_each(|&(span, time)| loads[span as usize] += share * time as f64);
            }
        }
        (bound, self.summed(loads, true))
    }

    /// What each order pays on its cheapest line. No lot pays more than it is worth, unless it is firm.
    fn charges(&self, prices: Vec<f64>) -> Vec<f64> {
        let (around, mut charges) =
            (self.summed(prices, false), vec![0.0; self.task.problem.len()]);
        let least = |uses: &[(u32, i64)]| {
            uses.iter()
                .map(|&(span, time)| around[span as usize] * time as f64)
                .fold(f64::MAX, f64::min)
        };
        for (lot, (worth, is_firm, orders)) in (0..).zip(self.lots()) {
            let whole: f64 = orders.clone().map(least).sum();
            let share = if is_firm || whole <= worth as f64 { 1.0 } else { worth as f64 / whole };
            for (&order, uses) in self.task.members(lot).iter().zip(orders) {
                charges[order as usize] = share * least(uses);
            }
        }
        charges
    }

    /// The bound at about these prices, unless it overflows.
    fn verify(&self, prices: &[f64]) -> Option<u64> {
        let whole = |price: &f64| (price * 2f64.powi(PLACES)).min(2f64.powi(110)) as i128;
        let prices: Vec<i128> = prices.iter().map(whole).collect();
        let mut bound = 0i128;
        for (price, &length) in prices.iter().zip(&self.lengths) {
            bound = bound.checked_add(price.checked_mul(length.into())?)?;
        }

        // A cost that saturates is too low, which only weakens the bound.
        let around = self.summed(prices, false);
        let cost = |&(span, time): &(u32, i64)| around[span as usize].saturating_mul(time.into());
        for (worth, is_firm, orders) in self.lots() {
            let cost =
                orders.filter_map(|uses| uses.iter().map(cost).min()).fold(0, i128::saturating_add);
            let gain = (i128::from(worth) << PLACES) - cost;
            bound = bound.checked_add(if is_firm { gain } else { gain.max(0) })?;
        }
        u64::try_from(bound >> PLACES).ok()
    }
}

/// Keeps at most so many of the `times`, in order, evenly spread and with the last among them.
fn thin_out(times: &mut Vec<i64>, most: usize) {
    times.sort_unstable();
    times.dedup();
    *times = times.iter().rev().step_by(times.len().div_ceil(most).max(1)).rev().copied().collect();
}

/// The least set-up and changeover before an order, whatever comes before it.
struct LeastLeads<'a> {
    task: &'a Task<'a>,
    /// The products that one order alone has, in order, and their least changeover on each line.
    lone: Vec<(u32, Vec<i64>)>,
}

impl<'a> LeastLeads<'a> {
    fn new(task: &'a Task<'a>) -> Self {
        let mut products: Vec<u32> =
            task.orders().iter().map(|&order| task.problem.windows(order)[0].product).collect();
        products.sort_unstable();
        let runs: Vec<&[u32]> = products.chunk_by(u32::eq).collect();
        let is_affordable = runs.len().pow(2).saturating_mul(task.problem.lines.len()) < STEPS / 4;
        let least = |to: u32| {
            let others = || runs.iter().map(|run| Some(run[0])).filter(|&from| from != Some(to));
            let on_line = |line: &Line| {
                others().chain([line.last_product]).map(|from| line.lead(from, to)).min()
            };
            (to, task.problem.lines.iter().filter_map(on_line).collect())
        };
        let lone =
            runs.iter().filter(|run| is_affordable && run.len() == 1).map(|run| least(run[0]));
        Self { task, lone: lone.collect() }
    }

    fn of(&self, window: &Window) -> i64 {
        match self.lone.binary_search_by_key(&window.product, |&(product, _)| product) {
            Ok(at) => self.lone[at].1[window.line as usize],
            Err(_) => self.task.problem.lines[window.line as usize].setup as i64,
        }
    }
}
