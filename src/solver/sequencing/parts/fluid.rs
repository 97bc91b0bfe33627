//! A bound that is true for parts of any size: the prices on time, where each order that may be divided is a fluid.
//!
//! That relaxation lets a group be accepted in any share, and spread over any lines. It only needs each order to fit
//! its windows. So an order that does not is cut into equal drops, which are a group.

use super::{Demand, Division};
use crate::solver::limits::Watch;
use crate::solver::sequencing::bound::price_time;
use crate::solver::sequencing::model::{Line, MAX_TIME, Problem, Task, Window, Worth};
use crate::solver::sequencing::parameters::parts::*;
use crate::solver::sequencing::parameters::ruin_recreate::LEAST_LINE_COST;

/// Time is up to so many times finer, so that rounding a length down costs little.
const FINENESS: i64 = 1024;
const MOST_DROPS: i64 = 64;

/// The bound, and what the search learns from it.
pub(super) struct Relaxed {
    /// For each level, and then for the second worth: the bound, and what a mean order has.
    pub bounds: Vec<i128>,
    pub means: Vec<f64>,
    /// The groups that would fit an empty plant, and that of each order.
    pub groups: Vec<Vec<u32>>,
    pub group_of: Vec<Option<usize>>,
    /// What each earns for its time, and the groups by that.
    pub densities: Vec<f64>,
    pub ranked: Vec<usize>,
    /// What each line's time costs, beside the mean.
    pub line_costs: Vec<f64>,
    pub mean_time: f64,
}

impl Relaxed {
    /// What a unit of a level's worth counts for in annealing.
    pub fn weight(&self, level: usize) -> f64 {
        LEVEL_WEIGHT.powi((self.means.len() - 2 - level) as i32) / self.means[level]
    }
}

/// An order on an empty plant.
struct Alone<'a> {
    /// The most of it that fits, and the windows that take a part.
    most: u64,
    windows: Vec<&'a Window>,
}

impl<'a> Alone<'a> {
    /// `None` if too little fits.
    fn new(division: &Division<'a>, order: u32) -> Option<Self> {
        let (demand, sizes) = (division.demands[order as usize], division.sizes);
        let (mut alone, mut sum) = (Self { most: 0, windows: Vec::new() }, 0u64);
        for window in division.problem.windows(order) {
            let line = &division.problem.lines[window.line as usize];
            let room = window.due - window.release.max((line.free_from + line.setup) as i64);
            // A kept part may be below the lot.
            let least =
                if demand.is_firm && demand.lot.is_some() { 1 } else { demand.least_part() };
            if room >= sizes.length(window, least.into()) {
                let fits = if room >= sizes.length(window, demand.most.into()) {
                    demand.most
                } else {
                    sizes.quantity(window, room)
                };
                (alone.most, sum) = (alone.most.max(fits), sum.saturating_add(fits));
                alone.windows.push(window);
            }
        }
        alone.most = if demand.lot.is_some() { sum.min(demand.most) } else { alone.most };
        (!alone.windows.is_empty() && alone.most >= demand.least).then_some(alone)
    }

    fn least_time(&self, division: &Division<'_>) -> i64 {
        self.windows
            .iter()
            .map(|window| division.sizes.length(window, self.most.into()))
            .min()
            .unwrap_or(0)
    }
}

/// The lines with no set-ups, and each order's drops.
struct Fluid {
    problem: Problem,
    fineness: i64,
    /// No sequence need end later.
    horizon: i64,
    /// For each drop: its order's level, its worth and whether it is firm.
    drops: Vec<(usize, Worth, bool)>,
    /// For each level and the second worth, what a plan may have beside the drops.
    unpoured: Vec<i128>,
}

impl Fluid {
    fn new(division: &Division<'_>) -> Self {
        let Division { problem, demands, sizes, .. } = division;
        let (mut ready, mut work) =
            (problem.lines.iter().map(|line| line.free_from as i64).max().unwrap_or(0), 1i64);
        for (order, demand) in (0..).zip(demands) {
            let time = |window: &Window| {
                sizes.length(window, demand.most.into())
                    + problem.lines[window.line as usize].setup as i64
            };
            ready =
                problem.windows(order).iter().map(|window| window.release).fold(ready, i64::max);
            work = work.saturating_add(problem.windows(order).iter().map(time).max().unwrap_or(0));
        }
        let horizon = ready.saturating_add(work).min(MAX_TIME);
        let fineness = (MAX_TIME / horizon).min(FINENESS);
        let line =
            |line: &Line| Line { free_from: line.free_from * fineness as u64, ..Line::default() };
        Self {
            problem: Problem::new(problem.lines.iter().map(line).collect()),
            fineness,
            horizon,
            drops: Vec::new(),
            unpoured: vec![0; division.levels + 1],
        }
    }

    /// Adds so much `quantity` of an order, which pays for one set-up if it `sets_up`.
    fn pour(
        &mut self,
        division: &Division<'_>,
        alone: &Alone<'_>,
        quantity: u64,
        sets_up: bool,
        drop: (usize, Worth, bool),
        group: u32,
    ) {
        let fine = |window: &&Window| {
            let setup = division.problem.lines[window.line as usize].setup as i64;
            let length =
                division.sizes.length(window, u128::from(quantity) * self.fineness as u128);
            let length = (length - 1).max(0) + if sets_up { setup * self.fineness } else { 0 };
            let [release, due] = [(window.release - setup).max(0), window.due.min(self.horizon)]
                .map(|time| time * self.fineness);
            Window { release, setup_release: 0, length, due, target: due, ..**window }
        };
        let windows: Vec<Window> = alone.windows.iter().map(fine).collect();
        let drops = windows
            .iter()
            .map(|window| window.length / (window.due - window.release).max(1) + 1)
            .max()
            .unwrap_or(1)
            .min(MOST_DROPS);
        for nth in 0..drops {
            let small = |window: &Window| Window {
                length: (window.length / drops).min(window.due - window.release),
                ..*window
            };
            self.problem.push(windows.iter().map(small));
            self.problem.groups.push((!drop.2).then_some(group));
            self.drops.push((drop.0, if nth == 0 { drop.1 } else { [0, 0] }, drop.2));
        }
    }

