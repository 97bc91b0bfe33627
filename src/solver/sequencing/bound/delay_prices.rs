//! First order prices where only lateness is at stake, read off a good plan.
//!
//! A moment of line time is worth what it would cost to delay all the late orders after it. An order's price is the
//! least that it could pay for its time and its lateness together.

use crate::solver::sequencing::model::{Sequences, Task, Window};

/// The price of a line's time up to each end of the plan's orders there.
struct TimeCosts(Vec<(i64, f64)>);

impl TimeCosts {
    fn new(task: &Task<'_>, line: usize, orders: &[u32]) -> Self {
        let own = &task.problem.lines[line];
        let slope = |&(window, end): &(&Window, i64)| {
            if end > window.target { task.slopes[window.order as usize] * own.pace() } else { 0.0 }
        };
        let runs: Vec<(&Window, i64)> = task.problem.timed(line, orders).collect();
        let (mut waiting, mut last) =
            (runs.iter().map(slope).sum::<f64>(), (own.free_from as i64, 0.0));
        let mut knots = vec![last];
        for run in &runs {
            last = (run.1, last.1 + (waiting - slope(run) / 2.0) * (run.1 - last.0) as f64);
            waiting -= slope(run);
            knots.push(last);
        }
        Self(knots)
    }

    fn up_to(&self, time: i64) -> f64 {
        match self.0.split_at(self.0.partition_point(|&(end, _)| end <= time)) {
            ([.., before], [after, ..]) => {
                before.1
                    + (after.1 - before.1) * (time - before.0) as f64 / (after.0 - before.0) as f64
            }
            ([.., last], []) => last.1,
            ([], _) => 0.0,
        }
    }
}

pub(super) fn of_plan(task: &Task<'_>, plan: &Sequences) -> Vec<f64> {
    let lines: Vec<TimeCosts> =
        plan.iter().enumerate().map(|(line, orders)| TimeCosts::new(task, line, orders)).collect();
    let least = |window: &Window| {
        let (costs, time) = (&lines[window.line as usize], task.least_time_of(window.order));
        let first = window.release.max(costs.0[0].0) + window.length;
        let ends = costs
            .0
            .iter()
            .map(|&(end, _)| end)
            .chain([window.target])
            .map(|end| end.max(first).min(window.due));
        ends.map(|end| {
            task.late_cost(window, end) as f64 + costs.up_to(end) - costs.up_to(end - time)
        })
        .fold(f64::INFINITY, f64::min)
    };
    let price = |order: u32| task.open_windows(order).map(least).reduce(f64::min).unwrap_or(0.0);
    (0..task.problem.len() as u32).map(price).collect()
}
