//! One line with no release date and no changeover runs by due date, and has exact solvers of its own.
//! A set-up is then part of an order's length, and a group with one due date is one job.

use crate::solver::sequencing::model::{Sequences, Task};
use crate::solver::{Instance, Job, sort};

pub(crate) struct Reduced {
    pub instance: Instance,
    /// The group that each job is.
    pub groups: Vec<u32>,
}

impl Task<'_> {
    /// The task as an instance for those solvers, if it is one.
    pub fn reduce(&self) -> Option<Reduced> {
        let [line] = &self.problem.lines[..] else { return None };
        if line.changeovers.longest > 0 || self.has_penalties() {
            return None;
        }
        let mut jobs: Vec<(u32, Job)> = Vec::with_capacity(self.groups.len());
        for group in 0..self.groups.len() as u32 {
            let window = |order: u32| &self.problem.windows(order)[0];
            let due = window(self.members(group)[0]).due;
            let is_plain = |&order: &u32| {
                window(order).due == due
                    && window(order).release as u64 <= line.free_from + line.setup
            };
            if !self.members(group).iter().all(is_plain) {
                return None;
            }
            // What is due before the line is free cannot be on time, even if it is empty.
            if let Some(due) = (due as u64).checked_sub(line.free_from) {
                jobs.push((group, Job { quantity: self.least_time(group) as u64, due }));
            }
        }
        sort::by_key(&mut jobs, |(_, job)| job.due);

        let (groups, jobs): (Vec<u32>, Vec<Job>) = jobs.into_iter().unzip();
        let firm = groups.iter().map(|&group| self.groups[group as usize].is_firm).collect();
        Some(Reduced {
            instance: Instance::new(jobs, firm).expect("the firm orders have been placed"),
            groups,
        })
    }
}

impl Reduced {
    /// Each job's first or second worth.
    pub fn worths(&self, task: &Task<'_>, which: usize) -> Vec<u64> {
        self.groups.iter().map(|&group| task.groups[group as usize].worth[which]).collect()
    }

    pub fn sequences(&self, task: &Task<'_>, accepted: &[bool]) -> Sequences {
        let groups = self.groups.iter().zip(accepted).filter(|&(_, &is_accepted)| is_accepted);
        vec![groups.flat_map(|(&group, _)| task.members(group)).copied().collect()]
    }
}
