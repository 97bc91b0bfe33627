//! Finds better plans: either thread anneals, from the plans of one population.
//!
//! A small book has a population of many, and short runs. When it has stopped gaining, a larger one grows
//! afresh. In a large book every run starts from the best plan, and they grow longer.

use std::ops::ControlFlow;

use super::anneal::{Annealer, Cooling};
use super::plan::{Plan, Scored};
use super::population::Population;
use super::problem::Sequences;
use super::task::Task;

/// Up to so many orders are a small book. Its first population has a plan for each ten, within these.
const SMALL: usize = 400;
const FIRST_POPULATION: [usize; 2] = [10, 22];
/// It has stopped gaining after so many runs for each of those.
const PATIENCE_EACH: usize = 30;

/// How many moves a run has for each lot, and its temperatures for a roughness of 1.
const FOUNDING: Cooling = Cooling { moves: 6, from: 3.3, to: 0.2 };
const CROSSING: Cooling = Cooling { moves: 3, from: 0.67, to: 0.2 };
const SETTLING: Cooling = Cooling { moves: 150, from: 5.0, to: 0.2 };
const MOVES: [usize; 2] = [400, 200_000];
/// However near the bound is, orders that do not fill a line make a roughness of this over the lots, up to
/// the second.
const GRAININESS: [f64; 2] = [40.0, 0.3];

pub(super) struct Breeder<'a> {
    pub task: &'a Task<'a>,
    /// A plan with little but the firm orders, from which founders grow.
    start: &'a Sequences,
    pub best: Scored,
    population: Population<'a>,
    /// By what share of the plan the simple bound is higher. Changeovers and waits make it so, and they
    /// also make the dips between good plans.
    pub roughness: f64,
    /// The plans that it has learnt, and how many that was when the population last gained.
    learnt: usize,
    last_gain: usize,
    record: u64,
}

impl<'a> Breeder<'a> {
    pub fn new(task: &'a Task<'a>, start: &'a Sequences, first: Scored) -> Self {
        let capacity = match task.orders().len() {
            orders @ ..=SMALL => (orders / 10).clamp(FIRST_POPULATION[0], FIRST_POPULATION[1]),
            _ => 1,
        };
        let mut population = Population::new(task, capacity);
        population.offer(first.clone());
        Self {
            task,
            start,
            best: first,
            population,
            roughness: 0.0,
            learnt: 0,
            last_gain: 0,
            record: 0,
        }
    }

    pub fn has_population(&self) -> bool {
        self.population.capacity > 1
    }

    /// The best plan of one run.
    pub fn breed<T>(
        &self,
        annealer: &mut Annealer<'a>,
        go_on: impl FnMut(u64, &Scored) -> ControlFlow<T>,
    ) -> (Scored, ControlFlow<T>) {
        let (plan, cooling) = match self.population.is_full() {
            true if !self.has_population() => {
                (Plan::new(self.task, &self.best.sequences), self.settling())
            }
            true => (self.population.breed(&mut annealer.random), CROSSING),
            false => (Plan::new(self.task, self.start), FOUNDING),
        };
        let lots = self.task.lots.len();
        let roughness = self.roughness.max((GRAININESS[0] / lots as f64).min(GRAININESS[1]));
        let moves = (cooling.moves * lots).clamp(MOVES[0], MOVES[1]);
        annealer.run(
            plan,
            Cooling { moves, from: roughness * cooling.from, to: roughness * cooling.to },
            go_on,
        )
    }

    /// A short run starts cooler, having less time to settle.
    fn settling(&self) -> Cooling {
        let moves = SETTLING.moves.min(1 << self.learnt.min(8));
        let share = moves.min(MOVES[1] / self.task.lots.len() + 1) as f64 / SETTLING.moves as f64;
        let to = SETTLING.to * share.sqrt();
        Cooling { moves, from: (SETTLING.from * share).max(to), to }
    }

    pub fn learn(&mut self, plan: Scored) {
        self.learnt += 1;
        if plan.score > self.best.score {
            self.best = plan.clone();
        }
        if plan.worth()[0] > self.record {
            (self.record, self.last_gain) = (plan.worth()[0], self.learnt);
        }
        self.population.offer(plan);

        let capacity = self.population.capacity;
        if self.has_population() && self.learnt - self.last_gain > PATIENCE_EACH * capacity {
            self.population = Population::new(self.task, capacity * 3 / 2);
            (self.record, self.last_gain) = (0, self.learnt);
        }
    }
}
