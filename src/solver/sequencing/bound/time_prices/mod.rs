//! The Lagrangian relaxation of the lines' capacities: a bound from prices on line time.
//!
//! Put a price of 0 or more on each slot of each line's time, and charge an order for its time at the
//! lowest price in its window. No plan then pays more than all the time costs. So no plan is worth more
//! than that cost, plus what each group gains on its cheapest lines.
//!
//! That holds for any prices. Floating point only looks for good ones, and the bound is worked out in
//! integers. The prices are found as a market finds them: groups buy mostly where time is cheapest, and a
//! slot's price rises when it is oversold. The buyers grow choosier round by round.

mod certificate;
mod demand;
mod market;
mod setups;
mod spans;

use crate::solver::limits::Watch;
use crate::solver::portable::power;
use crate::solver::sequencing::model::Task;
use crate::solver::sequencing::parameters::time_prices::*;
use certificate::Certificate;
use demand::Demand;
use market::Market;
pub(super) use spans::Spans;

pub(in crate::solver::sequencing) struct TimePrices {
    /// No plan has more of the worth that was asked about.
    pub bound: u64,
    /// What each order pays for its time. No group pays more than it is worth, unless it is firm.
    pub charges: Vec<f64>,
    /// For each order of the groups that buy, the first line of the kind that it buys on.
    pub purchases: Vec<Option<u32>>,
    /// The mean price of each line's time.
    pub rates: Vec<f64>,
}

/// Prices the first or the second worth.
pub(in crate::solver::sequencing) fn price_time(
    task: &Task<'_>,
    which: usize,
    watch: &mut Watch<'_>,
) -> TimePrices {
    let market = Market::new(task, which);
    let stride = task.groups.len() / SAMPLE + 1;
    let work = (market.all_ways.len() + 4 * task.groups.len()) / stride + 2 * market.supply.len();
    let [fewest_rounds, most_rounds] = ROUNDS;
    let rounds = (fewest_rounds + task.orders().len()).min(most_rounds);
    let [first_sharpness, last_sharpness] = SHARPNESS;
    let growth = power(last_sharpness / first_sharpness, 1.0 / rounds as f64);

    let mut demand = Demand::new(&market, first_sharpness);
    let mut moves = vec![0.0; market.supply.len()];
    for round in 0..rounds {
        let bought = demand.by_slot((round % stride..task.groups.len()).step_by(stride));
        // The choosier they are, the shorter a safe move is, and the longer prices must keep moving.
        let momentum = 1.0 - demand.sharpness.sqrt().recip().min(0.5);
        for slot in market.slots() {
            let excess =
                (stride as f64 * bought[slot] / (market.supply[slot] + 1e-9) - 1.0).min(3.0);
            moves[slot] = momentum * moves[slot] + 0.5 * excess / demand.sharpness;
            demand.prices[slot] += moves[slot];
        }
        demand.sharpness *= growth;
        demand.blend();
        if watch.spend(work).is_err() {
            break;
        }
    }

    let certificate = Certificate::new(&market, &demand.prices);
    TimePrices {
        bound: certificate.bound().unwrap_or(u64::MAX).min(task.total()[which]),
        charges: certificate.charges(),
        purchases: demand.purchases(),
        rates: certificate.rates(),
    }
}
