//! Keeps the promises of an earlier plan.

mod changes;
mod comparison;
mod earlier;
mod json;
mod matching;
mod parts;
mod record;
mod tables;
mod unchanged;

pub use changes::Changes;
pub use earlier::EarlierPlan;
pub(super) use matching::Matches;
