//! A line in a plan.

use std::ops::Range;

use super::Clock;

#[derive(Clone, Debug)]
pub(crate) struct Line {
    pub name: String,
    /// It turns the times of the line's orders into the plant's.
    pub clock: Clock,
    /// Its rate, hours and closed time, in words.
    pub about: String,
    /// Where its orders are in the plan.
    pub positions: Range<usize>,
}
