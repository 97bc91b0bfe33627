//! Plans that are made in one pass.

mod dispatch;
mod earliest_due;
mod insertion;

pub(super) use dispatch::dispatch;
pub(super) use earliest_due::earliest_due;
#[cfg(feature = "planning")]
pub(crate) use insertion::first_fit;
pub(crate) use insertion::replay;
pub(super) use insertion::{fill, mend, restore_kept};
