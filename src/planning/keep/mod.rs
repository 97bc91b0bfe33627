//! Keeps the promises of an earlier plan.

mod changes;
mod earlier;
mod matching;

pub use changes::Changes;
pub use earlier::EarlierPlan;
pub(super) use matching::Matches;
