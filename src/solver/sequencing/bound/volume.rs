//! Looks for good order prices by the volume algorithm (Barahona and Anbil, 2000): a price falls where the
//! lines have lately run its order more than once between them, and rises where they have not run it.

use super::case::Case;
use super::orders::{Evaluation, Market};
use super::timeline::Path;

/// Steps that are shorter than this gain no more.
const LEAST_STRIDE: f64 = 0.001;
/// They shorten after so many that gain nothing, and at once after one that adds this share to the gap.
const MOST_STALLED: u32 = 20;
const OVERSHOOT: f64 = 0.3;
/// The most that the latest sequences count for in the mean, once there are many.
const NEWEST_WEIGHT: f64 = 0.1;

pub(super) struct Volume {
    /// The plans that are priced.
    pub case: Case,
    /// The best prices so far, and their bound.
    pub prices: Vec<f64>,
    pub bound: i64,
    /// For each order, by how much the lines have lately run it more often than it is accepted.
    excess: Vec<f64>,
    stride: f64,
    stalled: u32,
    pub steps: u32,
}

impl Volume {
    pub fn new(case: Case, prices: Vec<f64>, stride: f64) -> Self {
        Self {
            case,
            excess: vec![0.0; prices.len()],
            prices,
            bound: i64::MAX,
            stride,
            stalled: 0,
            steps: 0,
        }
    }

    pub fn is_spent(&self) -> bool {
        self.stride < LEAST_STRIDE
    }

    /// Tries other prices, and gives what the lines would run at them. A plan is known that has `achieved`.
    pub fn step(&mut self, market: &mut Market<'_>, achieved: u64) -> Vec<Path> {
        let prices = self.next_prices(market, achieved);
        let Evaluation { bound, excess, paths } = market.evaluate(&self.case, &prices);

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
        } else if (bound - self.bound) as f64 > OVERSHOOT * self.gap(market, achieved) {
            self.stride *= 0.8;
        } else if self.stalled >= MOST_STALLED {
            (self.stride, self.stalled) = (self.stride * 0.66, 0);
        } else {
            self.stalled += 1;
        }
        paths
    }

    fn gap(&self, market: &Market<'_>, achieved: u64) -> f64 {
        self.bound as f64 - market.roughly(achieved as f64)
    }

    fn next_prices(&self, market: &Market<'_>, achieved: u64) -> Vec<f64> {
        let ceiling = |order: usize| {
            market
                .task
                .lot_of(order as u32)
                .filter(|_| self.case.may_run(order as u32))
                .map_or(0.0, |lot| market.ceiling(&self.case, lot as usize))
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
        let gap = if self.steps == 0 { 0.0 } else { self.gap(market, achieved) };
        let length = self.stride * gap / norm.max(0.01);
        (0..self.prices.len())
            .map(|order| {
                (self.prices[order] - length * self.excess[order]).clamp(0.0, ceiling(order))
            })
            .collect()
    }
}
