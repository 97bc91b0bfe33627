//! Which plan is better. [`Score`] is the ranking, and [`Weights`] its smooth form, for annealing.

use std::cmp::Reverse;

use super::problem::Sequences;
use super::task::{Task, Worth};
use crate::solver::portable::ln;
use crate::solver::sequencing::parameters::cost::*;

/// The binary places of a price, which may be a fraction of one unit of worth.
const PRICE_PLACES: u32 = 16;

/// The greater score is the better plan. The fields count in turn. Every plan of a task has its
/// firm orders, so promises need no field.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Score {
    /// The objective, less the price of the kept orders that have moved.
    net: i128,
    /// The objective is less the late costs, but not below 0.
    pub worth: Worth,
    moved: Reverse<u32>,
    setup_time: Reverse<i64>,
}

impl Score {
    pub fn new(task: &Task<'_>, worth: Worth, late_cost: u64, moved: u32, setup_time: i64) -> Self {
        let objective = i128::from(worth[0]) - i128::from(late_cost);
        let price = (task.move_price * f64::from(1 << PRICE_PLACES)) as i128;
        Self {
            net: (objective << PRICE_PLACES) - price * i128::from(moved),
            worth: [worth[0].saturating_sub(late_cost), worth[1]],
            moved: Reverse(moved),
            setup_time: Reverse(setup_time),
        }
    }

    /// How many kept orders are out of their places, or out of the plan.
    pub fn moved(self) -> u32 {
        self.moved.0
    }

    /// That of all the set-ups and changeovers.
    pub fn setup_time(self) -> i64 {
        self.setup_time.0
    }

    /// Whether it is better than the `other` by more than its changeovers.
    pub fn gains_on(self, other: Self) -> bool {
        Self { setup_time: other.setup_time, ..self } > other
    }
}

/// A plan as it is stored.
#[derive(Clone)]
pub(crate) struct Scored {
    pub score: Score,
    pub sequences: Sequences,
}

impl Scored {
    pub fn worth(&self) -> Worth {
        self.score.worth
    }
}

/// What each part of a plan counts for in annealing. The unit is the worth of a mean group. Where only lateness is
/// at stake, it is what a mean order costs that is late by its own length.
#[derive(Clone)]
pub(crate) struct Weights {
    /// What each of the two worths is multiplied by.
    scales: [f64; 2],
    /// Each group's worth, and that for the least time that it takes.
    pub worths: Vec<f64>,
    pub densities: Vec<f64>,
    /// The standard deviation of the densities' logarithms.
    pub spread: f64,
    /// What a kept order costs that has moved.
    pub moved: f64,
    /// What a unit of each line's time is worth at the margin, as the time prices have it.
    pub time_prices: Vec<f64>,
}

impl Weights {
    pub fn new(task: &Task<'_>) -> Self {
        let [total, second] = task.total();
        let wanted = task.groups.iter().filter(|group| group.worth != [0, 0]).count().max(1) as f64;
        let orders_in_a_group = task.orders().len() as f64 / task.groups.len() as f64;
        let first_scale = if task.ceiling.is_some() {
            1.0 / task.unit_of_lateness()
        } else {
            wanted / total.max(1) as f64
        };
        let mut weights = Self {
            scales: [first_scale, SECOND_WORTH * wanted / second.max(1) as f64],
            worths: Vec::new(),
            densities: Vec::new(),
            spread: 0.0,
            moved: MOVE_PRICE / orders_in_a_group,
            time_prices: vec![0.0; task.problem.lines.len()],
        };
        for (number, group) in (0..).zip(&task.groups) {
            let worth = weights.of(group.worth);
            weights.worths.push(worth);
            weights.densities.push(worth / (task.least_time(number) as f64 + 0.5));
        }

        let positive = weights.densities.iter().filter(|&&density| density > 0.0);
        let logs: Vec<f64> = positive.map(|&density| ln(density)).collect();
        let mean = logs.iter().sum::<f64>() / wanted;
        let variance = logs.iter().map(|log| (log - mean).powi(2)).sum::<f64>() / wanted;
        Self { spread: variance.sqrt(), ..weights }
    }

    pub fn of(&self, worth: Worth) -> f64 {
        worth[0] as f64 * self.scales[0] + worth[1] as f64 * self.scales[1]
    }

    pub fn of_cost(&self, late_cost: f64) -> f64 {
        late_cost * self.scales[0]
    }

    /// What a `task` has at stake in a plan with this `worth`.
    pub fn at_stake(&self, task: &Task<'_>, worth: Worth) -> f64 {
        if task.ceiling.is_some() { task.orders().len() as f64 } else { self.of(worth) }
    }

    /// Takes each line's price, in units of the objective.
    pub fn set_time_prices(&mut self, prices: &[f64]) {
        self.time_prices = prices.iter().map(|price| price * self.scales[0]).collect();
    }

    /// The same weights for a part of a task, with the prices of the `whole`.
    pub fn with_time_prices_of(mut self, whole: &Self) -> Self {
        let prices: Vec<f64> =
            whole.time_prices.iter().map(|price| price / whole.scales[0]).collect();
        self.set_time_prices(&prices);
        self
    }

    /// The groups that have any worth, those with the most for their time first.
    pub fn by_density(&self) -> Vec<u32> {
        let groups = 0..self.worths.len() as u32;
        let mut ranked: Vec<u32> =
            groups.filter(|&group| self.worths[group as usize] > 0.0).collect();
        // Positive numbers sort as their bits do.
        ranked.sort_by_cached_key(|&group| Reverse(self.densities[group as usize].to_bits()));
        ranked
    }
}
