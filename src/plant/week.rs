//! Working time on a wall clock, which repeats every week.

use super::shift::Shift;
use crate::notation::stamp::{MONDAY, WEEK};

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Week {
    /// In order and apart. The first starts the week, even if it is empty, so every second has one.
    stretches: Vec<Stretch>,
    /// The working seconds of a week, which are never 0.
    total: i64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
struct Stretch {
    start: i64,
    end: i64,
    /// The working seconds of the week before it.
    before: i64,
}

impl Week {
    /// With no shifts, every second is a working one.
    pub fn new(shifts: &[Shift]) -> Self {
        let round_the_clock = shifts.is_empty().then_some(0..WEEK);
        // What runs past the end of the week is worked at its start.
        let mut times: Vec<_> = shifts
            .iter()
            .flat_map(Shift::times)
            .chain(round_the_clock)
            .flat_map(|time| [(time.start, time.end.min(WEEK)), (0, (time.end - WEEK).max(0))])
            .collect();
        times.sort_unstable();
        let mut stretches = Vec::new();
        let mut last = Stretch { start: 0, end: 0, before: 0 };
        for (start, end) in times {
            if start > last.end {
                stretches.push(last);
                last = Stretch { start, end, before: last.before + last.end - last.start };
            }
            last.end = last.end.max(end);
        }
        stretches.push(last);
        Self { stretches, total: last.before + last.end - last.start }
    }

    /// The working seconds from a fixed Monday to `wall`.
    pub fn worked_by(&self, wall: i64) -> i64 {
        let weeks = (wall - MONDAY).div_euclid(WEEK);
        let second = (wall - MONDAY).rem_euclid(WEEK);
        let stretch =
            self.stretches[self.stretches.partition_point(|stretch| stretch.start <= second) - 1];
        weeks * self.total + stretch.before + second.min(stretch.end) - stretch.start
    }

    /// The first wall-clock second by which [`Self::worked_by`] is `work`.
    pub fn reaches(&self, work: i64) -> i64 {
        let weeks = (work - 1).div_euclid(self.total);
        let rest = (work - 1).rem_euclid(self.total) + 1;
        let stretch =
            self.stretches[self.stretches.partition_point(|stretch| stretch.before < rest) - 1];
        MONDAY + weeks * WEEK + stretch.start + rest - stretch.before
    }
}
