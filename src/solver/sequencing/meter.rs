//! Counts one thread's work, and tells it when to stop.

use std::ops::ControlFlow;

use super::model::Score;

/// Is given the steps since it was last called, and the score of a plan that has been found.
type Observer<'a> = &'a mut dyn FnMut(u64, Score) -> ControlFlow<()>;

pub(crate) struct Meter<'a> {
    /// All the work so far. A step is about what it takes to look at one gap.
    pub steps: u64,
    pub is_stopped: bool,
    observer: Observer<'a>,
}

impl<'a> Meter<'a> {
    pub fn new(observer: Observer<'a>) -> Self {
        Self { steps: 0, is_stopped: false, observer }
    }

    /// Counts `steps`, after which the `best` plan has this score.
    #[inline]
    pub fn spend(&mut self, steps: u64, best: Score) {
        self.steps += steps;
        self.is_stopped = self.is_stopped || (self.observer)(steps, best).is_break();
    }

    /// The same, as the observer of another meter.
    pub fn pass_on(&mut self, steps: u64, best: Score) -> ControlFlow<()> {
        self.spend(steps, best);
        if self.is_stopped { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }
}
