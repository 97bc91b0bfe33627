//! The most valuable plan (1||ΣwjUj), with a proof or else a true bound.
//!
//! The linear relaxation puts a price on line time (`prices`). Any plan is then worth the
//! relaxation's bound less its *loss*, a sum of terms that are never negative. A dynamic program
//! runs through the orders by due date and drops each partial plan that has lost too much (`sweep`).
//! Kept to a window around the best plan, it finds better ones (`window`, `improve`, `refill`). Run from each end in
//! turn, it learns how much loss is unavoidable before and after every order, which leaves the next
//! run less to spare, until one run drops nothing that could win (`prove`). A bound on the number of
//! orders (`cardinality`) closes the books on which that alone would not. `docs/methods/values.md` has more.

mod cardinality;
mod history;
mod improve;
mod items;
mod prices;
mod prove;
mod refill;
mod states;
mod sweep;
#[cfg(test)]
mod tests;
mod window;

use super::limits::{Stop, Watch};
use super::random::Random;
use super::{Job, moore_hodgson};
use items::Items;
use prices::Prices;
use prove::Unavoidable;

/// How hard one round tries. Each round tries four times as hard as the last.
#[derive(Clone, Copy)]
struct Effort {
    /// The partial plans that a window holds.
    width: usize,
    /// The partial plans that an exact sweep holds.
    states: usize,
    /// The partial plans that an exact sweep handles in all.
    work: u64,
    /// The most that the first two grow to.
    most_states: usize,
}

/// Two million states, twice over while they branch, for two sweeps, with their histories, fit 1 GiB.
const FIRST_EFFORT: Effort =
    Effort { width: 1 << 8, states: 1 << 10, work: 1 << 19, most_states: 1 << 21 };

/// What the search came to.
pub(crate) struct Found {
    pub accepted: Vec<bool>,
    pub achieved: u64,
    /// No plan is worth more.
    pub bound: u64,
    /// Why the search ended, unless the plan is proven.
    pub stop: Option<Stop>,
}

/// The best plan so far, and what is known of the best that there is.
struct Best {
    accepted: Vec<bool>,
    value: u64,
    bound: u64,
}

impl Best {
    fn offer(&mut self, items: &Items, accepted: Vec<bool>) {
        let value = items.value_of(&accepted);
        if value > self.value {
            (self.accepted, self.value) = (accepted, value);
        }
    }

    /// Notes that no plan is worth more than `bound`, except perhaps this one.
    fn bound_by(&mut self, bound: u64) {
        self.bound = self.bound.min(bound.max(self.value));
    }
}

/// Chooses among `jobs`, which are sorted by due date. Their `values` add up within 64 bits.
pub(crate) fn maximize(jobs: &[Job], values: &[u64], watch: &mut Watch<'_>) -> Found {
    maximize_with(jobs, values, FIRST_EFFORT, watch)
}

fn maximize_with(jobs: &[Job], values: &[u64], effort: Effort, watch: &mut Watch<'_>) -> Found {
    let items = &Items::new(jobs, values);
    watch.scale(items.value_unit, items.free_value);
    let (prices, rounded) = &Prices::new(&items.jobs, &items.values);
    let fewest = moore_hodgson::accept(&items.jobs);
    let most_orders = fewest.iter().filter(|&&is_accepted| is_accepted).count();
    let mut best =
        Best { value: items.value_of(&fewest), accepted: fewest, bound: prices.bound_after(0) };
    best.offer(items, items.filled(rounded.clone()));

    let mut solver = Solver {
        items,
        prices,
        most_orders,
        best,
        unavoidable: Unavoidable::new(items.jobs.len()),
        random: Random::default(),
        rounded,
    };
    let stop = solver.search(effort, watch);
    let accepted = items.expand(&solver.best.accepted, jobs, values);
    let achieved = items::value_of(values, &accepted);
    let bound = solver.best.bound * items.value_unit + items.free_value;
    Found { accepted, achieved, bound, stop: if achieved < bound { stop } else { None } }
}

struct Solver<'a> {
    items: &'a Items,
    prices: &'a Prices,
    /// The items that the relaxation accepts whole.
    rounded: &'a [bool],
    /// No plan accepts more items.
    most_orders: usize,
    best: Best,
    unavoidable: Unavoidable,
    random: Random,
}

impl Solver<'_> {
    /// Takes turns at improving and proving. Only `watch` looks at the time, so a search that ends by
    /// itself always ends on the same plan.
    fn search(&mut self, mut effort: Effort, watch: &mut Watch<'_>) -> Option<Stop> {
        let mut window_work: Option<u64> = None;
        while !self.is_over(watch) {
            let (value, bound) = (self.best.value, self.best.bound);
            // A window waits until the exact sweeps have had as much work as the last one took, and
            // longer if that gained nothing.
            if effort.width <= effort.most_states
                && window_work.is_none_or(|work| work <= effort.work)
            {
                let work_before = watch.work;
                self.improve(effort.width, watch);
                let wait = if self.best.value > value { 1 } else { 6 };
                let is_first_window = window_work.is_none();
                window_work = Some(wait * (watch.work - work_before));
                if is_first_window {
                    self.bound_by_count(watch);
                }
                effort.width *= 4;
            }
            let had_enough_work = self.prove(effort, watch);
            let is_at_most =
                effort.states >= effort.most_states && effort.width > effort.most_states;
            let is_unchanged = self.best.value == value && self.best.bound == bound;
            if is_at_most && had_enough_work && is_unchanged {
                return watch.stop().or(Some(Stop::MemoryLimit));
            }
            effort.states = effort.most_states.min(4 * effort.states);
            effort.work = effort.work.saturating_mul(4);
        }
        watch.stop()
    }

    /// Whether the plan is proven or the search must stop. It also reports the progress.
    fn is_over(&self, watch: &mut Watch<'_>) -> bool {
        self.best.value >= self.best.bound
            || watch.report(self.best.value, self.best.bound).is_err()
    }
}
