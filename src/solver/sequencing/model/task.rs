//! A problem with its objective. Groups are accepted or rejected, and an order alone is a group of one.

use std::collections::{HashMap, HashSet};

use super::lateness::Penalty;
use super::problem::{Problem, Window};
use crate::solver::sequencing::parameters::ORDERS_IN_A_CAMPAIGN;
use crate::solver::sequencing::parameters::cost::{MOVE_PRICE, TIME_VALUE};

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
    pub(in crate::solver::sequencing) members: Vec<u32>,
    /// Each order's group.
    pub(in crate::solver::sequencing) group_of: Vec<Option<u32>>,
    /// For each line, the first that is like it in every way.
    pub kinds: Vec<usize>,
    pub purpose: Purpose,
    /// How much of the objective it is worth to leave a kept order in its place.
    pub move_price: f64,
    /// Whether a plan that is shown is to have few changeovers, once it is proven.
    pub is_tidied: bool,
    /// Each order's, and about what a unit of its lateness costs. There are none unless late costs come off the
    /// objective.
    pub penalties: Vec<Penalty>,
    pub slopes: Vec<f64>,
    /// What a unit of line time is worth beside late costs, in choosing a place.
    pub time_value: f64,
    /// Where only lateness is at stake, what a plan is worth before its late costs.
    pub ceiling: Option<u64>,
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
        let Task { purpose, move_price, is_tidied, time_value, ceiling, .. } = *whole;
        Self { purpose, move_price, is_tidied, time_value, ceiling, ..self }
    }

    /// The same task in a `problem` that differs only in its due dates, without the groups that then have no place.
    pub fn within<'b>(&self, problem: &'b Problem) -> Task<'b> {
        let is_open = |&order: &u32| problem.windows(order).iter().any(Window::is_open);
        let task = Task { problem, kinds: problem.kinds(), ..self.clone() };
        task.retain(|task, group| task.members(group).iter().all(is_open))
    }

    /// The same task, with the late costs of these `penalties`.
    pub fn with_penalties(&self, penalties: Vec<Penalty>) -> Self {
        let time: f64 =
            (0..self.groups.len() as u32).map(|group| self.least_time(group) as f64).sum();
        Self {
            slopes: penalties.iter().map(Penalty::slope).collect(),
            penalties,
            time_value: TIME_VALUE * (self.total()[0] as f64 + 1.0) / (time + 1.0),
            ..self.clone()
        }
    }

    /// The same task as a step towards another, for which only the objective matters. A group with no worth can then
    /// help only as a detour.
    pub fn for_a_first_step(self) -> Self {
        let has_detours = self.problem.has_detours();
        let matters =
            |Group { worth, is_firm, .. }: Group| has_detours || is_firm || worth != [0, 0];
        Self { is_tidied: false, ..self.retain(|task, group| matters(task.groups[group as usize])) }
    }

    /// The task of sequencing the groups that are `accepted`.
    pub fn with_only(self, accepted: &[bool]) -> Self {
        let mut task = self.retain(|_, group| accepted[group as usize]);
        for group in &mut task.groups {
            group.is_firm = true;
        }
        task
    }

    /// The same task with another first worth for each group and no second, of which a plan should have the
    /// `ceiling`. Only lateness is then at stake.
    pub fn reweighed(mut self, worth: impl Fn(Worth) -> u64, ceiling: u64) -> Self {
        for group in &mut self.groups {
            group.worth = [worth(group.worth), 0];
        }
        let unit = self.unit_of_lateness();
        let time = self.mean_time();
        let move_price = if self.purpose == Purpose::Repair { MOVE_PRICE * unit } else { 0.0 };
        Self { ceiling: Some(ceiling), move_price, time_value: TIME_VALUE * unit / time, ..self }
    }

    /// The same task with so much more worth in a firm group, and so in every plan.
    pub fn credited(mut self, credit: u64) -> Self {
        if let Some(group) = self.groups.iter_mut().find(|group| group.is_firm) {
            group.worth[0] += credit;
        }
        self
    }

    fn retain(self, keeps: impl Fn(&Self, u32) -> bool) -> Self {
        let mut task = Self {
            groups: Vec::new(),
            members: Vec::new(),
            group_of: vec![None; self.problem.len()],
            ..self.clone()
        };
        for group in (0..self.groups.len() as u32).filter(|&group| keeps(&self, group)) {
            task.add_group(self.members(group), self.groups[group as usize]);
        }
        task
    }

    pub fn is_all_firm(&self) -> bool {
        self.groups.iter().all(|group| group.is_firm)
    }

    #[inline]
    pub fn has_penalties(&self) -> bool {
        !self.penalties.is_empty()
    }

    /// What an order costs that has this `end` in its `window`.
    #[inline]
    pub fn late_cost(&self, window: &Window, end: i64) -> u64 {
        let line = &self.problem.lines[window.line as usize];
        self.penalties
            .get(window.order as usize)
            .map_or(0, |penalty| penalty.cost(line, window, end))
    }

    /// The most that an order can cost.
    pub fn most_late_cost(&self, order: u32) -> u64 {
        self.open_windows(order).map(|window| self.late_cost(window, window.due)).max().unwrap_or(0)
    }

    /// What a mean order costs that is late by its own length, of those that cost anything.
    pub fn unit_of_lateness(&self) -> f64 {
        let slopes = self
            .members
            .iter()
            .map(|&order| self.slopes[order as usize])
            .filter(|&slope| slope > 0.0);
        let slope = slopes.clone().sum::<f64>() / slopes.count() as f64;
        if slope.is_nan() { 1.0 } else { slope * self.mean_time() * self.problem.lines[0].pace() }
    }

    fn mean_time(&self) -> f64 {
        let time: f64 = self.members.iter().map(|&order| self.least_time_of(order) as f64).sum();
        (time / self.members.len() as f64).max(1.0)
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
            is_tidied: true,
            penalties: Vec::new(),
            slopes: Vec::new(),
            time_value: 1.0,
            ceiling: None,
        };
        for order in orders {
            let alone = [order];
            let members = problem.group(order).map_or(&alone[..], |label| &by_label[&label]);
            if members[0] == order && members.iter().all(is_possible) {
                let worth =
                    members.iter().map(|&order| worth(order as usize)).fold([0, 0], add_worth);
                task.add_group(members, Group { worth, ..Group::default() });
            }
        }
        task
    }

    fn add_group(&mut self, members: &[u32], group: Group) {
        for &order in members {
            self.group_of[order as usize] = Some(self.groups.len() as u32);
        }
        self.groups.push(Group {
            first: self.members.len() as u32,
            size: members.len() as u32,
            ..group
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

    /// Whether an order is in a firm group.
    pub fn is_firm(&self, order: u32) -> bool {
        self.group_of(order).is_some_and(|group| self.groups[group as usize].is_firm)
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
