//! The orders that could best take each other's places: those with a short changeover and like dates.

use crate::solver::sequencing::model::{Task, Window};
use crate::solver::sequencing::parameters::ruin_recreate::{
    DATE_WEIGHT, NEIGHBOUR_RADIUS, NEIGHBOURS,
};

/// Each list is made when it is first wanted.
pub(super) struct Neighbours<'a> {
    task: &'a Task<'a>,
    lists: Vec<Box<[u32]>>,
}

impl<'a> Neighbours<'a> {
    pub fn new(task: &'a Task<'a>) -> Self {
        Self { task, lists: vec![Box::default(); task.problem.len()] }
    }

    /// The nearest first, which is `order` itself.
    pub fn of(&mut self, order: u32) -> &[u32] {
        if self.lists[order as usize].is_empty() {
            self.lists[order as usize] = self.find(order);
        }
        &self.lists[order as usize]
    }

    fn find(&self, order: u32) -> Box<[u32]> {
        let (task, at) = (self.task, order as usize);
        let own = &task.problem.windows(order)[0];
        let line = &task.problem.lines[own.line as usize];
        let distance = |other: &Window| {
            let apart = own.target.abs_diff(other.target) + own.release.abs_diff(other.release);
            line.changeovers.time(own.product, other.product) + (DATE_WEIGHT * apart as f64) as u64
        };
        let first = at.saturating_sub(NEIGHBOUR_RADIUS) as u32;
        let end = task.problem.len().min(at + NEIGHBOUR_RADIUS) as u32;
        // Of two that are equally near, the nearer by due date comes first.
        let mut ranked: Vec<(u64, u32, u32)> = (first..end)
            .filter(|&other| task.group_of(other).is_some())
            .map(|other| (distance(&task.problem.windows(other)[0]), other.abs_diff(order), other))
            .collect();
        if ranked.len() > NEIGHBOURS {
            ranked.select_nth_unstable(NEIGHBOURS);
            ranked.truncate(NEIGHBOURS);
        }
        ranked.sort_unstable();
        ranked.into_iter().map(|(.., other)| other).collect()
    }
}
