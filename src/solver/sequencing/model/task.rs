//! A problem with its objective. Groups are accepted or rejected, and an order alone is a group of one.

use std::collections::{HashMap, HashSet};

use super::problem::{Problem, Window};
use crate::solver::sequencing::parameters::ORDERS_IN_A_CAMPAIGN;
use crate::solver::sequencing::parameters::cost::MOVE_PRICE;

/// The objective, and a second one that breaks its ties.
pub(crate) type Worth = [u64; 2];

#[inline]
pub(crate) fn add_worth(first: Worth, second: Worth) -> Worth {
    [first[0] + second[0], first[1] + second[1]]
}

#[derive(Clone)]
pub(crate) struct Task<'a> {
    pub problem: &'a Problem,
    /// Those that may be accepted, by their first due date.
    pub groups: Vec<Group>,
    /// The orders of each group in turn.
    members: Vec<u32>,
    /// Each order's group.
    group_of: Vec<Option<u32>>,
    /// For each line, the first that is like it in every way.
    pub kinds: Vec<usize>,
    pub purpose: Purpose,
    /// How much of the objective it is worth to leave a kept order in its place.
    pub move_price: f64,
}

/// What a plan is wanted for, which decides how long the search goes on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Purpose {
    /// It will be shown, so it should be full and have few changeovers.
    Plan,
    /// The same, and near the kept plan.
    Repair,
    /// Only its worth matters.
    Most,
    /// Only a plan with every group is of use, and it may take all the time that there is.
    All,
    /// The same as a quick question.
    Probe,
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Group {
    pub worth: Worth,
    pub is_firm: bool,
    first: u32,
    pub size: u32,
}

impl<'a> Task<'a> {
    /// Each sum of `worth` fits 64 bits. No `firm` order is in a group with others.
    pub fn new(problem: &'a Problem, worth: impl Fn(usize) -> Worth, firm: &[bool]) -> Self {
        let task = Self::of_orders(problem, worth, |_| true).with_firm(firm);
        if !problem.has_kept() {
            return Self { purpose: Purpose::Plan, ..task };
        }
        let mean_order = task.total()[0] as f64 / task.members.len().max(1) as f64;
        Self { purpose: Purpose::Repair, move_price: MOVE_PRICE * mean_order, ..task }
    }

    /// The task of placing the orders that have any `worth`. The others can help only as detours.
    pub fn first_step(problem: &'a Problem, worth: impl Fn(usize) -> Worth, firm: &[bool]) -> Self {
        let has_detours = problem.has_detours();
        let matters =
            |order: usize| has_detours || worth(order) != [0, 0] || firm.get(order) == Some(&true);
        Self::of_orders(problem, &worth, matters).with_firm(firm)
    }

    /// The same task, as a part of the `whole`.
    pub fn with_aims_of(self, whole: &Task<'_>) -> Self {
        Self { purpose: whole.purpose, move_price: whole.move_price, ..self }
    }

    pub fn without_move_price(&self) -> Self {
        Self { move_price: 0.0, ..self.clone() }
    }

    pub fn is_shown(&self) -> bool {
        matches!(self.purpose, Purpose::Plan | Purpose::Repair)
    }

    fn with_firm(mut self, firm: &[bool]) -> Self {
        for order in (0..firm.len()).filter(|&order| firm[order]) {
            let group = self.group_of[order].expect("a firm order has been placed");
            self.groups[group as usize].is_firm = true;
        }
        self
    }

    fn of_orders(
        problem: &'a Problem,
        worth: impl Fn(usize) -> Worth,
        matters: impl Fn(usize) -> bool,
    ) -> Self {
        let orders = 0..problem.len() as u32;
        let is_possible = |&order: &u32| {
            matters(order as usize) && problem.windows(order).iter().any(Window::is_open)
        };
        let mut by_label: HashMap<u32, Vec<u32>> = HashMap::new();
        for order in orders.clone() {
            if let Some(label) = problem.group(order) {
                by_label.entry(label).or_default().push(order);
            }
        }

        let mut task = Self {
            problem,
            groups: Vec::new(),
            members: Vec::new(),
            group_of: vec![None; problem.len()],
            kinds: problem.kinds(),
            purpose: Purpose::Most,
            move_price: 0.0,
        };
        for order in orders {
            let alone = [order];
            let members = problem.group(order).map_or(&alone[..], |label| &by_label[&label]);
            if members[0] == order && members.iter().all(is_possible) {
                task.add_group(members, &worth);
            }
        }
        task
    }

    fn add_group(&mut self, members: &[u32], worth: impl Fn(usize) -> Worth) {
        for &order in members {
            self.group_of[order as usize] = Some(self.groups.len() as u32);
        }
        self.groups.push(Group {
            worth: members.iter().map(|&order| worth(order as usize)).fold([0, 0], add_worth),
            is_firm: false,
            first: self.members.len() as u32,
            size: members.len() as u32,
        });
        self.members.extend(members);
    }

    /// The orders of all the groups.
    pub fn orders(&self) -> &[u32] {
        &self.members
    }

    #[inline]
    pub fn members(&self, group: u32) -> &[u32] {
        let Group { first, size, .. } = self.groups[group as usize];
        &self.members[first as usize..(first + size) as usize]
    }

    #[inline]
    pub fn group_of(&self, order: u32) -> Option<u32> {
        self.group_of[order as usize]
    }

    pub fn open_windows(&self, order: u32) -> impl Iterator<Item = &'a Window> + Clone + use<'a> {
        self.problem.windows(order).iter().filter(|window| window.is_open())
    }

    /// The least line time that a group takes, without changeovers.
    pub fn least_time(&self, group: u32) -> i64 {
        self.members(group).iter().map(|&order| self.least_time_of(order)).sum()
    }

    /// The same for one of its orders.
    pub fn least_time_of(&self, order: u32) -> i64 {
        let time =
            |window: &Window| window.length + self.problem.lines[window.line as usize].setup as i64;
        self.open_windows(order).map(time).min().unwrap_or(0)
    }

    /// Whether orders share products or families enough to run in campaigns.
    pub fn has_campaigns(&self) -> bool {
        let family = |&order: &u32| {
            let window = &self.problem.windows(order)[0];
            self.problem.lines[window.line as usize].changeovers.family(window.product)
        };
        let families: HashSet<usize> = self.members.iter().map(family).collect();
        self.problem.has_changeovers()
            && ORDERS_IN_A_CAMPAIGN * families.len() <= self.members.len()
    }

    pub fn total(&self) -> Worth {
        self.groups.iter().map(|group| group.worth).fold([0, 0], add_worth)
    }
}
