//! A problem with its objective. What is accepted or rejected is a *lot*: a group, or an order alone.

use std::collections::HashMap;

use super::problem::{Problem, Window};

/// A value, and a second one that breaks its ties.
pub(crate) type Worth = [u64; 2];

pub(crate) struct Task<'a> {
    pub problem: &'a Problem,
    /// Those that may be accepted, by their first due date.
    pub lots: Vec<Lot>,
    /// The orders of each lot in turn.
    members: Vec<u32>,
    /// Each order's lot.
    lot_of: Vec<Option<u32>>,
    /// For each line, the first that is like it in every way.
    pub kinds: Vec<usize>,
    /// Whether the plan will be shown, so that it should be full and have few changeovers.
    pub is_last_step: bool,
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Lot {
    pub worth: Worth,
    pub is_firm: bool,
    first: u32,
    pub size: u32,
}

impl<'a> Task<'a> {
    /// Each sum of `worth` fits 64 bits. No `firm` order is in a group.
    pub fn new(problem: &'a Problem, worth: impl Fn(usize) -> Worth, firm: &[bool]) -> Self {
        Self { is_last_step: true, ..Self::of_lots(problem, worth, |_| true).with_firm(firm) }
    }

    /// The task of placing the orders that have any `worth`. The others can help only as detours.
    pub fn first_step(problem: &'a Problem, worth: impl Fn(usize) -> Worth, firm: &[bool]) -> Self {
        let has_detours = problem.has_detours();
        Self::of_lots(problem, &worth, |order| has_detours || worth(order) != [0, 0])
            .with_firm(firm)
    }

    fn with_firm(mut self, firm: &[bool]) -> Self {
        for order in (0..firm.len()).filter(|&order| firm[order]) {
            let lot = self.lot_of[order].expect("a firm order has been placed");
            self.lots[lot as usize].is_firm = true;
        }
        self
    }

    fn of_lots(
        problem: &'a Problem,
        worth: impl Fn(usize) -> Worth,
        matters: impl Fn(usize) -> bool,
    ) -> Self {
        let orders = 0..problem.len() as u32;
        let is_possible = |order: u32| {
            matters(order as usize) && problem.windows(order).iter().any(Window::is_open)
        };
        let mut groups: HashMap<u32, Vec<u32>> = HashMap::new();
        for order in orders.clone() {
            if let Some(group) = problem.group(order) {
                groups.entry(group).or_default().push(order);
            }
        }

        let (mut lots, mut members, mut lot_of) =
            (Vec::new(), Vec::new(), vec![None; problem.len()]);
        for order in orders {
            let alone = [order];
            let together = problem.group(order).map_or(&alone[..], |group| &groups[&group]);
            if together[0] != order || !together.iter().all(|&order| is_possible(order)) {
                continue;
            }
            let mut lot =
                Lot { first: members.len() as u32, size: together.len() as u32, ..Lot::default() };
            for &member in together {
                lot.worth = sum(lot.worth, worth(member as usize));
                lot_of[member as usize] = Some(lots.len() as u32);
                members.push(member);
            }
            lots.push(lot);
        }
        Self { problem, lots, members, lot_of, kinds: problem.kinds(), is_last_step: false }
    }

    /// The orders of all the lots.
    pub fn orders(&self) -> &[u32] {
        &self.members
    }

    #[inline]
    pub fn members(&self, lot: u32) -> &[u32] {
        let Lot { first, size, .. } = self.lots[lot as usize];
        &self.members[first as usize..(first + size) as usize]
    }

    #[inline]
    pub fn lot_of(&self, order: u32) -> Option<u32> {
        self.lot_of[order as usize]
    }

    pub fn open_windows(&self, order: u32) -> impl Iterator<Item = &'a Window> + Clone + use<'a> {
        self.problem.windows(order).iter().filter(|window| window.is_open())
    }

    /// The least line time that a lot takes, without changeovers.
    pub fn least_time(&self, lot: u32) -> i64 {
        self.members(lot).iter().map(|&order| self.least_time_of(order)).sum()
    }

    /// The same for one of its orders.
    pub fn least_time_of(&self, order: u32) -> i64 {
        let time =
            |window: &Window| window.length + self.problem.lines[window.line as usize].setup as i64;
        self.open_windows(order).map(time).min().unwrap_or(0)
    }

    pub fn total(&self) -> Worth {
        self.lots.iter().map(|lot| lot.worth).fold([0, 0], sum)
    }
}

#[inline]
pub(super) fn sum(first: Worth, second: Worth) -> Worth {
    [first[0] + second[0], first[1] + second[1]]
}
