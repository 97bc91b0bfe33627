//! The best plan and the best bound so far, and which methods they are owed to.

use super::model::{Score, Scored, Task, Worth};
use super::statistics::{Method, Statistics};

pub(super) struct Incumbent<'a> {
    pub task: &'a Task<'a>,
    pub best: Scored,
    /// No plan has more of the first worth. None with as much as the best has more of the second.
    pub bound: Worth,
    /// The most of the first worth that any plan has had. In a repair the best plan may have less.
    pub most: u64,
    pub statistics: Statistics,
}

impl<'a> Incumbent<'a> {
    pub fn new(task: &'a Task<'a>, start: Scored) -> Self {
        Self {
            task,
            most: start.worth()[0],
            best: start,
            bound: task.ceiling.map_or(task.total(), |ceiling| [ceiling, 0]),
            statistics: Statistics::new(),
        }
    }

    pub fn achieved(&self) -> u64 {
        self.best.worth()[0]
    }

    pub fn is_proven(&self) -> bool {
        self.best.worth() == self.bound
    }

    /// What the plan is worth, or its late cost if only that is at stake.
    pub fn stake(&self) -> f64 {
        let stake = match self.task.ceiling {
            Some(ceiling) => ceiling.saturating_sub(self.achieved()),
            None => self.achieved(),
        };
        stake.max(1) as f64
    }

    /// The gap, as a share of the stake. The last unit does not count, since it may be only rounding.
    pub fn gap(&self) -> f64 {
        (self.bound[0] - self.achieved()).saturating_sub(1) as f64 / self.stake()
    }

    /// Whether a plan with this `score` is proven, and leaves nothing to tidy.
    pub fn is_final(&self, score: Score) -> bool {
        let has_changeovers = score.setup_time() > 0 && self.task.problem.has_changeovers();
        let is_untidy =
            self.task.is_shown() && self.task.is_tidied && (score.moved() > 0 || has_changeovers);
        score.worth == self.bound && !is_untidy
    }

    pub fn offer(&mut self, plan: &Scored, method: Method) {
        self.most = self.most.max(plan.worth()[0]);
        // A bound that is only the task's ceiling may be passed.
        self.bound[0] = self.bound[0].max(self.most);
        if plan.score > self.best.score {
            let raised = plan.worth()[0].saturating_sub(self.achieved());
            let gains = self.statistics.entry(method).or_default();
            gains.plans += 1;
            gains.raised += raised;
            self.best = plan.clone();
        }
    }

    /// Takes a `bound` on the first worth of the plans that have more than the most so far.
    pub fn lower(&mut self, bound: u64, method: Method) {
        let bound = bound.max(self.most);
        if bound < self.bound[0] {
            self.statistics.entry(method).or_default().lowered += self.bound[0] - bound;
            self.bound[0] = bound;
        }
    }
}
