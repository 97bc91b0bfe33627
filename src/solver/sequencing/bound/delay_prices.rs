//! First order prices where only lateness is at stake, read off a good plan.
//!
//! A moment of line time is worth what it would cost to delay all the late orders after it. An order's price is the
//! least that it could pay for its time and its lateness together.

use crate::solver::sequencing::model::{Sequences, Task, Window};

/// The price of a line's time up to any moment. It is linear between the ends of the plan's orders there.
struct TimeCosts {
    /// The first is where the line becomes free.
    knots: Vec<Knot>,
}

#[derive(Clone, Copy)]
struct Knot {
    time: i64,
    cost: f64,
}

impl TimeCosts {
    fn new(task: &Task<'_>, line: usize, orders: &[u32]) -> Self {
        let own = &task.problem.lines[line];
        let slope = |window: &Window, end: i64| {
            if end > window.target { task.slopes[window.order as usize] * own.pace() } else { 0.0 }
        };
        let runs: Vec<(&Window, i64)> = task.problem.timed(line, orders).collect();
        // What a delay costs the late orders that have yet to end.
        let mut waiting: f64 = runs.iter().map(|&(window, end)| slope(window, end)).sum();
        let mut last = Knot { time: own.free_from as i64, cost: 0.0 };
        let mut knots = vec![last];
        for (window, end) in runs {
            let slope = slope(window, end);
            let cost = last.cost + (waiting - slope / 2.0) * (end - last.time) as f64;
            last = Knot { time: end, cost };
            knots.push(last);
            waiting -= slope;
        }
        Self { knots }
    }

    fn up_to(&self, time: i64) -> f64 {
        match self.knots.split_at(self.knots.partition_point(|knot| knot.time <= time)) {
            ([.., before], [after, ..]) => {
                let rise = after.cost - before.cost;
                before.cost + rise * (time - before.time) as f64 / (after.time - before.time) as f64
            }
            ([.., last], []) => last.cost,
            ([], _) => 0.0,
        }
    }
}

pub(super) fn of_plan(task: &Task<'_>, plan: &Sequences) -> Vec<f64> {
    let lines: Vec<TimeCosts> =
        plan.iter().enumerate().map(|(line, orders)| TimeCosts::new(task, line, orders)).collect();
    let least = |window: &Window| {
        let costs = &lines[window.line as usize];
        let time = task.least_time_of(window.order);
        let first_end = window.release.max(costs.knots[0].time) + window.length;
        let cost = |end: i64| {
            let end = end.max(first_end).min(window.due);
            task.late_cost(window, end) as f64 + costs.up_to(end) - costs.up_to(end - time)
        };
        let ends = costs.knots.iter().map(|knot| knot.time).chain([window.target]);
        ends.map(cost).fold(f64::INFINITY, f64::min)
    };
    let price = |order: u32| task.open_windows(order).map(least).reduce(f64::min).unwrap_or(0.0);
    (0..task.problem.len() as u32).map(price).collect()
}
