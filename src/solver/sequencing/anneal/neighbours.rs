//! The orders that could best take each other's places: those with a short changeover and like dates.

use crate::solver::sequencing::problem::Window;
use crate::solver::sequencing::task::Task;

/// An order has up to so many, out of those that lie within so many of it by due date.
const MOST: usize = 64;
const RADIUS: usize = 250;
/// What a difference in release or due date counts for, beside changeover time.
const DATE_WEIGHT: f64 = 0.05;

/// Each list is made when it is first wanted.
#[derive(Clone)]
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
            let apart = own.due.abs_diff(other.due) + own.release.abs_diff(other.release);
            line.changeovers.time(own.product, other.product) + (DATE_WEIGHT * apart as f64) as u64
        };
        let near = (at.saturating_sub(RADIUS)..task.problem.len().min(at + RADIUS))
            .map(|other| other as u32);
        let mut ranked: Vec<(u64, u32, u32)> = near
            .filter(|&other| task.lot_of(other).is_some())
            .map(|other| (distance(&task.problem.windows(other)[0]), other.abs_diff(order), other))
            .collect();
        if ranked.len() > MOST {
            ranked.select_nth_unstable(MOST);
            ranked.truncate(MOST);
        }
        ranked.sort_unstable();
        ranked.into_iter().map(|(.., other)| other).collect()
    }
}
