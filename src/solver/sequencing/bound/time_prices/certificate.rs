//! The bound at some prices, in whole numbers and with each window's true lowest price.

use super::market::{Kind, Market, Way};
use crate::solver::portable::exp;

/// The binary places of a price.
const PLACES: i32 = 56;
const UNIT: f64 = (1u64 << PLACES) as f64;

pub(super) struct Certificate<'a> {
    market: &'a Market<'a>,
    /// The lowest price in each span.
    prices: Vec<i128>,
}

/// One group's.
struct Account {
    worth: i128,
    cost: i128,
    /// It pays no more than its worth, unless it is firm.
    paid: i128,
}

impl<'a> Certificate<'a> {
    /// At about these prices for the slots.
    pub fn new(market: &'a Market<'a>, log_prices: &[f64]) -> Self {
        let whole = |price: &f64| (exp(*price) * UNIT).min(2f64.powi(120)) as i128;
        let mut certificate = Self { market, prices: log_prices.iter().map(whole).collect() };
        certificate.find_lowest();
        certificate.lower_unpaid();
        certificate.find_lowest();
        certificate
    }

    fn find_lowest(&mut self) {
        for (span, [first, second]) in self.market.halves() {
            self.prices[span] = self.prices[first].min(self.prices[second]);
        }
    }

    /// A slot need cost no more than the most that any order pays in a window around it.
    fn lower_unpaid(&mut self) {
        let mut paid = vec![0; self.prices.len()];
        for pair in self.market.all_ways.chunks(2) {
            let spans = [pair[0].span as usize, pair[1].span as usize];
            let price = self.prices[spans[0]].min(self.prices[spans[1]]);
            for span in spans {
                paid[span] = price.max(paid[span]);
            }
        }
        for (span, halves) in self.market.halves().rev() {
            for half in halves {
                paid[half] = paid[half].max(paid[span]);
            }
        }
        self.prices = paid;
    }

    /// A cost that saturates is too low, which only weakens the bound.
    fn order_cost(&self, order: u32) -> i128 {
        let cost = |way: &Way| self.prices[way.span as usize].saturating_mul(way.time.into());
        self.market.ways(order).iter().map(cost).min().unwrap_or(0)
    }

    fn account(&self, group: u32) -> Account {
        let task = self.market.task;
        let own = &task.groups[group as usize];
        let worth = i128::from(own.worth[self.market.which]) << PLACES;
        let cost = task
            .members(group)
            .iter()
            .map(|&order| self.order_cost(order))
            .fold(0, i128::saturating_add);
        let paid = if own.is_firm { cost } else { cost.min(worth) };
        Account { worth, cost, paid }
    }

    /// What all the time of one line costs, unless that overflows.
    fn line_cost(&self, kind: &Kind) -> Option<i128> {
        let mut slots = self.prices[kind.first..].iter().zip(kind.spans.lengths());
        slots.try_fold(0i128, |sum, (price, length)| {
            sum.checked_add(price.checked_mul(length.into())?)
        })
    }

    /// `None` if it overflows.
    pub fn bound(&self) -> Option<u64> {
        let mut bound = 0i128;
        for kind in &self.market.kinds {
            bound = bound.checked_add(self.line_cost(kind)?.checked_mul(kind.count as i128)?)?;
        }
        for group in 0..self.market.task.groups.len() as u32 {
            let Account { worth, paid, .. } = self.account(group);
            bound = bound.checked_add(worth - paid)?;
        }
        u64::try_from(bound >> PLACES).ok()
    }

    /// Each order's share of what its group pays.
    pub fn charges(&self) -> Vec<f64> {
        let task = self.market.task;
        let mut charges = vec![0.0; task.problem.len()];
        for group in 0..task.groups.len() as u32 {
            let Account { cost, paid, .. } = self.account(group);
            for &order in task.members(group) {
                charges[order as usize] =
                    self.order_cost(order) as f64 / UNIT * (paid as f64 / cost.max(1) as f64);
            }
        }
        charges
    }

    /// The mean price of each line's time.
    pub fn rates(&self) -> Vec<f64> {
        let Market { task, kinds, .. } = self.market;
        let rate = |&first: &usize| {
            let kind = &kinds[kinds.partition_point(|kind| kind.line < first)];
            let time = kind.spans.lengths().sum::<i64>().max(1);
            self.line_cost(kind).unwrap_or(i128::MAX) as f64 / UNIT / time as f64
        };
        task.kinds.iter().map(rate).collect()
    }
}
