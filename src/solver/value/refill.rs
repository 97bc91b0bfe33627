//! Fills the line to the last unit before each drop in price, one stretch after the other.
//!
//! With list prices, many orders earn the same for their time, and the best plan is one in which they add
//! up exactly at several due dates. A window would have to hit all of those at once. Here each stretch has
//! its turn, and the next makes up for it. A *core* of its cheapest flips is solved exactly, by meeting in
//! the middle (Horowitz and Sahni, 1974). This only ever supplies plans.

use std::ops::Range;

use super::items::Items;
use super::prices::Prices;
use super::states::{Choice, States, best_pair};
use super::{Solver, Watch};
use crate::solver::random::Random;

/// With more stretches than this, hardly any has orders that earn the same.
const MOST_STRETCHES: usize = 64;
/// A stretch is done after so many cores, or so many in a row that gain nothing.
const MOST_CORES: usize = 40;
const MOST_IN_VAIN: usize = 3;
/// The most orders in each half of a core.
const LARGEST_HALF: usize = 16;

impl Solver<'_> {
    /// Refills the best plan and the relaxation's, with a few times `width` states in each half of a core.
    pub(super) fn refill(&mut self, width: usize, watch: &mut Watch<'_>) {
        let Self { items, prices, .. } = *self;
        let ends: Vec<usize> =
            (1..=items.jobs.len()).filter(|&end| prices.drop_after(end - 1) > 0).collect();
        if !(1..=MOST_STRETCHES).contains(&ends.len()) {
            return;
        }
        let half = (width.ilog2() as usize + 3).min(LARGEST_HALF);
        let starts: Vec<usize> = std::iter::once(0).chain(ends.iter().copied()).collect();
        let all = items.jobs.len();
        let last_two = starts[starts.len().saturating_sub(3)];
        let one_by_one = starts.iter().zip(&ends).map(|(&start, &end)| start..end);
        let mut refill = |plan: Vec<bool>, mut stretches: Vec<Range<usize>>, solver: &mut Self| {
            stretches.dedup();
            let mut refill = Refill { items, prices, plan, half, random: solver.random.fork() };
            if !solver.is_over(watch)
                && stretches.into_iter().all(|stretch| refill.settle(stretch, watch).is_some())
            {
                solver.best.offer(items, items.filled(refill.plan));
            }
        };
        // A stretch may not be able to use the time that the last one leaves, so some are taken together too.
        refill(self.rounded.to_vec(), one_by_one.chain([last_two..all, 0..all]).collect(), self);
        refill(self.best.accepted.clone(), vec![last_two..all, 0..all], self);
    }
}

struct Refill<'a> {
    items: &'a Items,
    prices: &'a Prices,
    /// It is on time up to the stretch.
    plan: Vec<bool>,
    half: usize,
    random: Random,
}

impl Refill<'_> {
    /// `None` if the stretch cannot be made to be on time, or the search must stop.
    fn settle(&mut self, stretch: Range<usize>, watch: &mut Watch<'_>) -> Option<()> {
        let load = self.accepted(0..stretch.start).map(|item| self.items.jobs[item].quantity).sum();
        let (mut best, mut in_vain) = (None, 0);
        for _ in 0..MOST_CORES {
            let core = self.core(stretch.clone());
            watch.spend(stretch.len() + (4 << self.half.min(core.len() / 2))).ok()?;
            self.solve(&core, stretch.clone(), load)?;

            let earnings =
                self.accepted(stretch.clone()).map(|item| self.earnings(item, stretch.end));
            let earned = Some(earnings.sum::<i128>());
            in_vain = if earned > best { 0 } else { in_vain + 1 };
            best = best.max(earned);
            if in_vain == MOST_IN_VAIN || core.len() == stretch.len() {
                break;
            }
        }
        Some(())
    }

    fn accepted(&self, stretch: Range<usize>) -> impl Iterator<Item = usize> {
        stretch.filter(|&item| self.plan[item])
    }

    /// An item's value, less what its time would earn after the stretch's `end`.
    fn earnings(&self, item: usize, end: usize) -> i128 {
        self.prices.gain(end, self.items.jobs[item], self.items.values[item])
    }

    /// Accepted and rejected items that lose little by a flip. Small ones make for finer sums.
    fn core(&mut self, stretch: Range<usize>) -> Vec<usize> {
        let Self { items, prices, .. } = *self;
        let mean = items.jobs[stretch.clone()].iter().map(|job| job.quantity as f64).sum::<f64>()
            / stretch.len() as f64;
        let mut rejected: Vec<(f64, usize)> = Vec::new();
        let mut accepted: Vec<(f64, usize)> = Vec::new();
        for item in stretch {
            let gain = prices.gain(item, items.jobs[item], items.values[item]) as f64
                / prices.worth(1) as f64;
            let loss = if self.plan[item] { gain } else { -gain };
            let size = items.jobs[item].quantity as f64 / mean;
            let rank = (loss + size) * self.random.fraction().powi(2);
            let side = if self.plan[item] { &mut accepted } else { &mut rejected };
            side.push((rank, item));
        }

        let mut core = Vec::new();
        // Each side gives half of the core, and makes up for what the other lacks.
        let wanted =
            [accepted.len(), rejected.len()].map(|others| 2 * self.half - others.min(self.half));
        for (mut side, wanted) in [rejected, accepted].into_iter().zip(wanted) {
            if side.len() > wanted {
                side.select_nth_unstable_by(wanted, |first, second| first.0.total_cmp(&second.0));
            }
            core.extend(side.iter().take(wanted).map(|&(_, item)| item));
        }
        core.sort_unstable();
        core
    }

    /// Decides the `core` afresh, after this `load`. `None` if the stretch is late even without it.
    fn solve(&mut self, core: &[usize], stretch: Range<usize>, mut load: u64) -> Option<()> {
        for &item in core {
            self.plan[item] = false;
        }
        // Entry `k` is the room for the first `k` items of the core.
        let mut rooms = vec![u64::MAX; core.len() + 1];
        for item in stretch.clone() {
            let job = self.items.jobs[item];
            load = load.checked_add(if self.plan[item] { job.quantity } else { 0 })?;
            let room = &mut rooms[core.partition_point(|&other| other <= item)];
            *room = job.due.checked_sub(load)?.min(*room);
        }
        for at in (1..core.len()).rev() {
            rooms[at] = rooms[at].min(rooms[at + 1]);
        }

        // The earnings are cut to a length at which they add up.
        let earnings = |at: usize| self.earnings(core[at], stretch.end).max(0);
        let shift = (0..core.len()).map(earnings).fold(1, i128::max).ilog2().saturating_sub(56);
        let choice = |at: usize, ceiling: u64| Choice {
            item: core[at],
            quantity: self.items.jobs[core[at]].quantity,
            value: (earnings(at) >> shift) as u64,
            ceiling,
            is_guided: false,
        };
        let fits = |&at: &usize| self.items.jobs[core[at]].quantity <= rooms[at + 1];
        let whole = rooms[core.len()];
        let (mut early, mut late) = (States::new(), States::new());
        for at in (0..core.len() / 2).filter(fits) {
            early.branch(choice(at, rooms[at + 1]), |_| true);
        }
        for at in (core.len() / 2..core.len()).rev().filter(fits) {
            late.raise_to(whole - rooms[at + 1]);
            late.branch(choice(at, whole), |_| true);
        }

        let (first, second) = best_pair(&early, &late, whole)?;
        early.apply(first, &mut self.plan);
        late.apply(second, &mut self.plan);
        Some(())
    }
}
