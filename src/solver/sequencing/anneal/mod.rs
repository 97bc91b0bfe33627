//! Ruin and recreate under simulated annealing, after Christiaens and Vanden Berghe (2020).
//!
//! A move takes a few strings of neighbouring orders out (`ruin`). It then puts them back, with some of the
//! rejected lots (`recreate`). The moves stay near a focus that drifts through the due dates, so one costs
//! the same in a book of any size.

mod neighbours;
mod recreate;
mod ruin;

use std::ops::{ControlFlow, Range};

use super::plan::{Plan, Scored};
use super::task::{Task, Worth};
use crate::solver::random::Random;
use neighbours::Neighbours;
use recreate::Recreate;
use ruin::Ruin;

/// A move tries so many rejected neighbours of its seed, of what it took out, and of its focus.
const RECALLED: [usize; 3] = [8, 4, 4];
/// Those of what it took out are among so many of the nearest, and each of its focus is the best of so many.
const NEAREST: usize = 12;
const RIVALS: usize = 4;
/// A move's lots lie within 2⁴ to 2⁹ of the focus.
const RADIUS_BITS: Range<usize> = 4..10;
/// What line time costs, as a share of what it earns. It favours plans with room to spare.
const TIME_CHARGE: f64 = 0.1;
/// What an order away from its line costs, and what the second worth counts for, in mean lots.
const AWAY_CHARGE: f64 = 0.05;
const SECOND_WEIGHT: f64 = 0.3;
/// What a move costs beside its steps.
const STEPS_OF_A_MOVE: u64 = 200;

/// What the lots are worth to the annealing.
#[derive(Clone)]
pub(super) struct Merits {
    /// What each worth is multiplied by, so that a mean lot has 1 of the first.
    weights: [f64; 2],
    worths: Vec<f64>,
    /// What each line's time costs, beside the mean.
    rates: Vec<f64>,
    /// Each lot's worth for the least time that it takes.
    densities: Vec<f64>,
    /// The standard deviation of their logarithms.
    spread: f64,
}

/// How long one run is, and its first and last temperature in mean lots.
#[derive(Clone, Copy)]
pub(super) struct Cooling {
    pub moves: usize,
    pub from: f64,
    pub to: f64,
}

#[derive(Clone)]
pub(super) struct Annealer<'a> {
    pub random: Random,
    pub merits: Merits,
    time_charge: f64,
    focus: usize,
    neighbours: Neighbours<'a>,
    recreate: Recreate,
    /// The orders that a move tries, and then their lots.
    pending: Vec<u32>,
}

impl Merits {
    pub fn new(task: &Task<'_>) -> Self {
        let [total, second] = task.total();
        let wanted = task.lots.iter().filter(|lot| lot.worth != [0, 0]).count().max(1) as f64;
        let weights = [wanted / total.max(1) as f64, SECOND_WEIGHT * wanted / second.max(1) as f64];
        let worths: Vec<f64> = task.lots.iter().map(|lot| weigh(lot.worth, weights)).collect();
        let density = |(lot, worth): (u32, &f64)| worth / (task.least_time(lot) as f64 + 0.5);
        let densities: Vec<f64> = (0..).zip(&worths).map(density).collect();

        let logs =
            || densities.iter().filter(|&&density| density > 0.0).map(|density| density.ln());
        let mean = logs().sum::<f64>() / wanted;
        let spread = (logs().map(|log| (log - mean).powi(2)).sum::<f64>() / wanted).sqrt();
        Self { weights, worths, rates: vec![1.0; task.problem.lines.len()], densities, spread }
    }

    /// The lots that have any worth, those with the most for their time first.
    pub fn ranked(&self) -> Vec<u32> {
        let mut ranked: Vec<u32> =
            (0..self.worths.len() as u32).filter(|&lot| self.worths[lot as usize] > 0.0).collect();
        ranked.sort_by_cached_key(|&lot| !self.densities[lot as usize].to_bits());
        ranked
    }
}

impl<'a> Annealer<'a> {
    /// A `full` plan tells what line time earns.
    pub fn new(full: &Plan<'a>, merits: Merits) -> Self {
        let earnings =
            weigh(full.worth, merits.weights) / full.busy.iter().sum::<i64>().max(1) as f64;
        Self {
            random: Random::default(),
            merits,
            time_charge: TIME_CHARGE * earnings,
            focus: 0,
            neighbours: Neighbours::new(full.task),
            recreate: Recreate::default(),
            pending: Vec::new(),
        }
    }

    /// Another, whose moves differ.
    pub fn fork(&mut self) -> Self {
        Self { random: self.random.fork(), ..self.clone() }
    }

    /// Lets each line's time cost in proportion to its price, but never nothing.
    pub fn set_rates(&mut self, rates: &[f64]) {
        let mean = rates.iter().sum::<f64>() / rates.len() as f64;
        if mean > 0.0 {
            self.merits.rates = rates.iter().map(|rate| 0.05 + 0.95 * rate / mean).collect();
        }
    }

