//! A search in which orders may be late. It goes through the ranking in turn, with one plain search for each step:
//!
//! 1. the objective, less the late costs if they are charged to it;
//! 2. the same with no free grace, in case that gains nothing;
//! 3. the least late cost, and then the least lateness of the orders that have none.

use super::bound::price_time;
use super::construct::mend;
use super::model::{Penalty, Problem, Purpose, Schedule, Sequences, Task, Window, Worth};
use super::parameters::grace::*;
use super::search::{Found, search};
use crate::solver::limits::{Search, Watch};

/// What lateness costs. Each order has a penalty, though it may be free.
#[derive(Clone, Debug, Default)]
pub(crate) struct Grace {
    pub penalties: Vec<Penalty>,
    /// Whether the costs come off the objective. Otherwise they only break its ties.
    pub is_charged: bool,
}

/// As [`search`], with the least lateness that can be found for the same objective.
pub(crate) fn search_with_grace(
    task: &Task<'_>,
    grace: &Grace,
    start: &Sequences,
    mut limits: Search<'_>,
) -> Found {
    let has_grace = |order: u32| task.open_windows(order).any(|window| window.target < window.due);
    let lenient = || task.orders().iter().copied().filter(|&order| has_grace(order));
    if lenient().next().is_none() {
        return search(task, start, limits);
    }
    let mut steps = Steps { task: task.clone(), grace };
    if lenient().any(|order| grace.charges(order)) {
        steps.task = task.with_penalties(grace.penalties.clone());
    }
    let start = steps.strict_start(start, &mut limits);
    if !task.is_tidied || lenient().all(|order| grace.charges(order)) {
        return search(&steps.task, &start, limits);
    }

    let untidy = Task { is_tidied: false, ..steps.task.clone() };
    let charged = lenient().filter(|&order| grace.charges(order)).count();
    let charged_share = charged as f64 / lenient().count() as f64;
    let [if_free, if_charged] = FOR_THE_OBJECTIVE;
    let share = if_free + charged_share * (if_charged - if_free);
    let mut found = limits.step(share, None, |limits| search(&untidy, &start, limits));
    drop(untidy);
    steps.lessen_lateness(&mut found, limits);
    found
}

/// The steps after the first, for a `plan` whose late costs are not charged.
pub(crate) fn lessen_lateness(
    task: &Task<'_>,
    grace: &Grace,
    plan: Sequences,
    limits: Search<'_>,
) -> Sequences {
    let worth = Schedule::new(task, &plan).worth;
    let mut found = Found {
        sequences: plan,
        achieved: worth,
        late_cost: 0,
        bound: worth,
        stop: None,
        statistics: Default::default(),
    };
    Steps { task: task.clone(), grace }.lessen_lateness(&mut found, limits);
    found.sequences
}

impl Grace {
    /// Whether a task's worth and twice the most that its lateness could cost fit 64 bits.
    pub fn fits_its_numbers(&self, task: &Task<'_>) -> bool {
        if self.penalties.is_empty() {
            return true;
        }
        let cost_when_due = |penalty: Penalty, window: &Window| {
            penalty.cost(&task.problem.lines[window.line as usize], window, window.due)
        };
        let most_cost = |&order: &u32| {
            let penalty = self.penalties[order as usize];
            let costs = task.open_windows(order).map(|window| cost_when_due(penalty, window));
            costs.max().map_or(0, u128::from)
        };
        let most_late_cost: u128 = task.orders().iter().map(most_cost).sum();
        u128::from(task.total()[0]) + 2 * most_late_cost <= u64::MAX.into()
    }

    fn charges(&self, order: u32) -> bool {
        self.is_charged && !self.penalties[order as usize].is_free()
    }
}

struct Steps<'a> {
    task: Task<'a>,
    grace: &'a Grace,
}

