//! Looks for good order prices by the volume algorithm (Barahona and Anbil, 2000): a price falls where the
//! lines have lately run its order more than once between them, and rises where they have not run it.

use super::lagrangian::{Evaluation, Relaxation};
use super::pricing::Path;
use super::subproblem::Subproblem;
use crate::solver::sequencing::parameters::volume::*;

pub(super) struct Volume {
    /// The plans that are priced.
    pub subproblem: Subproblem,
    /// The best prices so far, and their bound.
    pub prices: Vec<f64>,
    pub bound: i64,
    /// For each order, by how much the lines have lately run it more often than it is accepted.
    excess: Vec<f64>,
    step_size: f64,
    stalled: u32,
    pub steps: u32,
}

impl Volume {
    pub fn new(subproblem: Subproblem, prices: Vec<f64>, step_size: f64) -> Self {
        Self {
            subproblem,
            excess: vec![0.0; prices.len()],
            prices,
            bound: i64::MAX,
            step_size,
            stalled: 0,
            steps: 0,
        }
    }

    pub fn is_exhausted(&self) -> bool {
        self.step_size < LEAST_STEP_SIZE
    }

    /// Tries other prices, and gives what the lines would run at them. A plan is known that has `achieved`.
    pub fn step(&mut self, relaxation: &mut Relaxation<'_>, achieved: u64) -> Vec<Path> {
        let prices = self.next_prices(relaxation, achieved);
        let Evaluation { bound, excess, paths } = relaxation.evaluate(&self.subproblem, &prices);

        self.steps += 1;
        let weight = (1.0 / f64::from(self.steps))
            .max(NEWEST_WEIGHT * self.step_size.sqrt().clamp(0.2, 1.0));
        let mut agreement = 0.0;
        for (mean, excess) in self.excess.iter_mut().zip(excess) {
            agreement += *mean * excess;
            *mean += weight * (excess - *mean);
        }
        if bound < self.bound {
            self.prices = prices;
            self.bound = bound;
            self.stalled = 0;
            let growth = if agreement > 0.0 { 1.1 } else { 1.0 };
            self.step_size = (self.step_size * growth).min(2.0);
        } else if (bound - self.bound) as f64 > OVERSHOOT * self.gap(relaxation, achieved) {
            self.step_size *= 0.8;
        } else if self.stalled >= MOST_STALLED {
            self.step_size *= 0.66;
            self.stalled = 0;
        } else {
            self.stalled += 1;
        }
        paths
    }

    fn gap(&self, relaxation: &Relaxation<'_>, achieved: u64) -> f64 {
        self.bound as f64 - relaxation.in_units(achieved as f64)
    }

    fn next_prices(&self, relaxation: &Relaxation<'_>, achieved: u64) -> Vec<f64> {
        let ceiling = |order: usize| match relaxation.task.group_of(order as u32) {
            Some(group) if self.subproblem.may_run(order as u32) => {
                relaxation.ceiling(&self.subproblem, group as usize)
            }
            _ => 0.0,
        };
        let can_move = |&order: &usize| {
            if self.excess[order] > 0.0 {
                self.prices[order] > 0.0
            } else {
                self.prices[order] < ceiling(order)
            }
        };
        let norm: f64 =
            (0..self.prices.len()).filter(can_move).map(|order| self.excess[order].powi(2)).sum();
        let gap = if self.steps == 0 { 0.0 } else { self.gap(relaxation, achieved) };
        let length = self.step_size * gap / norm.max(0.01);
        (0..self.prices.len())
            .map(|order| {
                (self.prices[order] - length * self.excess[order]).clamp(0.0, ceiling(order))
            })
            .collect()
    }
}