    /// Anneals `plan`, and gives the best that it has been. After each move, `go_on` is given its steps and that.
    pub fn run<T>(
        &mut self,
        mut plan: Plan<'a>,
        cooling: Cooling,
        mut go_on: impl FnMut(u64, &Scored) -> ControlFlow<T>,
    ) -> (Scored, ControlFlow<T>) {
        let mut best = plan.scored();
        let mut temperature = cooling.from;
        let factor = (cooling.to / cooling.from).powf(1.0 / cooling.moves as f64);
        // Copying a large plan at each gain would take longer than the moves.
        let copy_every = plan.task.orders().len() / 256 + 1;
        let outcome = (1..=cooling.moves).try_for_each(|nth| {
            self.step(&mut plan, temperature);
            temperature *= factor;
            if nth % copy_every == 0 {
                best.keep_better(&plan);
            }
            go_on(std::mem::take(&mut plan.steps) + STEPS_OF_A_MOVE, &best)
        });
        best.keep_better(&plan);
        (best, outcome)
    }

    /// Makes one move, and keeps it unless it loses much more than `temperature`.
    pub fn step(&mut self, plan: &mut Plan<'a>, temperature: f64) {
        let task = plan.task;
        let threshold = self.energy(plan) + temperature * self.random.fraction().ln();
        let lots = self.drift();
        let lot = self.any_of(&lots);
        let seed = task.members(lot)[self.random.below(task.members(lot).len())];
        // Now and then a rejected seed goes back first, and the others have to fit around it.
        let is_forced = !plan.is_whole(lot) && self.random.below(8) == 0;

        self.pending.clear();
        Ruin { plan, random: &mut self.random, removed: &mut self.pending }
            .around(seed, &mut self.neighbours);
        self.recall_rejected(plan, seed, &lots);
        self.pending
            .iter_mut()
            .for_each(|order| *order = task.lot_of(*order).expect("it is in a lot"));
        self.pending.sort_unstable();
        self.pending.dedup();

        let forced = is_forced.then_some(lot);
        let is_valid =
            self.recreate.run(plan, &self.pending, forced, &self.merits, &mut self.random);
        if is_valid && self.energy(plan) >= threshold { plan.commit() } else { plan.undo() }
    }

    fn energy(&self, plan: &Plan<'_>) -> f64 {
        let times = plan.busy.iter().zip(&self.merits.rates);
        let priced_time: f64 = times.map(|(&time, rate)| time as f64 * rate).sum();
        weigh(plan.worth, self.merits.weights)
            - self.time_charge * priced_time
            - AWAY_CHARGE * f64::from(plan.away)
    }

    /// Moves the focus, which goes to the last due date and back again, and gives the lots near it.
    fn drift(&mut self) -> Range<usize> {
        let lots = self.merits.worths.len();
        self.focus = (self.focus + self.random.below(4)) % (2 * lots);
        let middle = self.focus.min(2 * lots - 1 - self.focus);
        let radius = 1 << (RADIUS_BITS.start + self.random.below(RADIUS_BITS.len()));
        middle.saturating_sub(radius)..(middle + radius).min(lots)
    }

    fn any_of(&mut self, lots: &Range<usize>) -> u32 {
        (lots.start + self.random.below(lots.len())) as u32
    }

    /// Adds some rejected orders to those that were taken out.
    fn recall_rejected(&mut self, plan: &Plan<'_>, seed: u32, lots: &Range<usize>) {
        let (task, removed) = (plan.task, self.pending.len());
        let [of_seed, of_removed, of_focus] = RECALLED;
        for &order in self.neighbours.of(seed) {
            // A lot with no worth can only help as a detour, and is seldom tried.
            let is_wanted =
                |lot: u32| self.merits.worths[lot as usize] > 0.0 || self.random.below(8) == 0;
            if !plan.is_placed(order)
                && !self.pending[..removed].contains(&order)
                && task.lot_of(order).is_some_and(is_wanted)
            {
                self.pending.push(order);
            }
            if self.pending.len() == removed + of_seed {
                break;
            }
        }
        for _ in 0..of_removed.min(removed) {
            let near = self.neighbours.of(self.pending[self.random.below(removed)]);
            let order = near[self.random.below(near.len().min(NEAREST))];
            self.pending.extend(Some(order).filter(|&order| !plan.is_placed(order)));
        }
        for _ in 0..of_focus {
            let mut best: Option<u32> = None;
            for _ in 0..RIVALS {
                let lot = self.any_of(lots);
                let density = |lot: u32| self.merits.densities[lot as usize];
                if !plan.is_started(lot) && best.is_none_or(|best| density(lot) > density(best)) {
                    best = Some(lot);
                }
            }
            self.pending.extend(best.map(|lot| task.members(lot)[0]));
        }
    }
}

fn weigh(worth: Worth, weights: [f64; 2]) -> f64 {
    worth[0] as f64 * weights[0] + worth[1] as f64 * weights[1]
}
