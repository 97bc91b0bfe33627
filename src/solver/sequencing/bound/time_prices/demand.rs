//! What the groups would buy at some prices. They lean to the cheapest time, and do not insist on it, so that
//! demand changes smoothly.

use super::market::{Market, Way};
use crate::solver::portable::{exp, ln};

/// An option whose weight would be less than e to the power of minus this has none.
const NEGLIGIBLE: f64 = 9.0;

pub(super) struct Demand<'a> {
    market: &'a Market<'a>,
    /// The logarithm of each span's price, so that a change is in proportion.
    pub prices: Vec<f64>,
    pub sharpness: f64,
}

impl<'a> Demand<'a> {
    /// All time starts at what a mean group earns.
    pub fn new(market: &'a Market<'a>, sharpness: f64) -> Self {
        let task = market.task;
        let time: f64 =
            (0..task.groups.len() as u32).map(|group| task.least_time(group) as f64).sum();
        let price = (task.total()[market.which] as f64 + 1.0) / (time + 1.0);
        Self { market, prices: vec![ln(price); market.supply.len()], sharpness }
    }

    /// Gives each span about the lower price of its halves.
    pub fn blend(&mut self) {
        let Self { market, prices, sharpness } = self;
        market.halves().for_each(|(span, halves)| {
            let [first, second] = halves
                .map(|half| prices[half] + (market.sizes[span] - market.sizes[half]) / *sharpness);
            let apart = *sharpness * (first - second).abs();
            let discount = if apart < NEGLIGIBLE { ln(1.0 + exp(-apart)) } else { 0.0 };
            prices[span] = first.min(second) - discount / *sharpness;
        });
    }

    fn cost(&self, way: &Way) -> f64 {
        way.log_time + self.prices[way.span as usize]
    }

    fn least_cost(&self, order: u32) -> f64 {
        self.market.ways(order).iter().map(|way| self.cost(way)).fold(f64::MAX, f64::min)
    }

    /// How much of a group is bought, from 0 to 1.
    fn share(&self, group: usize) -> f64 {
        let task = self.market.task;
        if task.groups[group].is_firm {
            return 1.0;
        }
        let cost: f64 =
            task.members(group as u32).iter().map(|&order| exp(self.least_cost(order))).sum();
        first_of_two(self.sharpness * ln(cost / task.groups[group].worth[self.market.which] as f64))
    }

    /// Leaves how an order's time divides among its ways in `shares`.
    fn divide(&self, order: u32, shares: &mut Vec<f64>) {
        let least = self.least_cost(order);
        let weight = |way: &Way| match self.sharpness * (self.cost(way) - least) {
            0.0 => 1.0,
            NEGLIGIBLE.. => 0.0,
            more => exp(-more),
        };
        shares.clear();
        shares.extend(self.market.ways(order).iter().map(weight));
        let scale = 1.0 / shares.iter().sum::<f64>();
        shares.iter_mut().for_each(|share| *share *= scale);
    }

    /// The time that these `groups` buy in each slot.
    pub fn by_slot(&self, groups: impl Iterator<Item = usize>) -> Vec<f64> {
        let Self { market, prices, sharpness } = self;
        let (mut demand, mut shares) = (vec![0.0; prices.len()], Vec::new());
        for group in groups {
            let bought = self.share(group);
            if bought == 0.0 {
                continue;
            }
            for &order in market.task.members(group as u32) {
                self.divide(order, &mut shares);
                for (way, share) in market.ways(order).iter().zip(&shares) {
                    demand[way.span as usize] += bought * share * way.time as f64;
                }
            }
        }
        market.halves().rev().for_each(|(span, [first, second])| {
            let smaller = market.sizes[second] - market.sizes[first];
            let share = first_of_two(sharpness * (prices[first] - prices[second]) + smaller);
            demand[first] += demand[span] * share;
            demand[second] += demand[span] * (1.0 - share);
        });
        demand
    }

    /// Rounds the demand to whole groups and lines. What each rounding leaves over goes to the next.
    pub fn purchases(&self) -> Vec<Option<u32>> {
        let task = self.market.task;
        let mut purchases = vec![None; task.problem.len()];
        let mut shares = Vec::new();
        // What the roundings have left over: of a group, and of each line's time.
        let mut unbought = 0.0;
        let mut owed = vec![0.0; task.problem.lines.len()];
        for group in 0..task.groups.len() as u32 {
            let bought = self.share(group as usize);
            unbought += bought;
            if bought == 0.0 || (bought < 1.0 && unbought < 0.5) {
                continue;
            }
            unbought -= 1.0;
            for &order in task.members(group) {
                self.divide(order, &mut shares);
                let ways = || {
                    self.market.ways(order).iter().zip(&shares).filter(|&(_, &share)| share > 0.0)
                };
                for (way, share) in ways() {
                    owed[way.line as usize] += share * way.time as f64;
                }
                let by_debt = |first: &&Way, second: &&Way| {
                    owed[first.line as usize].total_cmp(&owed[second.line as usize])
                };
                if let Some(way) = ways().map(|(way, _)| way).max_by(by_debt) {
                    owed[way.line as usize] -= way.time as f64;
                    purchases[order as usize] = Some(way.line);
                }
            }
        }
        purchases
    }
}

/// The share of the first of two options, when the logarithm of its weight is lower by so much.
fn first_of_two(lower_by: f64) -> f64 {
    if lower_by.abs() < NEGLIGIBLE {
        1.0 / (1.0 + exp(lower_by))
    } else {
        f64::from(lower_by < 0.0)
    }
}
