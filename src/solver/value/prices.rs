//! The linear relaxation, as a price for line time at each order.
//!
//! Take any prices that never rise from one order to the next, and end at 0. An order's *gain* is
//! its value less its priced time. Then every plan is worth exactly
//!
//! ```text
//!   the positive gains  +  each drop in price × the due date there          (the bound)
//! − the gains it forgoes or the deficits it takes on
//! − each drop in price × the time it leaves unused there                    (its loss)
//! ```
//!
//! That holds for any such prices, so rounding them can weaken the bound but never falsify it. All
//! arithmetic from the prices on is in whole numbers.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::items::density;
use crate::solver::Job;

/// An amount of value in fixed point, with [`Prices::shift`] bits after the point.
pub(super) type Worth = i128;

pub(super) struct Prices {
    /// For each job, and then a final 0.
    prices: Vec<Worth>,
    /// A price times its due date is at most about the total value, and so are the bound's two sums.
    /// The shift leaves that total four bits of room.
    shift: u32,
    bound: Worth,
    total: u64,
    /// How many orders the relaxation accepts, counting parts.
    pub orders: f64,
}

impl Prices {
    /// Solves the relaxation of `jobs`, which are sorted and have quantities. Also gives the jobs
    /// that it accepts whole, which are feasible.
    pub fn new(jobs: &[Job], values: &[u64]) -> (Self, Vec<bool>) {
        let total: u64 = values.iter().sum();
        let shift = 123 - (u64::BITS - total.leading_zeros());
        let mut prices = vec![0; jobs.len() + 1];
        let mut held: Vec<u64> = jobs
            .iter()
            .zip(values)
            .map(|(job, &value)| if value > 0 { job.quantity } else { 0 })
            .collect();
        // The least value per ton is on top. Of equals the earliest goes, which leaves the most room.
        let mut by_density = BinaryHeap::with_capacity(jobs.len());
        let mut load: u128 = 0;
        for (place, job) in jobs.iter().enumerate().filter(|&(place, _)| values[place] > 0) {
            by_density.push(Reverse((density(values[place], job.quantity), place)));
            load += u128::from(job.quantity);
            let mut cut_last = None;
            while load > job.due.into()
                && let Some(&Reverse((_, least))) = by_density.peek()
            {
                let cut = (load - u128::from(job.due)).min(held[least].into());
                load -= cut;
                cut_last = Some(least);
                held[least] -= cut as u64;
                if held[least] == 0 {
                    by_density.pop();
                }
            }
            if let Some(least) = cut_last {
                prices[place] =
                    (Worth::from(values[least]) << shift) / Worth::from(jobs[least].quantity);
            }
        }
        for place in (0..jobs.len()).rev() {
            prices[place] = prices[place].max(prices[place + 1]);
        }

        let orders =
            held.iter().zip(jobs).map(|(&held, job)| held as f64 / job.quantity as f64).sum();
        let mut this = Self { prices, shift, bound: 0, total, orders };
        let share = |(place, (&job, &value))| {
            this.gain(place, job, value).max(0) + this.drop_after(place) * Worth::from(job.due)
        };
        this.bound = jobs.iter().zip(values).enumerate().map(share).sum();
        (this, held.iter().zip(jobs).map(|(&held, job)| held == job.quantity).collect())
    }

    #[inline]
    pub fn at(&self, place: usize) -> Worth {
        self.prices[place]
    }

    #[inline]
    pub fn drop_after(&self, place: usize) -> Worth {
        self.prices[place] - self.prices[place + 1]
    }

    #[inline]
    pub fn gain(&self, place: usize, job: Job, value: u64) -> Worth {
        self.worth(value) - self.prices[place] * Worth::from(job.quantity)
    }

    #[inline]
    pub fn worth(&self, value: u64) -> Worth {
        Worth::from(value) << self.shift
    }

    /// The most that a plan can lose and still be worth more than `value`.
    pub fn spare(&self, value: u64) -> Worth {
        self.bound - self.worth(value) - self.worth(1)
    }

    /// The most that a plan can be worth if it loses `loss` or more.
    pub fn bound_after(&self, loss: Worth) -> u64 {
        (self.bound.saturating_sub(loss) >> self.shift).clamp(0, self.total.into()) as u64
    }

    /// The bound, roughly and unrounded.
    pub fn estimate(&self) -> f64 {
        self.bound as f64 / self.worth(1) as f64
    }
}
