//! Bounds for values that are about a rate per ton, plus or less a sum per order.
//!
//! No plan accepts more orders than Moore–Hodgson does. So for any fee, a plan is worth at most the
//! fee times that number, plus the relaxation's bound with the fee taken off every value. Where a sum is
//! added per order, that sum is the best fee, and the bound is far tighter than the relaxation's.
//!
//! Where a sum is taken off, the relaxation pays only part of it for an order that it cuts short. Let such
//! an order pay all of it. The most tons that any number of orders can make then come from one sweep, which
//! cuts the smallest order whenever a due date is passed.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::items::Items;
use super::prices::Prices;
use super::{Solver, Watch};

const MOST_TRIALS: usize = 12;
/// The binary places of a rate.
const PLACES: u32 = 24;

/// The bound at a fee, and its slope. It is convex in the fee.
#[derive(Clone, Copy)]
struct Tangent {
    fee: u64,
    bound: f64,
    slope: f64,
}

impl Solver<'_> {
    pub(super) fn bound_by_count(&mut self, watch: &mut Watch<'_>) {
        let (rate, sum) = regression(self.items);
        if sum < 0.0 {
            self.best.bound_by(with_whole_sums(self.items, rate).unwrap_or(u64::MAX));
        }
        let fee = sum.round() as u64;
        self.bound_by_fee((fee > 0).then_some(fee), watch);
    }

    /// Lowers the bound, trying the first `fee` and then each fee where the tangents on either side of the best one meet.
    fn bound_by_fee(&mut self, mut fee: Option<u64>, watch: &mut Watch<'_>) {
        let Self { items, prices, most_orders, .. } = *self;
        let most = most_orders as f64;
        let dearest = items.values.iter().copied().max().unwrap_or(0);
        let mut low = Tangent { fee: 0, bound: prices.estimate(), slope: most - prices.orders };
        let mut high = Tangent { fee: dearest, bound: dearest as f64 * most, slope: most };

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
            if tangent.slope < 0.0 {
                low = tangent;
            } else {
                high = tangent;
            }
        }
    }
}

/// The bound at about this `rate`, with the greatest sum that leaves no order's value too low.
fn with_whole_sums(items: &Items, rate: f64) -> Option<u64> {
    let rate = i128::from((rate * f64::from(1 << PLACES)).round() as i64);
    let earned = |quantity: u64| rate * i128::from(quantity);
    let sums = items.jobs.iter().zip(&items.values);
    let sum = sums
        .map(|(job, &value)| earned(job.quantity).saturating_sub(i128::from(value) << PLACES))
        .min()?;
    if sum < 0 || rate < 0 {
        return None;
    }

    let (mut held, mut load) = (BinaryHeap::new(), 0);
    for job in &items.jobs {
        held.push(Reverse(job.quantity));
        load += u128::from(job.quantity);
        while load > job.due.into() {
            let Reverse(smallest) = held.pop()?;
            let cut = (load - u128::from(job.due)).min(smallest.into()) as u64;
            if cut < smallest {
                held.push(Reverse(smallest - cut));
            }
            load -= u128::from(cut);
        }
    }

    let bound: i128 =
        held.into_iter().map(|Reverse(quantity)| (earned(quantity) - sum).max(0)).sum();
    u64::try_from(bound >> PLACES).ok()
}

/// The rate per ton and the sum per order that best fit the values to the quantities.
fn regression(items: &Items) -> (f64, f64) {
    let mean = |term: &dyn Fn(f64, f64) -> f64| {
        let points = items.jobs.iter().zip(&items.values);
        let sum: f64 = points.map(|(job, &value)| term(job.quantity as f64, value as f64)).sum();
        sum / items.jobs.len() as f64
    };
    let mean_quantity = mean(&|quantity, _| quantity);
    let mean_value = mean(&|_, value| value);
    let covariance = mean(&|quantity, value| (quantity - mean_quantity) * (value - mean_value));
    let variance = mean(&|quantity, _| (quantity - mean_quantity).powi(2));
    let rate = covariance / variance;
    (rate, mean_value - rate * mean_quantity)
}