    /// The bound on the `which` worth of the levels that `count`, and the price of each line's time.
    fn bound(
        &self,
        which: usize,
        counts: impl Fn(usize) -> bool,
        watch: &mut Watch<'_>,
    ) -> (u64, Vec<f64>) {
        let firm: Vec<bool> = self.drops.iter().map(|drop| drop.2).collect();
        let worth = |drop: usize| {
            [if counts(self.drops[drop].0) { self.drops[drop].1[which] } else { 0 }, 0]
        };
        let prices = price_time(&Task::new(&self.problem, worth, &firm), 0, watch);
        (prices.bound, prices.rates)
    }
}

pub(super) fn relax(division: &Division<'_>, watch: &mut Watch<'_>) -> Relaxed {
    let (levels, orders) = (division.levels, division.problem.len());
    let (mut fluid, mut totals, mut counts) =
        (Fluid::new(division), vec![0; levels + 1], vec![0.0; levels + 1]);
    let (mut groups, mut group_of, mut times) = (Vec::new(), vec![None; orders], Vec::new());
    for members in division.groups() {
        let Some(alones) =
            members.iter().map(|&order| Alone::new(division, order)).collect::<Option<Vec<_>>>()
        else {
            // A firm order that takes no time may be on time where there is no room.
            for &order in members.iter().filter(|&&order| division.demands[order as usize].is_firm)
            {
                let (Demand { level, most, .. }, sizes) =
                    (division.demands[order as usize], division.sizes);
                let [first, second] = sizes.worth(order, most).map(i128::from);
                for sums in [&mut totals, &mut fluid.unpoured] {
                    (sums[level], sums[levels]) = (sums[level] + first, sums[levels] + second);
                }
            }
            continue;
        };
        for (&order, alone) in members.iter().zip(&alones) {
            let (level, worth) =
                (division.demands[order as usize].level, division.sizes.worth(order, alone.most));
            for (at, worth) in [level, levels].into_iter().zip(worth) {
                (totals[at], counts[at]) = (totals[at] + i128::from(worth), counts[at] + 1.0);
            }
            pour_order(&mut fluid, division, order, alone, members[0]);
            group_of[order as usize] = Some(groups.len());
        }
        times.push(alones.iter().map(|alone| alone.least_time(division) as f64).sum::<f64>() + 0.5);
        groups.push(members);
    }

    let mut bounds = totals.clone();
    let mut rates = vec![0.0; division.problem.lines.len()];
    for at in (0..=levels).filter(|&at| totals[at] > 0) {
        let (which, counts) =
            (usize::from(at == levels), |level: usize| level == at || at == levels);
        let (bound, own_rates) = fluid.bound(which, counts, watch);
        bounds[at] = totals[at].min(i128::from(bound) + fluid.unpoured[at]);
        rates = if which == 0 { own_rates } else { rates };
    }

    let mean_rate = rates.iter().sum::<f64>() / rates.len() as f64;
    let line_cost =
        |rate: &f64| if mean_rate > 0.0 { LEAST_LINE_COST + rate / mean_rate } else { 1.0 };
    let mut relaxed = Relaxed {
        bounds,
        means: totals
            .iter()
            .zip(&counts)
            .map(|(&total, &count)| (total as f64 / f64::max(count, 1.0)).max(1.0))
            .collect(),
        ranked: (0..groups.len()).collect(),
        groups,
        group_of,
        densities: Vec::new(),
        line_costs: rates.iter().map(line_cost).collect(),
        mean_time: (times.iter().sum::<f64>() / f64::max(counts[levels], 1.0)).max(1.0),
    };
    let worth = |&order: &u32| {
        let Demand { level, most, .. } = division.demands[order as usize];
        relaxed.weight(level) * division.sizes.worth(order, most)[0] as f64
    };
    let densities: Vec<f64> = relaxed
        .groups
        .iter()
        .zip(times)
        .map(|(orders, time)| orders.iter().map(worth).sum::<f64>() / time)
        .collect();
    relaxed.ranked.sort_by(|&first, &second| densities[second].total_cmp(&densities[first]));
    Relaxed { densities, ..relaxed }
}

/// The least of an order stays with its `group`. What may be left unmade flows by itself.
fn pour_order(
    fluid: &mut Fluid,
    division: &Division<'_>,
    order: u32,
    alone: &Alone<'_>,
    group: u32,
) {
    let Demand { least, is_firm, level, .. } = division.demands[order as usize];
    let worth = |quantity: u64| division.sizes.worth(order, quantity);
    fluid.pour(division, alone, least, true, (level, worth(least), is_firm), 2 * group);
    if alone.most > least {
        let more = [worth(alone.most)[0] - worth(least)[0], 0];
        fluid.pour(division, alone, alone.most - least, false, (level, more, false), 2 * order + 1);
        // Worth that is rounded down may lie up to one above the line between its ends.
        let is_rounded =
            u128::from(worth(1)[0]) * u128::from(alone.most) != u128::from(worth(alone.most)[0]);
        fluid.unpoured[level] += i128::from(is_rounded);
    }
}
