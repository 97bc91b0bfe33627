//! The best plan for a few orders, by dynamic programming over their sets.
//!
//! On a line, all that matters of a sequence is its set, its last order and its earliest end (Held and
//! Karp, 1962). That gives the sets that each line can run. Line by line, those join into the sets that
//! the plant can run. No step assumes that a part of such a set is one too, so detours do no harm.

use std::cmp::Reverse;

use crate::solver::limits::{Stop, Watch};
use crate::solver::sequencing::model::{Sequences, Task, Window, Worth, add_worth};
use crate::solver::sequencing::parameters::held_karp::*;

const NEVER: i64 = i64::MAX;

/// The best plan, unless the task is too large.
pub(crate) fn solve(task: &Task<'_>, watch: &mut Watch<'_>) -> Result<Option<Sequences>, Stop> {
    let (orders, lines) = (task.orders().len(), task.problem.lines.len());
    if orders > MOST_ORDERS || 3u64.pow(orders as u32) * lines as u64 > MOST_STEPS {
        return Ok(None);
    }

    // For each set: whether the lines so far can run it, and each line's part of it.
    let all = (1 << orders) - 1;
    let mut can_run = vec![false; all + 1];
    can_run[0] = true;
    let mut parts: Vec<Vec<u16>> = Vec::new();
    for line in 0..lines {
        let table = Table::new(task, line);
        let (mut joined, mut part_of) = (can_run.clone(), vec![0; all + 1]);
        for part in (1..=all).filter(|&part| table.last_of(part).is_some()) {
            for rest in subsets(all ^ part) {
                if can_run[rest] && !joined[rest | part] {
                    (joined[rest | part], part_of[rest | part]) = (true, part as u16);
                }
            }
            watch.spend(1 << (all ^ part).count_ones())?;
        }
        can_run = joined;
        parts.push(part_of);
    }

    let possible = (0..=all).filter(|&set| can_run[set]);
    let scored = possible.filter_map(|set| Some((worth(task, set)?, Reverse(set))));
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

/// What a set is worth, if it has every firm group and no group in part.
fn worth(task: &Task<'_>, mut set: usize) -> Option<Worth> {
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
    Some(worth)
}

/// The earliest end on one line, for each set and each last order.
struct Table<'a> {
    task: &'a Task<'a>,
    line: usize,
    windows: Vec<Option<&'a Window>>,
    ends: Vec<i64>,
}

impl<'a> Table<'a> {
    fn new(task: &'a Task<'a>, line: usize) -> Self {
        let windows: Vec<_> =
            task.orders().iter().map(|&order| task.problem.window(order, line)).collect();
        let orders = windows.len();
        let mut table = Self { task, line, windows, ends: vec![NEVER; orders << orders] };
        for set in 1..1 << orders {
            for last in members(set) {
                table.ends[set * orders + last] =
                    table.best_way(set, last).map_or(NEVER, |(end, _)| end);
            }
        }
        table
    }

    fn end(&self, set: usize, last: usize) -> Option<i64> {
        Some(self.ends[set * self.windows.len() + last]).filter(|&end| end != NEVER)
    }

    /// The earliest end of `set` with this `last` order, and the order before that.
    fn best_way(&self, set: usize, last: usize) -> Option<(i64, Option<usize>)> {
        let (line, window, rest) =
            (&self.task.problem.lines[self.line], self.windows[last]?, set ^ 1 << last);
        let end = |free: i64, product| window.end_after(line, free, product);
        let after = |before: usize| {
            Some((end(self.end(rest, before)?, Some(self.windows[before]?.product)), Some(before)))
        };
        let best = match rest {
            0 => Some((end(line.free_from as i64, line.last_product), None)),
            _ => members(rest).filter_map(after).min(),
        };
        best.filter(|&(end, _)| end <= window.due)
    }

    fn last_of(&self, set: usize) -> Option<usize> {
        members(set)
            .filter_map(|last| Some((self.end(set, last)?, Reverse(last))))
            .min()
            .map(|(_, last)| last.0)
    }

    fn sequence(&self, mut set: usize) -> Vec<u32> {
        let (mut sequence, mut next) = (Vec::new(), self.last_of(set));
        while let Some(last) = next {
            sequence.insert(0, self.task.orders()[last]);
            next = self.best_way(set, last).and_then(|(_, before)| before);
            set ^= 1 << last;
        }
        sequence
    }
}

fn members(set: usize) -> impl Iterator<Item = usize> {
    let without_lowest = |&rest: &usize| Some(rest & rest.wrapping_sub(1));
    let rests = std::iter::successors(Some(set), without_lowest).take_while(|&rest| rest > 0);
    rests.map(|rest| rest.trailing_zeros() as usize)
}

fn subsets(set: usize) -> impl Iterator<Item = usize> {
    std::iter::successors(Some(set), move |&subset| Some(subset.checked_sub(1)? & set))
}
