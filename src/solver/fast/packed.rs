//! An order in 32 bits.

use super::frontier::CLASSES;
use super::item::Item;
use crate::solver::Job;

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
