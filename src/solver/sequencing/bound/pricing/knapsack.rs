//! The most that a line with no release and no changeover can earn, by Lawler and Moore's program.
//!
//! Such a line runs its orders by due date, so each is decided once for every moment at which it may end.
//! Earnings are whole numbers below 2⁵³. An `f64` holds those exactly, and is quicker to compare in bulk.

use std::ops::Range;

use super::jobs::{Job, Jobs};

/// So many of its decisions are the work of one cell of the sweep.
pub(super) const CELLS_IN_ONE: usize = 4;

/// A job that the line may run, for a price.
struct Offer {
    price: f64,
    length: usize,
    /// When it may end. That is never before its length.
    ends: Range<usize>,
}

/// Memory that is used again for each run.
#[derive(Clone, Default)]
pub(super) struct Knapsack {
    /// For each moment, the most that the offers so far can have earned by then.
    earned: Vec<f64>,
    /// The same without the latest offer.
    before: Vec<f64>,
    /// A row for each offer: whether it raised what is earned, for each moment from its first end on.
    is_taken: Vec<bool>,
}

impl Knapsack {
    /// The jobs that earn the most, from the last back, and the work that it took.
    pub fn solve<'j>(
        &mut self,
        jobs: &'j Jobs,
        prices: &[i64],
        ends: &[Range<u32>],
    ) -> (Vec<&'j Job>, usize) {
        let offer = |&Job { order, length, due, .. }: &Job| {
            let Range { start, end } = ends[order as usize];
            let ends = (jobs.ready[0] + length).max(start as usize)..(due + 1).min(end as usize);
            Offer { price: prices[order as usize] as f64, length, ends }
        };
        let offers: Vec<Offer> = jobs.list.iter().map(offer).collect();
        self.earned.clear();
        self.earned.push(0.0);
        self.is_taken.clear();
        let rows: Vec<Range<usize>> = offers.iter().map(|offer| self.consider(offer)).collect();

        let (mut taken, mut latest) = (Vec::new(), usize::MAX);
        for ((job, offer), row) in jobs.list.iter().zip(&offers).zip(rows).rev() {
            let row = &self.is_taken[row];
            if let Some(moment) = latest.checked_sub(offer.ends.start)
                && row.get(moment).or(row.last()) == Some(&true)
            {
                taken.push(job);
                latest = latest.min(offer.ends.end - 1) - offer.length;
            }
        }
        (taken, self.is_taken.len() / CELLS_IN_ONE + 15 * offers.len())
    }

    /// Gives the offer's row.
    fn consider(&mut self, offer: &Offer) -> Range<usize> {
        let Self { earned, before, is_taken } = self;
        let &Offer { price, length, ref ends } = offer;
        let row = is_taken.len();
        if ends.is_empty() {
            return row..row;
        }
        earned.resize(earned.len().max(ends.end), earned[earned.len() - 1]);
        std::mem::swap(earned, before);
        earned.resize(before.len(), 0.0);
        earned[..ends.start].copy_from_slice(&before[..ends.start]);

        let decide = |((earned, &without), at_start): ((&mut f64, &f64), &f64)| {
            let is_better = at_start + price > without;
            *earned = if is_better { at_start + price } else { without };
            is_better
        };
        let starts = &before[ends.start - length..ends.end - length];
        let within = earned[ends.clone()].iter_mut().zip(&before[ends.clone()]);
        is_taken.extend(within.zip(starts).map(decide));
        let later = earned[ends.end..].iter_mut().zip(&before[ends.end..]);
        is_taken.extend(later.zip(std::iter::repeat(&starts[starts.len() - 1])).map(decide));
        row..is_taken.len()
    }
}
