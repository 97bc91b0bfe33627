//! Looks for a better plan near the best one.
//!
//! A window that holds every load within its reach needs one sweep. With large quantities it holds
//! only a sample, and one sweep would rarely fill the line to the last unit. Then two sweeps meet just
//! before the due date at which unused time costs the most, and every pair of their states is a try.

use super::states::best_pair;
use super::sweep::{Direction, steps};
use super::window::Window;
use super::{Solver, Watch};

/// The most meetings with one window. Each can mend one due date.
const MOST_MEETINGS: usize = 8;

impl Solver<'_> {
    pub(super) fn improve(&mut self, width: usize, watch: &mut Watch<'_>) {
        let largest = self.items.jobs.iter().map(|job| job.quantity).max().unwrap_or(0);
        let window = Window::new(width, largest);
        if !window.is_exact() {
            self.refill(width, watch);
        }
        for _ in 0..MOST_MEETINGS {
            if self.is_over(watch) {
                return;
            }
            let before = self.best.value;
            let meeting =
                if window.is_exact() { self.items.jobs.len() } else { self.meeting_point(width) };
            self.meet(window, meeting, watch);
            if window.is_exact() || self.best.value == before {
                return;
            }
        }
    }

    /// Sweeps forward over the items before `meeting` and backward over the rest, and joins the two.
    fn meet(&mut self, window: Window, meeting: usize, watch: &mut Watch<'_>) {
        let spare = self.prices.spare(self.best.value);
        let mut sweep = |direction, count| {
            let steps = steps(self.items, self.prices, &self.best.accepted, direction).take(count);
            let with_most_loss = steps.map(|step| {
                let most = spare - self.unavoidable.beyond(step.choice.item, direction);
                (step, most)
            });
            window.sweep(with_most_loss, watch)
        };
        let early = sweep(Direction::Forward, meeting);
        let late = sweep(Direction::Backward, self.items.jobs.len() - meeting);
        if let Some((first, second)) = best_pair(&early, &late, self.items.last_due()) {
            let mut plan = self.best.accepted.clone();
            early.apply(first, &mut plan);
            late.apply(second, &mut plan);
            self.best.offer(self.items, self.items.filled(plan));
        }
    }

    /// A place with enough cheap items between it and the costliest unused time to fill a window.
    fn meeting_point(&self, width: usize) -> usize {
        let mut load = 0;
        let mut costliest = None;
        for (item, job) in self.items.jobs.iter().enumerate() {
            if self.best.accepted[item] {
                load += job.quantity;
            }
            let waste = self.prices.drop_after(item) * i128::from(job.due - load);
            costliest = costliest.max(Some((waste, item)));
        }
        let Some((waste, due)) = costliest else { return 0 };
        let is_cheap = |&item: &usize| {
            self.prices.gain(item, self.items.jobs[item], self.items.values[item]).abs() <= waste
        };
        let cheap: Vec<usize> =
            (0..=due).rev().filter(is_cheap).take(4 * width.ilog2() as usize).collect();
        cheap.get(cheap.len() / 2).map_or(due, |&item| item + 1)
    }
}
