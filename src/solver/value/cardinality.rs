//! A bound from the number of orders.
//!
//! No plan accepts more orders than Moore–Hodgson does. So for any fee, a plan is worth at most the
//! fee times that number, plus the relaxation's bound with the fee taken off every value. Where a
//! value is a rate per ton plus a sum per order, that sum is the best fee, and the bound is far
//! tighter than the relaxation's.

use super::items::Items;
use super::prices::Prices;
use super::{Solver, Watch};

const MOST_TRIALS: usize = 12;

/// The bound at a fee, and its slope. It is convex in the fee.
#[derive(Clone, Copy)]
struct Tangent {
    fee: u64,
    bound: f64,
    slope: f64,
}

impl Solver<'_> {
    /// Lowers the bound, trying each fee where the tangents on either side of the best one meet.
    pub(super) fn bound_by_count(&mut self, watch: &mut Watch<'_>) {
        let Self { items, prices, most_orders, .. } = *self;
        let most = most_orders as f64;
        let dearest = items.values.iter().copied().max().unwrap_or(0);
        let mut low = Tangent { fee: 0, bound: prices.estimate(), slope: most - prices.orders };
        let mut high = Tangent { fee: dearest, bound: dearest as f64 * most, slope: most };
        let mut fee = fee_by_regression(items);
        for _ in 0..MOST_TRIALS {
            if low.slope >= 0.0 || high.fee - low.fee < 2 || self.is_over(watch) {
                return;
            }
            let width = (high.fee - low.fee) as f64;
            let meeting = (high.bound - high.slope * width - low.bound) / (low.slope - high.slope);
            if low.bound + low.slope * meeting >= self.best.bound as f64 {
                return;
            }
            let fee = fee
                .take()
                .unwrap_or(low.fee.saturating_add(meeting.round() as u64))
                .clamp(low.fee + 1, high.fee - 1);
            let values: Vec<u64> =
                items.values.iter().map(|value| value.saturating_sub(fee)).collect();
            let (relaxed, _) = Prices::new(&items.jobs, &values);
            self.best.bound_by(
                relaxed.bound_after(0).saturating_add(fee.saturating_mul(most_orders as u64)),
            );
            let tangent = Tangent {
                fee,
                bound: relaxed.estimate() + fee as f64 * most,
                slope: most - relaxed.orders,
            };
            *(if tangent.slope < 0.0 { &mut low } else { &mut high }) = tangent;
        }
    }
}

/// The sum per order in the line that best fits the values to the quantities: a good first try.
fn fee_by_regression(items: &Items) -> Option<u64> {
    let points = || {
        items
            .jobs
            .iter()
            .zip(&items.values)
            .map(|(job, &value)| (job.quantity as f64, value as f64))
    };
    let mean = |term: &dyn Fn((f64, f64)) -> f64| {
        points().map(term).sum::<f64>() / items.jobs.len() as f64
    };
    let (quantity, value) = (mean(&|point| point.0), mean(&|point| point.1));
    let rate = mean(&|point| (point.0 - quantity) * (point.1 - value))
        / mean(&|point| (point.0 - quantity).powi(2));
    Some((value - rate * quantity).round() as u64).filter(|&fee| fee > 0)
}
