//! The best plan for a few orders, by dynamic programming over their sets.
//!
//! On a line, all that matters of a sequence is its set, its last order, its end and its late cost (Held and
//! Karp, 1962). That gives the least cost of each set that a line can run. Line by line, those join into the sets
//! that the plant can run. No step assumes that a part of such a set is one too, so detours do no harm.

use std::cmp::Reverse;

use super::members;
use crate::solver::limits::{Stop, Watch};
use crate::solver::sequencing::model::{Sequences, Task, Window, add_worth};
use crate::solver::sequencing::parameters::held_karp::*;

/// The cost of a set that cannot be run.
const NEVER: u64 = u64::MAX;

/// The best plan, unless the task is too large.
pub(crate) fn solve(task: &Task<'_>, watch: &mut Watch<'_>) -> Result<Option<Sequences>, Stop> {
    let (orders, lines) = (task.orders().len(), task.problem.lines.len());
    let most = if task.has_penalties() { MOST_ORDERS_WITH_LATE_COSTS } else { MOST_ORDERS };
    if orders > most || 3u64.pow(orders as u32) * lines as u64 > MOST_STEPS {
        return Ok(None);
    }
    // For each set: its least cost on the lines so far, and each line's part of it.
    let all = (1 << orders) - 1;
    let mut costs = vec![NEVER; all + 1];
    costs[0] = 0;
    let mut parts: Vec<Vec<u16>> = Vec::new();
    for line in 0..lines {
        let table = Table::new(task, line);
        let mut joined = costs.clone();
        let mut part_of = vec![0; all + 1];
        for part in 1..=all {
            let Some((label, _)) = table.cheapest(part) else { continue };
            // The first line has nothing to join.
            for rest in subsets(if line == 0 { 0 } else { all ^ part }) {
                let cost = costs[rest].saturating_add(label.cost);
                if cost < joined[rest | part] {
                    joined[rest | part] = cost;
                    part_of[rest | part] = part as u16;
                }
            }
            watch.spend(1 << (all ^ part).count_ones())?;
        }
        costs = joined;
        parts.push(part_of);
    }

    let possible = (0..=all).filter(|&set| costs[set] < NEVER);
    let scored = possible.filter_map(|set| Some((merit(task, set, costs[set])?, Reverse(set))));
    let (_, Reverse(mut set)) = scored.max().expect("the firm orders have been placed");
    let mut sequences = task.problem.no_sequences();
    for line in (0..lines).rev() {
        let part = usize::from(parts[line][set]);
        if part > 0 {
            sequences[line] = Table::new(task, line).sequence(part);
        }
        set ^= part;
    }
    Ok(Some(sequences))
}

/// A set's worth less its `cost`, and its second worth, if it has every firm group and no group in part.
fn merit(task: &Task<'_>, mut set: usize, cost: u64) -> Option<(i128, u64)> {
    let mut worth = [0, 0];
    for group in &task.groups {
        let whole = (1 << group.size) - 1;
        match set & whole {
            0 if !group.is_firm => {}
            part if part == whole => worth = add_worth(worth, group.worth),
            _ => return None,
        }
        set >>= group.size;
    }
    Some((i128::from(worth[0]) - i128::from(cost), worth[1]))
}

/// The late cost of a sequence, and its end.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Label {
    cost: u64,
    end: i64,
}

impl Label {
    fn dominates(self, other: Self) -> bool {
        self.end <= other.end && self.cost <= other.cost
    }
}

/// One line's labels that no other dominates, for each set and each last order. With no late costs there is one.
struct Table<'a> {
    task: &'a Task<'a>,
    line: usize,
    windows: Vec<Option<&'a Window>>,
    labels: Vec<Label>,
    /// Where the labels of each set and last order start.
    starts: Vec<u32>,
}

impl<'a> Table<'a> {
    fn new(task: &'a Task<'a>, line: usize) -> Self {
        let windows: Vec<_> =
            task.orders().iter().map(|&order| task.problem.window(order, line)).collect();
        let orders = windows.len();
        let mut table = Self { task, line, windows, labels: Vec::new(), starts: vec![0] };
        let mut best: Vec<Label> = Vec::new();
        for set in 0..1 << orders {
            for last in 0..orders {
                table.each_way(set, last, |label, _| {
                    if !best.iter().any(|other| other.dominates(label)) {
                        best.retain(|&other| !label.dominates(other));
                        best.push(label);
                    }
                });
                table.labels.append(&mut best);
                table.starts.push(table.labels.len() as u32);
            }
        }
        table
    }

    fn labels(&self, set: usize, last: usize) -> &[Label] {
        let cell = set * self.windows.len() + last;
        &self.labels[self.starts[cell] as usize..self.starts[cell + 1] as usize]
    }

    /// Shows `visit` each way of running `set` with this `last` order, with the label and the last order before it.
    fn each_way(
        &self,
        set: usize,
        last: usize,
        mut visit: impl FnMut(Label, Option<(Label, usize)>),
    ) {
        if set & (1 << last) == 0 {
            return;
        }
        let Some(window) = self.windows[last] else { return };
        let line = &self.task.problem.lines[self.line];
        let rest = set ^ (1 << last);
        let mut extend = |label: Label, product: Option<u32>, source| {
            let end = window.end_after(line, label.end, product);
            if end <= window.due {
                let cost = label.cost.saturating_add(self.task.late_cost(window, end));
                visit(Label { end, cost }, source);
            }
        };
        if rest == 0 {
            extend(Label { end: line.free_from as i64, cost: 0 }, line.last_product, None);
        }
        for before in members(rest as u64) {
            let product = self.windows[before].map(|window| window.product);
            for &label in self.labels(rest, before) {
                extend(label, product, Some((label, before)));
            }
        }
    }

    /// The cheapest label of a set, and its last order.
    fn cheapest(&self, set: usize) -> Option<(Label, usize)> {
        let labels = members(set as u64)
            .flat_map(|last| self.labels(set, last).iter().map(move |&label| (label, last)));
        labels.min_by_key(|&(label, last)| (label, Reverse(last)))
    }

    /// The cheapest sequence of a set, traced back from its last order.
    fn sequence(&self, mut set: usize) -> Vec<u32> {
        let mut sequence = Vec::new();
        let mut next = self.cheapest(set);
        while let Some((label, last)) = next.take() {
            sequence.insert(0, self.task.orders()[last]);
            self.each_way(set, last, |way, source| {
                if next.is_none() && way == label {
                    next = source;
                }
            });
            set ^= 1 << last;
        }
        sequence
    }
}

fn subsets(set: usize) -> impl Iterator<Item = usize> {
    std::iter::successors(Some(set), move |&subset| Some(subset.checked_sub(1)? & set))
}
