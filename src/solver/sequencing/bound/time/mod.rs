//! A bound from prices on line time.
//!
//! Put a price of 0 or more on each slot of each line's time, and charge an order for its time at the
//! lowest price in its window. No plan then pays more than all the time costs. So no plan is worth more
//! than that cost, plus what each lot gains on its cheapest lines.
//!
//! That holds for any prices. Floating point only looks for good ones, and the bound is worked out in
//! integers. The prices are found as a market finds them: lots buy mostly where time is cheapest, and a
//! slot's price rises when it is oversold. The buyers grow choosier round by round.

mod demand;
mod exchange;
mod leads;
mod settle;
mod spans;

use crate::solver::limits::Watch;
use crate::solver::sequencing::task::Task;
use demand::Buyers;
use exchange::Exchange;
use settle::Settlement;

/// Each round asks an even sample of about so many lots. A small book has fewer rounds: one for each order,
/// and a few more.
const SAMPLE: usize = 5000;
const ROUNDS: [usize; 2] = [100, 400];
/// Demand is in proportion to the price to the power of minus this, in the first round and in the last.
const CHOOSINESS: [f64; 2] = [2.0, 1500.0];

pub(in crate::solver::sequencing) struct TimePrices {
    /// No plan has more of the worth that was asked about.
    pub bound: u64,
    /// What each order pays for its time. No lot pays more than it is worth, unless it is firm.
    pub charges: Vec<f64>,
    /// For each order of the lots that buy, the first line of the kind that it buys on.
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
    let exchange = Exchange::new(task, which);
    let stride = task.lots.len() / SAMPLE + 1;
    let work = (exchange.all_ways.len() + 4 * task.lots.len()) / stride + 2 * exchange.supply.len();
    let rounds = (ROUNDS[0] + task.orders().len()).min(ROUNDS[1]);
    let growth = (CHOOSINESS[1] / CHOOSINESS[0]).powf(1.0 / rounds as f64);

    let mut buyers = Buyers::new(&exchange, CHOOSINESS[0]);
    let mut moves = vec![0.0; exchange.supply.len()];
    for round in 0..rounds {
        let demand = buyers.demand((round % stride..task.lots.len()).step_by(stride));
        // The choosier they are, the shorter a safe move is, and the longer prices must keep moving.
        let momentum = 1.0 - buyers.choosiness.powf(-0.5).min(0.5);
        for slot in exchange.slots() {
            let excess =
                (stride as f64 * demand[slot] / (exchange.supply[slot] + 1e-9) - 1.0).min(3.0);
            moves[slot] = momentum * moves[slot] + 0.5 * excess / buyers.choosiness;
            buyers.prices[slot] += moves[slot];
        }
        buyers.choosiness *= growth;
        buyers.blend();
        if watch.spend(work).is_err() {
            break;
        }
    }

    let settlement = Settlement::new(&exchange, &buyers.prices);
    TimePrices {
        bound: settlement.bound().unwrap_or(u64::MAX).min(task.total()[which]),
        charges: settlement.charges(),
        purchases: buyers.purchases(),
        rates: settlement.rates(),
    }
}
