//! Closures, as stretches that are cut out of some working time.

use super::galloping::partition_point;

#[derive(Debug, Default, PartialEq)]
pub(super) struct Stops(Vec<Stop>);

#[derive(Clone, Copy, Debug, Default, PartialEq)]
struct Stop {
    /// The work that is done before it.
    done: i64,
    /// The working seconds that it and all the earlier ones take away.
    lost: i64,
}

impl Stops {
    /// `closed` is sorted, and may overlap. `worked_by` gives the working time that they cut into.
    pub fn new(closed: &[(i64, i64)], worked_by: impl Fn(i64) -> i64) -> Self {
        let mut stops = Vec::new();
        let mut last = Stop::default();
        for &(from, to) in closed {
            let (from, to) = (worked_by(from).max(last.done + last.lost), worked_by(to));
            if from < to {
                last = Stop { done: from - last.lost, lost: last.lost + to - from };
                stops.push(last);
            }
        }
        Self(stops)
    }

    /// How many of the first `work` seconds are left once the stops are taken out.
    #[inline]
    pub fn take_out(&self, work: i64) -> i64 {
        let passed = partition_point(&self.0, 0, |stop| stop.done + stop.lost <= work);
        let left = work - self.lost_in(passed);
        self.0.get(passed).map_or(left, |next| left.min(next.done))
    }

    /// The fewest seconds of which [`Self::take_out`] leaves `work`.
    #[inline]
    pub fn put_back(&self, work: i64) -> i64 {
        work.saturating_add(self.lost_in(partition_point(&self.0, 0, |stop| stop.done < work)))
    }

    /// What the first so many stops take away.
    #[inline]
    fn lost_in(&self, stops: usize) -> i64 {
        self.0[..stops].last().map_or(0, |stop| stop.lost)
    }
}
