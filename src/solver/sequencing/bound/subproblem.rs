//! Some of the plans: those that agree with a few decisions.
//!
//! Each question has two answers, and every plan agrees with at least one. A plan's times are those that
//! `pricing` gives it: in ticks, with each product in turn, and as early as can be.

use std::ops::Range;

use crate::solver::sequencing::model::Task;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Acceptance {
    Open,
    Accepted,
    Rejected,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Question {
    IsAccepted {
        group: u32,
    },
    /// If the order runs at all.
    RunsOn {
        order: u32,
        kind: usize,
    },
    EndsBefore {
        order: u32,
        time: u32,
    },
}

pub(super) type Decision = (Question, bool);

#[derive(Clone)]
pub(super) struct Subproblem {
    pub acceptances: Vec<Acceptance>,
    /// For each kind of line, when each order may end there.
    pub ends: Vec<Vec<Range<u32>>>,
    /// How many lines of each kind there are to fill.
    pub lines: Vec<usize>,
}

impl Subproblem {
    pub fn new(task: &Task<'_>, decisions: &[Decision]) -> Self {
        let count = |first: usize| task.kinds.iter().filter(|&&kind| kind == first).count();
        let lines: Vec<usize> =
            (0..task.kinds.len()).map(count).filter(|&count| count > 0).collect();
        let acceptances = task
            .groups
            .iter()
            .map(|group| if group.is_firm { Acceptance::Accepted } else { Acceptance::Open });
        let mut subproblem = Self {
            acceptances: acceptances.collect(),
            ends: vec![vec![0..u32::MAX; task.problem.len()]; lines.len()],
            lines,
        };
        for &decision in decisions {
            subproblem.decide(task, decision);
        }
        subproblem
    }

    /// Leaves an `order` to a line that is no longer in the subproblem. The rest of its group must then run too.
    pub fn place(&mut self, task: &Task<'_>, order: u32) {
        self.forbid(order);
        if let Some(group) = task.group_of(order) {
            self.acceptances[group as usize] = Acceptance::Accepted;
        }
    }

    pub fn may_run(&self, order: u32) -> bool {
        self.ends.iter().any(|ends| !ends[order as usize].is_empty())
    }

    pub fn lines_left(&self) -> usize {
        self.lines.iter().sum()
    }

    /// Lets an `order` run on no line.
    fn forbid(&mut self, order: u32) {
        for ends in &mut self.ends {
            ends[order as usize].end = 0;
        }
    }

    fn decide(&mut self, task: &Task<'_>, (question, answer): Decision) {
        match question {
            Question::IsAccepted { group } if answer => {
                self.acceptances[group as usize] = Acceptance::Accepted;
            }
            Question::IsAccepted { group } => {
                self.acceptances[group as usize] = Acceptance::Rejected;
                for &order in task.members(group) {
                    self.forbid(order);
                }
            }
            Question::RunsOn { order, kind } => {
                for (own, ends) in self.ends.iter_mut().enumerate() {
                    let is_allowed = if answer { own == kind } else { own != kind };
                    if !is_allowed {
                        ends[order as usize].end = 0;
                    }
                }
            }
            Question::EndsBefore { order, time } => {
                for ends in &mut self.ends {
                    let Range { start, end } = &mut ends[order as usize];
                    if answer {
                        *end = time.min(*end);
                    } else {
                        *start = time.max(*start);
                    }
                }
            }
        }
    }

    pub fn is_rejected(&self, task: &Task<'_>, order: u32) -> bool {
        task.group_of(order)
            .is_none_or(|group| self.acceptances[group as usize] == Acceptance::Rejected)
    }
}
