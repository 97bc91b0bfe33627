//! Ruin and recreate under simulated annealing, after Christiaens and Vanden Berghe (2020).
//!
//! A move takes a few strings of neighbouring orders out (`ruin`). It then puts them back, with some of the
//! rejected groups (`recreate`). The moves stay near a focus that drifts through the due dates, so one costs
//! the same in a book of any size.

mod neighbours;
mod recreate;
mod ruin;
#[cfg(test)]
mod tests;

use std::ops::Range;

use super::{Cooling, tolerance};
use crate::solver::random::Random;
use crate::solver::sequencing::meter::Meter;
use crate::solver::sequencing::model::{Schedule, Scored, Weights};
use crate::solver::sequencing::parameters::ruin_recreate::*;
use neighbours::Neighbours;
use recreate::Recreate;
use ruin::Ruin;

pub(super) struct RuinRecreate<'a> {
    random: Random,
    weights: &'a Weights,
    /// What line time costs on average, and each line's beside that.
    time_charge: f64,
    line_costs: Vec<f64>,
    /// How far the focus has gone, on its way through the groups and back.
    focus: usize,
    neighbours: Neighbours<'a>,
    recreate: Recreate,
    /// The orders that a move tries, and then their groups.
    pending: Vec<u32>,
}

impl<'a> RuinRecreate<'a> {
    /// A `full` schedule tells what line time earns.
    pub fn new(full: &Schedule<'a>, weights: &'a Weights, random: Random) -> Self {
        let earnings =
            weights.at_stake(full.task, full.worth) / full.busy.iter().sum::<i64>().max(1) as f64;
        let prices = &weights.time_prices;
        let mean_price = prices.iter().sum::<f64>() / prices.len() as f64;
        let line_cost = |&price: &f64| {
            let relative = if mean_price > 0.0 { price / mean_price } else { 1.0 };
            LEAST_LINE_COST + (1.0 - LEAST_LINE_COST) * relative
        };
        Self {
            random,
            weights,
            time_charge: TIME_CHARGE * earnings,
            line_costs: prices.iter().map(line_cost).collect(),
            focus: 0,
            neighbours: Neighbours::new(full.task),
            recreate: Recreate::default(),
            pending: Vec::new(),
        }
    }

    /// Anneals `schedule`, and gives the best that it has been.
    pub fn anneal(
        &mut self,
        mut schedule: Schedule<'a>,
        cooling: Cooling,
        meter: &mut Meter<'_>,
    ) -> Scored {
        let mut best = schedule.scored();
        let mut temperature = cooling.from;
        let factor = cooling.at(1.0 / cooling.moves as f64) / cooling.from;
        let copy_every = schedule.task.orders().len() / ORDERS_COPIED_IN_A_MOVE + 1;
        for moves_left in (0..cooling.moves).rev() {
            self.step(&mut schedule, temperature);
            temperature *= factor;
            let may_copy = moves_left % copy_every == 0 || meter.is_stopped;
            if may_copy && schedule.score() > best.score {
                best = schedule.scored();
            }
            if meter.is_stopped {
                break;
            }
            meter.spend(std::mem::take(&mut schedule.steps) + STEPS_OF_A_MOVE, best.score);
        }
        best
    }

    /// Makes one move, and keeps it unless it loses much more than `temperature`.
    fn step(&mut self, schedule: &mut Schedule<'a>, temperature: f64) {
        let task = schedule.task;
        let most_cost = self.cost(schedule) + tolerance(temperature, &mut self.random);
        let near_focus = self.drift();
        let group = self.any_of(&near_focus);
        let seed = self.random.pick(task.members(group));
        // Now and then a rejected seed goes back first, and the others have to fit around it.
        let is_forced = !schedule.is_whole(group) && self.random.one_in(FORCE_ONE_IN);

        self.pending.clear();
        let mut ruin = Ruin { schedule, random: &mut self.random, removed: &mut self.pending };
        ruin.around(seed, &mut self.neighbours);
        self.recall_rejected(schedule, seed, &near_focus);
        for order in &mut self.pending {
            *order = task.group_of(*order).expect("it is in a group");
        }
        self.pending.sort_unstable();
        self.pending.dedup();

        self.recreate.prepare(self.weights, is_forced.then_some(group), &mut self.random);
        let is_valid = self.recreate.run(schedule, &self.pending, self.weights, &self.line_costs);
        if is_valid && self.cost(schedule) <= most_cost {
            schedule.commit();
        } else {
            schedule.undo();
        }
    }

    fn cost(&self, schedule: &mut Schedule<'_>) -> f64 {
        let late_cost = self.weights.of_cost(schedule.late_cost() as f64);
        let times = schedule.busy.iter().zip(&self.line_costs);
        let priced_time: f64 = times.map(|(&time, cost)| time as f64 * cost).sum();
        self.time_charge * priced_time + late_cost + self.weights.moved * f64::from(schedule.moved)
            - self.weights.of(schedule.worth)
    }

    /// Moves the focus, which goes to the last due date and back again, and gives the groups near it.
    fn drift(&mut self) -> Range<usize> {
        let groups = self.weights.worths.len();
        self.focus = (self.focus + self.random.below(LONGEST_DRIFT + 1)) % (2 * groups);
        let middle = self.focus.min(2 * groups - 1 - self.focus);
        let radius = self.random.pick(&RADII);
        middle.saturating_sub(radius)..(middle + radius).min(groups)
    }

    fn any_of(&mut self, groups: &Range<usize>) -> u32 {
        (groups.start + self.random.below(groups.len())) as u32
    }

    /// Adds some rejected orders to those that were taken out.
    fn recall_rejected(&mut self, schedule: &Schedule<'_>, seed: u32, near_focus: &Range<usize>) {
        let removed = self.pending.len();
        self.recall_near_seed(schedule, seed);
        for _ in 0..RECALLED_NEAR_REMOVED.min(removed) {
            let near = self.neighbours.of(self.random.pick(&self.pending[..removed]));
            let order = self.random.pick(&near[..near.len().min(NEAREST)]);
            if !schedule.is_placed(order) {
                self.pending.push(order);
            }
        }
        for _ in 0..RECALLED_NEAR_FOCUS {
            let densities = &self.weights.densities;
            let rivals = (0..TOURNAMENT).map(|_| self.any_of(near_focus));
            let winner = rivals
                .filter(|&group| !schedule.is_started(group))
                .max_by(|&a, &b| densities[a as usize].total_cmp(&densities[b as usize]));
            if let Some(group) = winner {
                self.pending.push(schedule.task.members(group)[0]);
            }
        }
    }

    fn recall_near_seed(&mut self, schedule: &Schedule<'_>, seed: u32) {
        let removed = self.pending.len();
        for &order in self.neighbours.of(seed) {
            if schedule.is_placed(order) || self.pending[..removed].contains(&order) {
                continue;
            }
            // A group with no worth can only help as a detour, and is seldom tried.
            let group = schedule.task.group_of(order).expect("a neighbour is in a group");
            if self.weights.worths[group as usize] > 0.0 || self.random.one_in(DETOUR_ONE_IN) {
                self.pending.push(order);
            }
            if self.pending.len() == removed + RECALLED_NEAR_SEED {
                break;
            }
        }
    }
}
