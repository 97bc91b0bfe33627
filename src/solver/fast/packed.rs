//! An order in 32 bits, and the sort for it.

use super::coarse;
use super::frontier::{CLASSES, Frontier};
use super::sieve::Item;
use super::tally::Tally;
use crate::solver::Job;
use crate::solver::sort::{counts_to_starts, deal};

/// The due date above the quantity, so that words sort by due date.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
#[repr(transparent)]
pub(crate) struct Packed(pub u32);

impl Packed {
    pub const QUANTITY_BITS: u32 = CLASSES.ilog2();
    pub const DUE_BITS: u32 = u32::BITS - Self::QUANTITY_BITS;

    #[inline]
    pub fn new(job: Job) -> Option<Self> {
        let fits = (job.quantity >> Self::QUANTITY_BITS | job.due >> Self::DUE_BITS) == 0;
        fits.then_some(Self((job.due << Self::QUANTITY_BITS | job.quantity) as u32))
    }

    #[inline]
    pub fn job(self) -> Job {
        Job { quantity: self.size() as u64, due: self.due() }
    }

    #[inline]
    pub(super) fn size(self) -> usize {
        self.0 as usize % CLASSES
    }
}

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

    fn solve(orders: &mut [Self], frontier: &mut Frontier) -> usize {
        if orders.len() >= coarse::WORTHWHILE
            && let Some(count) = coarse::count(orders, frontier)
        {
            return count;
        }
        sort_by_due(orders, |order| order);
        let mut tally = Tally::new();
        for &order in &*orders {
            if let Some(size) = tally.offer(order) {
                frontier.reject(size, order.due());
            }
        }
        tally.accepted()
    }
}

/// Sorts `items` stably by their orders' due dates. Three radix passes beat two, whose buckets
/// would not fit the first-level cache.
pub(super) fn sort_by_due<T: Copy>(items: &mut [T], order: impl Fn(T) -> Packed) {
    const BUCKETS: usize = 256;
    /// Where each pass's digit starts and ends in a due date.
    const BITS: [u32; 4] = [0, 7, 14, Packed::DUE_BITS];
    if items.len() < BUCKETS / 4 {
        return items.sort_by_key(|&item| order(item).due());
    }
    let digit =
        |item: T, pass: usize| (order(item).due() as usize % (1 << BITS[pass + 1])) >> BITS[pass];
    let mut next = [[0; BUCKETS]; 3];
    for &item in &*items {
        (0..3).for_each(|pass| next[pass][digit(item, pass)] += 1);
    }
    next.iter_mut().for_each(|counts| counts_to_starts(counts));
    let mut spare = items.to_vec();
    deal(&spare, items, &mut next[0], |item| digit(item, 0));
    deal(items, &mut spare, &mut next[1], |item| digit(item, 1));
    deal(&spare, items, &mut next[2], |item| digit(item, 2));
}
