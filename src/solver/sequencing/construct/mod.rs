//! Plans that are made in one pass.

mod dispatch;
mod insertion;

pub(super) use dispatch::dispatch;
#[cfg(feature = "planning")]
pub(crate) use insertion::first_fit;
pub(crate) use insertion::replay;
pub(super) use insertion::{fill, mend, restore_kept};
