//! The bound at some prices, in whole numbers and with each window's true lowest price.

use super::exchange::{Exchange, Kind, Way};

/// The binary places of a price.
const PLACES: i32 = 56;
const UNIT: f64 = (1u64 << PLACES) as f64;

pub(super) struct Settlement<'a> {
    exchange: &'a Exchange<'a>,
    /// The lowest price in each span.
    prices: Vec<i128>,
}

impl<'a> Settlement<'a> {
    /// At about these prices for the slots.
    pub fn new(exchange: &'a Exchange<'a>, log_prices: &[f64]) -> Self {
        let whole = |price: &f64| (price.exp() * UNIT).min(2f64.powi(120)) as i128;
        let mut settlement = Self { exchange, prices: log_prices.iter().map(whole).collect() };
        settlement.find_lowest();
        settlement.lower_unpaid();
        settlement.find_lowest();
        settlement
    }

    fn find_lowest(&mut self) {
        for (span, [first, second]) in self.exchange.halves() {
            self.prices[span] = self.prices[first].min(self.prices[second]);
        }
    }

    /// A slot need cost no more than the most that any order pays in a window around it.
    fn lower_unpaid(&mut self) {
        let mut paid = vec![0; self.prices.len()];
        for pair in self.exchange.all_ways.chunks(2) {
            let spans = [pair[0].span as usize, pair[1].span as usize];
            let price = self.prices[spans[0]].min(self.prices[spans[1]]);
            spans.into_iter().for_each(|span| paid[span] = price.max(paid[span]));
        }
        for (span, halves) in self.exchange.halves().rev() {
            halves.into_iter().for_each(|half| paid[half] = paid[half].max(paid[span]));
        }
        self.prices = paid;
    }

    /// A cost that saturates is too low, which only weakens the bound.
    fn order_cost(&self, order: u32) -> i128 {
        let cost = |way: &Way| self.prices[way.span as usize].saturating_mul(way.time.into());
        self.exchange.ways(order).iter().map(cost).min().unwrap_or(0)
    }

    /// A lot's worth, what it pays, and its cost. It pays no more than its worth, unless it is firm.
    fn account(&self, lot: u32) -> [i128; 3] {
        let task = self.exchange.task;
        let own = &task.lots[lot as usize];
        let worth = i128::from(own.worth[self.exchange.which]) << PLACES;
        let cost = task
            .members(lot)
            .iter()
            .map(|&order| self.order_cost(order))
            .fold(0, i128::saturating_add);
        [worth, if own.is_firm { cost } else { cost.min(worth) }, cost]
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
        for kind in &self.exchange.kinds {
            bound = bound.checked_add(self.line_cost(kind)?.checked_mul(kind.count as i128)?)?;
        }
        for lot in 0..self.exchange.task.lots.len() as u32 {
            let [worth, paid, _] = self.account(lot);
            bound = bound.checked_add(worth - paid)?;
        }
        u64::try_from(bound >> PLACES).ok()
    }

    /// Each order's share of what its lot pays.
    pub fn charges(&self) -> Vec<f64> {
        let task = self.exchange.task;
        let mut charges = vec![0.0; task.problem.len()];
        for lot in 0..task.lots.len() as u32 {
            let [_, paid, cost] = self.account(lot);
            for &order in task.members(lot) {
                charges[order as usize] =
                    self.order_cost(order) as f64 / UNIT * (paid as f64 / cost.max(1) as f64);
            }
        }
        charges
    }

    /// The mean price of each line's time.
    pub fn rates(&self) -> Vec<f64> {
        let Exchange { task, kinds, .. } = self.exchange;
        let rate = |&first: &usize| {
            let kind = &kinds[kinds.partition_point(|kind| kind.line < first)];
            let time = kind.spans.lengths().sum::<i64>().max(1);
            self.line_cost(kind).unwrap_or(i128::MAX) as f64 / UNIT / time as f64
        };
        task.kinds.iter().map(rate).collect()
    }
}
