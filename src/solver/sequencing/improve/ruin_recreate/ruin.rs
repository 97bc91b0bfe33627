//! The first half of a move: it takes out a few strings of orders, around a seed and its neighbours.

use super::neighbours::Neighbours;
use crate::solver::random::Random;
use crate::solver::sequencing::model::Schedule;
use crate::solver::sequencing::parameters::ruin_recreate::*;

/// Where a string was.
#[derive(Clone, Copy)]
pub(super) struct Hole {
    pub line: usize,
    pub position: usize,
}

/// Orders in a row to take out. After the first `cut` of them, so many others are `spared`.
#[derive(Clone, Copy)]
pub(super) struct Segment {
    pub length: usize,
    pub cut: usize,
    pub spared: usize,
}

pub(super) struct Ruin<'r, 'a> {
    pub schedule: &'r mut Schedule<'a>,
    pub random: &'r mut Random,
    /// The orders that have been taken out.
    pub removed: &'r mut Vec<u32>,
}

impl Ruin<'_, '_> {
    pub fn around(&mut self, seed: u32, neighbours: &mut Neighbours<'_>) {
        let strings = 1 + self.random.below(MOST_STRINGS);
        let mut holes: Vec<Hole> = Vec::with_capacity(strings);
        if !self.schedule.is_placed(seed) && self.random.one_in(OPEN_ONE_IN) {
            let place = self.place_of_rejected(seed);
            holes.push(self.remove_around(place));
        }
        let has_several_lines = self.schedule.task.problem.lines.len() > 1;
        for &order in neighbours.of(seed) {
            if holes.len() == strings {
                break;
            }
            let Some(line) = self.schedule.line_of(order) else { continue };
            let is_ruined = holes.iter().any(|hole| hole.line == line);
            let needs_another_line = has_several_lines && holes.len() == 1;
            if is_ruined && (needs_another_line || !self.random.one_in(SAME_LINE_ONE_IN)) {
                continue;
            }
            let (_, position) = self.schedule.find(order).expect("the order has a line");
            holes.push(self.remove_around(Hole { line, position }));
        }

        if let [first, second, ..] = holes[..]
            && first.line != second.line
            && self.random.one_in(SWAP_TAILS_ONE_IN)
        {
            self.swap_tails([first, second]);
        }
    }

    /// Near its due date, on any of its lines.
    fn place_of_rejected(&mut self, order: u32) -> Hole {
        let mut windows = self.schedule.task.open_windows(order);
        let chosen = self.random.below(windows.clone().count());
        let window = windows.nth(chosen).expect("the order can run");
        Hole { line: window.line as usize, position: self.schedule.seek_due(window) }
    }

    /// Takes out a string that covers a position.
    fn remove_around(&mut self, Hole { line, position }: Hole) -> Hole {
        let task = self.schedule.task;
        // It is shorter with groups, since an order that finds no place takes its group with it.
        let longest = LONGEST_STRING * task.groups.len() / task.orders().len();
        let longest = 1 + self.random.below(longest + 1);
        let length = 1 + self.random.below(longest);
        let is_split = length > 1 && self.random.one_in(SPLIT_ONE_IN);
        let spared = if is_split { 1 + self.random.below(MOST_SPARED) } else { 0 };

        let last_start = self.schedule.len(line).saturating_sub(length + spared);
        let start = position.saturating_sub(self.random.below(length + spared)).min(last_start);
        let hole = Hole { line, position: start };
        let cut = 1 + self.random.below(length - 1);
        self.remove_string(hole, Segment { length, cut, spared });
        hole
    }

    pub fn remove_string(&mut self, Hole { line, mut position }: Hole, string: Segment) {
        for taken in 0..string.length {
            if taken == string.cut {
                position += string.spared;
            }
            match self.schedule.remove(line, position) {
                Some(order) => self.removed.push(order),
                None => position += 1,
            }
        }
    }

    /// 2-opt*: each of two lines goes on as the other did, if both are ready in time for that.
    pub fn swap_tails(&mut self, holes: [Hole; 2]) {
        let schedule = &mut *self.schedule;
        let lines = &schedule.task.problem.lines;
        let [first, second] = holes.map(|Hole { line, position }| Hole {
            line,
            position: position.min(schedule.len(line)),
        });
        let tail_length = |hole: Hole| schedule.len(hole.line) - hole.position;
        if tail_length(first) + tail_length(second) > LONGEST_TAILS {
            return;
        }
        let gaps = [first, second].map(|hole| schedule.gap(hole.line, hole.position));
        if !gaps[0].joined_to(gaps[1]).is_on_time(&lines[first.line])
            || !gaps[1].joined_to(gaps[0]).is_on_time(&lines[second.line])
        {
            return;
        }

        let [first_tail, second_tail] = [first, second].map(|Hole { line, position }| {
            let backward = (position..schedule.len(line)).rev();
            backward.filter_map(|last| schedule.remove(line, last)).collect::<Vec<u32>>()
        });
        for (tail, line) in [(second_tail, first.line), (first_tail, second.line)] {
            for &order in tail.iter().rev() {
                if !schedule.append(order, line) {
                    self.removed.push(order);
                }
            }
        }
    }
}