impl Steps<'_> {
    /// A large book's first plans know nothing of late costs, and would have every order late. So it starts from a
    /// plan that has none later than `start` does.
    fn strict_start(&self, start: &Sequences, limits: &mut Search<'_>) -> Sequences {
        let task = &self.task;
        if !task.has_penalties()
            || task.orders().len() <= MOST_ORDERS_FROM_SCRATCH
            || task.is_all_firm()
        {
            return start.clone();
        }
        let ends = ends(task.problem, start);
        let problem = task.problem.with_dues(|window| no_later(window, &ends));
        let strict = Task { is_tidied: false, ..task.within(&problem).with_penalties(Vec::new()) };
        let shown = Some([0, task.total()[0]]);
        limits.step(FOR_A_STRICT_START, shown, |limits| search(&strict, start, limits)).sequences
    }

    fn lessen_lateness(&self, found: &mut Found, mut limits: Search<'_>) {
        self.do_without_free_grace(found, &mut limits);
        if !self.grace.is_charged {
            self.lessen(found, |penalty| penalty, &mut limits);
        }
        // Then each unit of free lateness costs 1, and the other orders get no later.
        let by_time = |penalty: Penalty| Penalty {
            rate: penalty.is_free().into(),
            period: 1,
            weight: 1,
            ..penalty
        };
        self.lessen(found, by_time, &mut limits);
    }

    /// Takes a plan in which no open order is late for free, if that is worth as much.
    fn do_without_free_grace(&self, found: &mut Found, limits: &mut Search<'_>) {
        let task = &self.task;
        let ends = ends(task.problem, &found.sequences);
        let problem = task.problem.with_dues(|window| {
            if self.grace.charges(window.order) {
                window.due
            } else if task.is_firm(window.order) {
                no_later(window, &ends)
            } else {
                window.target.min(window.due)
            }
        });
        let strict = task.within(&problem);
        // A quick bound may spare the search. A task that reduces to one line has solvers of its own.
        if strict.reduce().is_none() {
            let bound = limits.step(1.0, Some(found.progress()), |limits| {
                price_time(&strict, 0, &mut Watch::new(limits, 0)).bound
            });
            if i128::from(bound) < found.net() {
                return;
            }
        }
        if let Some(start) = mend(&strict, &found.sequences) {
            let start = start.sequences();
            let other = limits.step(FOR_DOING_WITHOUT, Some(found.progress()), |limits| {
                search(&strict, &start, limits)
            });
            self.adopt(found, other.sequences);
        }
    }

    /// Lessens the cost that the orders would have if each penalty were `repriced`. An order that then has none,
    /// though it had, gets no later.
    fn lessen(
        &self,
        found: &mut Found,
        repriced: impl Fn(Penalty) -> Penalty,
        limits: &mut Search<'_>,
    ) {
        let task = &self.task;
        let ends = ends(task.problem, &found.sequences);
        let penalties: Vec<Penalty> = self.grace.penalties.iter().copied().map(repriced).collect();
        let is_settled =
            |order: usize| penalties[order].is_free() && !self.grace.penalties[order].is_free();
        let problem = task.problem.with_dues(|window| {
            if is_settled(window.order as usize) { no_later(window, &ends) } else { window.due }
        });
        let priced = task.within(&problem).with_penalties(penalties);
        let late_cost = Schedule::new(&priced, &found.sequences).late_cost();
        if late_cost > 0 {
            let lessening = only_for_lateness(priced, &found.sequences, late_cost);
            let other = limits.step(FOR_LESSENING, Some(found.progress()), |limits| {
                search(&lessening, &found.sequences, limits)
            });
            self.adopt(found, other.sequences);
        }
    }

    /// Takes other `sequences`, unless they are worth less.
    fn adopt(&self, found: &mut Found, sequences: Sequences) {
        let mut schedule = Schedule::new(&self.task, &sequences);
        let (worth, late_cost) = (schedule.worth, schedule.late_cost());
        let gain = i128::from(worth[0]) - i128::from(late_cost) - found.net();
        if (gain, worth[1]) < (0, found.achieved[1]) {
            return;
        }
        let gap = (found.bound[0] - found.achieved[0]).saturating_sub(gain as u64);
        let bound = [worth[0] + gap, found.bound[1].max(worth[1])];
        if bound == worth {
            found.stop = None;
        }
        found.sequences = sequences;
        found.achieved = worth;
        found.bound = bound;
        found.late_cost = late_cost;
    }
}

/// The task of lessening the `late_cost` of a plan. A group may make way for another that is worth as much, since
/// any worth outweighs that cost. In a repair, or if that takes too many digits, the same groups stay.
fn only_for_lateness<'a>(task: Task<'a>, plan: &Sequences, late_cost: u64) -> Task<'a> {
    let schedule = Schedule::new(&task, plan);
    let is_accepted: Vec<bool> =
        (0..task.groups.len() as u32).map(|group| schedule.is_whole(group)).collect();
    let (worth, total) = (schedule.worth, task.total());
    let outweighing = |[first, second]: Worth| {
        let both = first.checked_mul(total[1].checked_add(1)?)?.checked_add(second)?;
        both.checked_mul(late_cost.checked_add(1)?).filter(|&worth| worth <= u64::MAX / 4)
    };
    if task.purpose == Purpose::Repair || outweighing(total).is_none() {
        return task.with_only(&is_accepted);
    }
    let weigh = |worth: Worth| outweighing(worth).expect("it is no more than the total");
    task.reweighed(weigh, weigh(worth))
}

/// Each order's line and end.
fn ends(problem: &Problem, sequences: &Sequences) -> Vec<Option<(u32, i64)>> {
    let mut ends = vec![None; problem.len()];
    for (line, orders) in sequences.iter().enumerate() {
        for (window, end) in problem.timed(line, orders) {
            ends[window.order as usize] = Some((window.line, end));
        }
    }
    ends
}

/// The due date by which an order is on time, or no later than at its own of the `ends`.
fn no_later(window: &Window, ends: &[Option<(u32, i64)>]) -> i64 {
    let due = match ends[window.order as usize] {
        Some((line, end)) if line == window.line => end.max(window.target),
        _ => window.target,
    };
    due.min(window.due)
}
