//! What it costs for an order to end after its target, within its grace.

use super::line::Line;
use super::problem::Window;

/// One order's price for lateness.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Penalty {
    /// When it is due on the lines' clock. On a line with none, it is due at its target.
    pub due: i64,
    /// Being late for a `period` costs the `rate`. The cost is rounded up, and then counts `weight` times.
    pub rate: u64,
    pub period: u64,
    pub weight: u64,
}

impl Penalty {
    pub fn is_free(&self) -> bool {
        self.rate == 0 || self.weight == 0
    }

    /// By how much the order is late, if it has this `end` in its `window`.
    #[inline]
    pub fn lateness(&self, line: &Line, window: &Window, end: i64) -> i64 {
        if end <= window.target {
            return 0;
        }
        match &line.clock {
            Some(clock) => (clock.time(end) - self.due).max(0),
            None => end - window.target,
        }
    }

    /// What that costs. It saturates.
    #[inline]
    pub fn cost(&self, line: &Line, window: &Window, end: i64) -> u64 {
        match self.lateness(line, window, end) {
            0 => 0,
            lateness => self.cost_of(lateness.unsigned_abs()),
        }
    }

    #[inline]
    pub fn cost_of(&self, lateness: u64) -> u64 {
        let cost = (u128::from(self.rate) * u128::from(lateness)).div_ceil(self.period.into());
        u64::try_from(cost).unwrap_or(u64::MAX).saturating_mul(self.weight)
    }

    /// About what one unit of lateness costs.
    pub fn slope(&self) -> f64 {
        self.rate as f64 / self.period as f64 * self.weight as f64
    }
}
