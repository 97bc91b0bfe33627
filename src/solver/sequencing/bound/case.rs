//! Some of the plans: those that agree with a few decisions.
//!
//! Each question has two answers, and every plan agrees with at least one. A plan's times are those that
//! `timeline` gives it: in grains, with each product in turn, and as early as can be.

use std::ops::Range;

use crate::solver::sequencing::task::Task;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Fate {
    Open,
    Accepted,
    Rejected,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Question {
    IsAccepted {
        lot: u32,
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
pub(super) struct Case {
    pub fates: Vec<Fate>,
    /// For each kind of line, when each order may end there.
    pub ends: Vec<Vec<Range<u32>>>,
}

impl Case {
    pub fn new(task: &Task<'_>, kinds: usize, decisions: &[Decision]) -> Self {
        let fates =
            task.lots.iter().map(|lot| if lot.is_firm { Fate::Accepted } else { Fate::Open });
        let mut case = Self {
            fates: fates.collect(),
            ends: vec![vec![0..u32::MAX; task.problem.len()]; kinds],
        };
        decisions.iter().for_each(|&decision| case.decide(task, decision));
        case
    }

    fn decide(&mut self, task: &Task<'_>, (question, answer): Decision) {
        if let Question::IsAccepted { lot } = question {
            self.fates[lot as usize] = if answer { Fate::Accepted } else { Fate::Rejected };
        }
        for (own, ends) in self.ends.iter_mut().enumerate() {
            match question {
                Question::IsAccepted { lot } if !answer => {
                    task.members(lot).iter().for_each(|&order| ends[order as usize].end = 0);
                }
                Question::RunsOn { order, kind } if answer != (own == kind) => {
                    ends[order as usize].end = 0
                }
                Question::EndsBefore { order, time } => {
                    let Range { start, end } = &mut ends[order as usize];
                    if answer { *end = time.min(*end) } else { *start = time.max(*start) }
                }
                _ => {}
            }
        }
    }

    pub fn is_rejected(&self, task: &Task<'_>, order: u32) -> bool {
        task.lot_of(order).is_none_or(|lot| self.fates[lot as usize] == Fate::Rejected)
    }
}
