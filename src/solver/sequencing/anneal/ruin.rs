//! The first half of a move: it takes out a few strings of orders, around a seed and its neighbours.

use super::neighbours::Neighbours;
use crate::solver::random::Random;
use crate::solver::sequencing::plan::Plan;

const MOST_STRINGS: usize = 3;
/// With groups it is shorter, since an order that finds no place takes its group with it.
const LONGEST_STRING: usize = 13;
/// Two lines swap what comes after their holes only if that is no more orders than this.
const LONGEST_TAILS: usize = 150;

/// Where a string was: its line, and its position there.
type Hole = (usize, usize);

pub(super) struct Ruin<'r, 'a> {
    pub plan: &'r mut Plan<'a>,
    pub random: &'r mut Random,
    /// The orders that have been taken out.
    pub removed: &'r mut Vec<u32>,
}

impl Ruin<'_, '_> {
    pub fn around(&mut self, seed: u32, neighbours: &mut Neighbours<'_>) {
        let strings = 1 + self.random.below(MOST_STRINGS);
        let mut holes: Vec<Hole> = Vec::with_capacity(strings);
        if !self.plan.is_placed(seed) && self.random.below(8) == 0 {
            let (line, position) = self.place_of_rejected(seed);
            holes.push(self.remove_string(line, position));
        }
        let has_several_lines = self.plan.task.problem.lines.len() > 1;
        for &order in neighbours.of(seed) {
            if holes.len() == strings {
                break;
            }
            let Some(line) = self.plan.line_of(order) else { continue };
            let is_ruined = holes.iter().any(|&(ruined, _)| ruined == line);
            if is_ruined && (has_several_lines && holes.len() == 1 || self.random.below(4) > 0) {
                continue;
            }
            let (_, position) = self.plan.find(order).expect("the order has a line");
            holes.push(self.remove_string(line, position));
        }

        if let [first, second, ..] = holes[..]
            && first.0 != second.0
            && self.random.below(2) == 0
        {
            self.swap_tails([first, second]);
        }
    }

    /// Near its due date, on any of its lines.
    fn place_of_rejected(&mut self, order: u32) -> Hole {
        let mut windows = self.plan.task.open_windows(order);
        let window =
            windows.nth(self.random.below(windows.clone().count())).expect("the order can run");
        (window.line as usize, self.plan.seek_due(window))
    }

    /// Now and then a few orders in the middle of the string stay.
    fn remove_string(&mut self, line: usize, position: usize) -> Hole {
        let task = self.plan.task;
        let longest =
            1 + self.random.below(LONGEST_STRING * task.lots.len() / task.orders().len() + 1);
        let length = 1 + self.random.below(longest);
        let staying =
            if length > 1 && self.random.below(3) == 0 { 1 + self.random.below(3) } else { 0 };
        let last_start = self.plan.len(line).saturating_sub(length + staying);
        let start = position.saturating_sub(self.random.below(length + staying)).min(last_start);

        let (cut, mut position) = (1 + self.random.below(length - 1), start);
        for taken in 0..length {
            position += if taken == cut { staying } else { 0 };
            match self.plan.remove(line, position) {
                Some(order) => self.removed.push(order),
                None => position += 1,
            }
        }
        (line, start)
    }

    /// Lets each of two lines go on as the other did, if both are ready in time for that.
    fn swap_tails(&mut self, holes: [Hole; 2]) {
        let (lines, plan) = (&self.plan.task.problem.lines, &mut *self.plan);
        let lengths = holes.map(|(line, position)| plan.len(line).saturating_sub(position));
        if lengths[0] + lengths[1] > LONGEST_TAILS {
            return;
        }
        let gaps = [0, 1].map(|side| {
            plan.seek(holes[side].0, plan.len(holes[side].0) - lengths[side]);
            plan.gap(holes[side].0)
        });
        if ![0, 1]
            .iter()
            .all(|&side| gaps[side].joined_to(gaps[1 - side]).is_on_time(&lines[holes[side].0]))
        {
            return;
        }

        let tails = [0, 1].map(|side| {
            let line = holes[side].0;
            (0..lengths[side])
                .filter_map(|_| plan.remove(line, plan.len(line) - 1))
                .collect::<Vec<u32>>()
        });
        for (tail, (line, _)) in tails.iter().rev().zip(holes) {
            self.removed.extend(tail.iter().rev().filter(|&&order| !plan.append(order, line)));
        }
    }
}
