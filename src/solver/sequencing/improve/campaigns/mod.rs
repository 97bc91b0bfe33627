//! Simulated annealing over campaigns: runs of one product or of one family.
//!
//! A move relocates or swaps a whole run, or the end of one, within a line or between lines. Lines may be
//! late for a price, which rises until they are not. A move takes a fiftieth of the time of one of ruin and
//! recreate, which is the better at filling a line exactly.

mod exchange;
mod lateness;
mod moves;
mod route;
mod selection;
mod state;
#[cfg(test)]
mod tests;

use super::{between, tolerance};
use crate::solver::random::Random;
use crate::solver::sequencing::meter::Meter;
use crate::solver::sequencing::model::{MAX_TIME, Scored, Sequences, Task, Weights};
use crate::solver::sequencing::parameters::campaigns::*;
use moves::{Manner, leaving_and_entering};
use state::{Charges, State};

/// What a run is for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Aim {
    /// The most worth.
    Worth,
    /// The fewest changeovers for the groups that are accepted.
    Changeovers,
    /// A place for every group, and then the fewest changeovers.
    Fit,
}

#[derive(Clone, Copy)]
pub(super) struct Run {
    pub aim: Aim,
    pub moves: usize,
    /// It goes through this last share of the cooling, so a small one keeps most of its start.
    pub heat: f64,
}

pub(super) struct Campaigns<'a> {
    task: &'a Task<'a>,
    weights: &'a Weights,
    /// The unit of the temperatures, in line time.
    mean_changeover: f64,
    /// What line time earns when every group runs.
    earnings: f64,
    /// For each order, those that it could best run beside.
    neighbours: Vec<Vec<u32>>,
}

/// One run, as it goes.
struct Annealing<'r, 'a> {
    state: State<'a>,
    neighbours: &'r [Vec<u32>],
    random: &'r mut Random,
    aim: Aim,
    /// The worth that it has gained since its start.
    gained: f64,
    /// The best plan that was on time, with its cost.
    best: Option<(f64, Sequences)>,
}

impl<'a> Campaigns<'a> {
    /// `None` if the times are so long that the warps of all the orders could overflow.
    pub fn new(task: &'a Task<'a>, weights: &'a Weights, random: &mut Random) -> Option<Self> {
        let orders = task.orders();
        let dues =
            orders.iter().flat_map(|&order| task.open_windows(order).map(|window| window.due));
        let most_warp = dues.max()?.checked_mul(orders.len() as i64)?;
        if most_warp > MAX_TIME {
            return None;
        }

        let time: f64 = orders.iter().map(|&order| task.least_time_of(order) as f64).sum();
        let sample =
            (0..SAMPLE).map(|_| changeover(task, random.pick(orders), random.pick(orders)));
        let least = LEAST_MEAN_CHANGEOVER * time / orders.len() as f64;
        let mean_changeover = (sample.sum::<f64>() / SAMPLE as f64).max(least).max(1.0);
        let mut neighbours = vec![Vec::new(); task.problem.len()];
        for &order in orders {
            neighbours[order as usize] = nearest(task, order, mean_changeover);
        }
        let earnings = weights.at_stake(task, task.total()).max(1.0) / time.max(1.0);
        Some(Self { task, weights, mean_changeover, earnings, neighbours })
    }

    /// Gives the plan that it ends with, which may be late, and the best that was on time.
    pub fn anneal(
        &self,
        start: &Scored,
        run: Run,
        random: &mut Random,
        meter: &mut Meter<'_>,
    ) -> impl Iterator<Item = Sequences> + use<> {
        let state = self.state(&start.sequences, run.aim);
        let mean_price = state.prices.iter().sum::<f64>() / state.prices.len() as f64;
        let (neighbours, aim) = (&self.neighbours[..], run.aim);
        let mut annealing = Annealing { state, neighbours, random, aim, gained: 0.0, best: None };
        let Tariff { temperatures, time_charge, first_warp_charges, last_warp_charge } = match aim {
            Aim::Worth if self.task.ceiling.is_some() => FOR_LATENESS,
            Aim::Worth => FOR_WORTH,
            Aim::Fit if !self.task.is_shown() => FOR_PLACING,
            Aim::Fit | Aim::Changeovers => FOR_CHANGEOVERS,
        };

        // A high charge makes short campaigns and a low one long ones, and either may be the best.
        let first_charge = between(first_warp_charges, annealing.random.fraction());
        let stages = run.moves.div_ceil(BURSTS_IN_A_STAGE * MOVES_IN_A_BURST);
        for stage in 1..=stages {
            let done = stage as f64 / stages as f64;
            let cooled = 1.0 - run.heat * (1.0 - done);
            // From 0 to 1 over the closing share of the run.
            let closed = ((done - 1.0) / CLOSING + 1.0).max(0.0);
            let warp = between([first_charge, last_warp_charge], cooled)
                * between([1.0, CLOSING_FACTOR], closed);
            annealing.state.charges = Charges { busy: time_charge, warp };
            let temperature = mean_price * self.mean_changeover * between(temperatures, cooled);
            for _ in 0..BURSTS_IN_A_STAGE {
                annealing.burst(temperature);
            }

            let moves = (BURSTS_IN_A_STAGE * MOVES_IN_A_BURST) as u64;
            let visits = std::mem::take(&mut annealing.state.visits);
            meter.spend(STEPS_OF_A_MOVE * moves + visits / VISITS_IN_A_STEP, start.score);
            let has_fitted = aim == Aim::Fit && annealing.best.is_some();
            if meter.is_stopped || (has_fitted && !self.task.is_shown()) {
                break;
            }
        }
        let best = annealing.best.map(|(_, sequences)| sequences);
        std::iter::once(annealing.state.sequences()).chain(best)
    }

