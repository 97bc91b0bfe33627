//! The best plan for a few orders, by dynamic programming over their sets.
//!
//! On a line, all that matters of a sequence is its set, its last order and its earliest end (Held and
//! Karp, 1962). That gives the sets that each line can run. Line by line, those join into the sets that
//! the plant can run. No step assumes that a part of such a set is one too, so detours do no harm.

use std::cmp::Reverse;

use super::problem::{Sequences, Window};
use super::task::{Task, Worth, sum};
use crate::solver::limits::{Stop, Watch};

const MOST_ORDERS: usize = 16;
/// The joining takes 3ⁿ steps for each line.
const MOST_STEPS: u64 = 200_000_000;
const NEVER: i64 = i64::MAX;
const IMPOSSIBLE: u8 = u8::MAX;

/// The best plan, with the fewest orders away from their lines, unless the task is too large.
pub(super) fn solve(task: &Task<'_>, watch: &mut Watch<'_>) -> Result<Option<Sequences>, Stop> {
    let (orders, lines) = (task.orders().len(), task.problem.lines.len());
    if orders > MOST_ORDERS || 3u64.pow(orders as u32) * lines as u64 > MOST_STEPS {
        return Ok(None);
    }

    // For each set: the fewest orders away when the lines so far run it, and each line's part of it.
    let all = (1 << orders) - 1;
    let mut away = vec![IMPOSSIBLE; all + 1];
    away[0] = 0;
    let mut parts: Vec<Vec<u16>> = Vec::new();
    for line in 0..lines {
        let table = Table::new(task, line);
        let (mut joined, mut part_of) = (away.clone(), vec![0; all + 1]);
        for part in (1..=all).filter(|&part| table.last_of(part).is_some()) {
            let own = members(part)
                .filter(|&at| table.windows[at].is_some_and(|window| task.problem.is_away(window)));
            let own = own.count() as u8;
            for rest in subsets(all ^ part) {
                if away[rest].saturating_add(own) < joined[rest | part] {
                    (joined[rest | part], part_of[rest | part]) = (away[rest] + own, part as u16);
                }
            }
            watch.spend(1 << (all ^ part).count_ones())?;
        }
        away = joined;
        parts.push(part_of);
    }

    let possible = (0..=all).filter(|&set| away[set] != IMPOSSIBLE);
    let scored =
        possible.filter_map(|set| Some((worth(task, set)?, Reverse(away[set]), Reverse(set))));
    let (.., Reverse(mut set)) = scored.max().expect("the firm orders have been placed");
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

/// What a set is worth, if it has every firm lot and no lot in part.
fn worth(task: &Task<'_>, mut set: usize) -> Option<Worth> {
    let mut worth = [0, 0];
    for lot in &task.lots {
        let whole = (1 << lot.size) - 1;
        match set & whole {
            0 if !lot.is_firm => {}
            part if part == whole => worth = sum(worth, lot.worth),
            _ => return None,
        }
        set >>= lot.size;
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
