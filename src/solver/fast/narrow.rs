//! How packed orders are sorted and counted.

use super::coarse;
use super::frontier::{CLASSES, Frontier};
use super::item::{HeadStart, Item};
use super::packed::Packed;
use super::tally::Tally;
use crate::solver::sort::{counts_to_starts, deal};

impl Item for Packed {
    #[inline]
    fn class(self) -> usize {
        self.size()
    }

    #[inline]
    fn due(self) -> u64 {
        u64::from(self.0 >> Self::QUANTITY_BITS)
    }

    fn with_due(self, due: u64) -> Self {
        let due = due.min((1 << Self::DUE_BITS) - 1) as u32;
        Self(due << Self::QUANTITY_BITS | self.size() as u32)
    }

    /// Two radix passes.
    fn sort_by_due(orders: &mut [Self]) {
        const BITS: u32 = Packed::DUE_BITS / 2;
        const BUCKETS: usize = 1 << BITS;
        if orders.len() < BUCKETS / 12 {
            return orders.sort_unstable();
        }
        let low = |order: Self| order.due() as usize % BUCKETS;
        let high = |order: Self| (order.due() >> BITS) as usize;
        let (mut lows, mut highs) = ([0; BUCKETS], [0; BUCKETS]);
        for &order in &*orders {
            lows[low(order)] += 1;
            highs[high(order)] += 1;
        }
        counts_to_starts(&mut lows);
        counts_to_starts(&mut highs);
        let mut spare = vec![Self::default(); orders.len()];
        deal(orders, &mut spare, &mut lows, low);
        deal(&spare, orders, &mut highs, high);
    }

    fn accepted_by_class(sorted: &[Self]) -> [u32; CLASSES] {
        let mut tally = Tally::new();
        tally.sweep(sorted, &mut Frontier::new());
        *tally.counts()
    }

    fn without_sieve(sample: &[Self]) -> Option<Box<dyn HeadStart<Self>>> {
        Some(Box::new(coarse::Table::from_sample(sample)?))
    }

    fn solve(orders: &mut [Self], frontier: &mut Frontier) -> usize {
        if orders.len() >= coarse::WORTHWHILE
            && let Some(count) = coarse::count(orders, frontier)
        {
            return count;
        }
        Self::sort_by_due(orders);
        let mut tally = Tally::new();
        tally.sweep(orders, frontier);
        tally.accepted()
    }
}