    /// The `start` with line time priced for an `aim`. To fit, it takes in every group that has worth, late or not.
    fn state(&self, start: &Sequences, aim: Aim) -> State<'a> {
        let family_changeover = (FAMILY_CHANGEOVER * self.mean_changeover) as i64;
        let mut state =
            State::new(self.task, self.weights, start, aim == Aim::Worth, family_changeover);
        for (price, &own) in state.prices.iter_mut().zip(&self.weights.time_prices) {
            *price = match aim {
                Aim::Worth if self.task.ceiling.is_some() => self.earnings,
                Aim::Worth => own.max(LEAST_PRICE * self.earnings),
                // Changeovers count for less than any move of a kept order.
                Aim::Changeovers if self.task.problem.has_kept() => LEAST_PRICE * self.earnings,
                Aim::Changeovers | Aim::Fit => self.earnings,
            };
        }
        if aim == Aim::Fit {
            for group in 0..self.task.groups.len() as u32 {
                if !state.is_accepted(group) && self.weights.worths[group as usize] > 0.0 {
                    state.reselect(None, Some(group), f64::INFINITY);
                }
            }
        }
        state
    }
}

impl Annealing<'_, '_> {
    fn burst(&mut self, temperature: f64) {
        let manner = if self.state.task.ceiling.is_some() {
            Manner::draw_for_lateness(self.random)
        } else {
            Manner::draw(self.random)
        };
        for _ in 0..MOVES_IN_A_BURST {
            let Some([first, second]) = manner.segments(&self.state, self.neighbours, self.random)
            else {
                continue;
            };
            let tolerance = tolerance(temperature, self.random);
            self.state.exchange(&first, &second, tolerance, manner.may_tie);
        }
        if self.aim == Aim::Worth && self.random.fraction() < RESELECTIONS {
            let [leaving, entering] = leaving_and_entering(&self.state, self.random);
            let tolerance = tolerance(temperature, self.random);
            self.gained += self.state.reselect(leaving, entering, tolerance).unwrap_or(0.0);
        }
        if self.state.is_on_time() {
            self.remember();
        }
    }

    fn remember(&mut self) {
        let cost =
            TIE_BREAK * self.state.time_cost() + self.state.late_cost() + self.state.moved_cost()
                - self.gained;
        if self.best.as_ref().is_none_or(|(least, _)| cost < *least) {
            self.best = Some((cost, self.state.sequences()));
        }
    }
}

/// The changeover between two orders, on the first line of the one that it is `from`.
fn changeover(task: &Task<'_>, from: u32, to: u32) -> f64 {
    let [from, to] = [from, to].map(|order| &task.problem.windows(order)[0]);
    let changeovers = &task.problem.lines[from.line as usize].changeovers;
    changeovers.time(from.product, to.product).min(changeovers.longest_allowed + 1) as f64
}

/// The orders with the shortest changeover to or from `order`, and the nearest due dates.
fn nearest(task: &Task<'_>, order: u32, mean_changeover: f64) -> Vec<u32> {
    let end = (order + NEIGHBOUR_RADIUS).min(task.problem.len() as u32);
    let near = (order.saturating_sub(NEIGHBOUR_RADIUS)..end)
        .filter(|&other| task.group_of(other).is_some());
    let distance = |other: u32| {
        let changeover = changeover(task, order, other).min(changeover(task, other, order));
        changeover / mean_changeover + f64::from(order.abs_diff(other)) / ORDERS_APART
    };
    // Positive numbers sort as their bits do.
    let mut ranked: Vec<(u64, u32)> =
        near.map(|other| (distance(other).to_bits(), other)).collect();
    if ranked.len() > NEIGHBOURS {
        ranked.select_nth_unstable(NEIGHBOURS);
        ranked.truncate(NEIGHBOURS);
    }
    ranked.sort_unstable();
    ranked.into_iter().map(|(_, other)| other).collect()
}
