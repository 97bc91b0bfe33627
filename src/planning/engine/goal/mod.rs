//! What to have the most of, and the time to find it in.

mod searches;

use std::time::{Duration, Instant};

use crate::notation::{Problem, ProblemKind, phrase};
use crate::planning::aim::{Aim, Objective, Observer};
use crate::planning::decisions::Decisions;
use crate::planning::model::Model;
use crate::planning::timetable::Timetable;
use crate::planning::units::{OrderId, Quantity, Worth};
use crate::solver::sequencing::{Penalty, Sequences};
use crate::solver::{Stop, share_of};

/// How long a search runs unless it is told otherwise.
const USUAL_LIMIT: Duration = Duration::from_secs(10);

/// Some sequences that are on time, and how far they may be from the best.
#[derive(Clone, Debug)]
pub(in crate::planning) struct Choice {
    pub sequences: Sequences,
    pub shortfall: Shortfall,
}

/// How far a choice may be from the best.
#[derive(Clone, Debug, Default)]
pub(in crate::planning) struct Shortfall {
    /// At each of the goal's levels. Any that are missing are 0.
    pub gaps: Vec<u64>,
    /// Why the search ended early.
    pub stop: Option<Stop>,
}

/// One of the sums by which plans are ranked, in turn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::planning) enum Level {
    /// The objective, for the orders of one priority. With no priorities, all are of the first.
    Priority(u8),
    /// The objective that breaks the first one's ties.
    Second,
    /// What a day late would cost, for promises that tie.
    LateRate,
}

impl Shortfall {
    /// That of a search which has ended with this `stop`. With no gap left, it has not ended early.
    pub fn new(gaps: Vec<u64>, stop: Option<Stop>) -> Self {
        let has_gap = gaps.iter().any(|&gap| gap > 0);
        Self { gaps, stop: if has_gap { stop } else { None } }
    }

    /// That of a search which has proven nothing.
    pub fn unknown(goal: &Goal<'_>, stop: Option<Stop>) -> Self {
        Self { gaps: vec![u64::MAX; goal.levels().len()], stop: stop.or(Some(Stop::NoGain)) }
    }

    pub fn gap(&self, level: usize) -> u64 {
        self.gaps.get(level).copied().unwrap_or(0)
    }
}

pub(in crate::planning) struct Goal<'a> {
    pub model: &'a Model,
    pub objective: Objective,
    /// The second objective, which breaks ties.
    pub then: Option<Objective>,
    /// While the levels are planned in turn, those that count and their weights.
    weights: Option<Vec<(Level, u64)>>,
    is_last_step: bool,
    /// Of the time that is left, the share that a search may take.
    share: f64,
    /// The time that is kept back for a later stage.
    reserve: Duration,
    started: Instant,
    pub aim: Aim,
    has_closed_gap: bool,
    is_interrupted: bool,
    observer: Option<Observer<'a>>,
}

impl<'a> Goal<'a> {
    pub fn new<'b: 'a>(
        model: &'a Model,
        aim: Aim,
        observer: Option<Observer<'b>>,
    ) -> Result<Self, Problem> {
        let Aim { objective, then, .. } = aim;
        if then.is_some_and(|then| objective != Objective::Orders || then == Objective::Orders) {
            let help = phrase!("give " (Maximize = "orders,value") " or orders,quantity");
            return Err(
                ProblemKind::Setting.problem("only value or quantity can follow orders", help)
            );
        }
        if let (Objective::Value, Err(problem)) = (then.unwrap_or(objective), &model.book.values) {
            return Err(problem.clone().in_book(&model.book.name, ','));
        }
        if model.has_shares() && objective == Objective::Orders {
            let finding = phrase!("a short order would count as a whole one, so " MinShare " needs the most value or quantity");
            return Err(ProblemKind::Setting
                .problem(finding, phrase!("set " Maximize " to value or quantity")));
        }
        let observer = observer.map(|observer| observer as Observer<'a>);
        Ok(Self {
            model,
            objective,
            then,
            weights: None,
            is_last_step: true,
            share: 1.0,
            reserve: Duration::ZERO,
            started: Instant::now(),
            aim,
            has_closed_gap: false,
            is_interrupted: false,
            observer,
        })
    }

    /// Whether the time has run out, or the observer has ended a search.
    pub fn is_over(&self) -> bool {
        self.is_interrupted || self.time_left().is_zero()
    }

    fn time_left(&self) -> Duration {
        self.aim
            .time_limit
            .unwrap_or(USUAL_LIMIT)
            .saturating_sub(self.started.elapsed() + self.reserve)
    }

    /// Leaves no more than so much `time`, of which the same share is kept back as before.
    pub fn end_within(&mut self, time: Duration) {
        let left = self.time_left() + self.reserve;
        if time < left {
            self.reserve = share_of(time, self.reserve.div_duration_f64(left));
            self.aim.time_limit = Some(self.started.elapsed() + time);
        }
    }

    /// Keeps back this `share` of the time that is left, in place of any earlier one.
    pub fn keep_back(&mut self, share: f64) {
        self.reserve = Duration::ZERO;
        self.reserve = share_of(self.time_left().min(Duration::MAX / 2), share);
    }

    /// Whether one order may count for more than another.
    pub fn tells_orders_apart(&self) -> bool {
        self.then.unwrap_or(self.objective) != Objective::Orders
            || self.model.priorities() > 1
            || self.model.has_late_costs()
    }

    /// Whether the late costs come off the objective.
    pub fn is_charged(&self) -> bool {
        self.objective == Objective::Value && self.model.has_late_costs()
    }

    pub fn levels(&self) -> Vec<Level> {
        let priorities = (0..self.model.priorities().max(1) as u8).map(Level::Priority);
        priorities.chain(self.then.map(|_| Level::Second)).collect()
    }

    /// The decimals of what an `objective` sums.
    pub fn scale(&self, objective: Objective) -> u32 {
        let book = &self.model.book;
        match (objective, &self.model.late_costs) {
            (Objective::Orders, _) => 0,
            (Objective::Quantity, _) => book.quantities.scale,
            (Objective::Value, Some(costs)) if self.is_charged() => costs.scale,
            (Objective::Value, _) => self.model.value_scale,
        }
    }

    /// If the objective is the value, how many of its units make the smallest unit of an order's value.
    pub fn value_unit(&self) -> Option<u64> {
        (self.objective == Objective::Value)
            .then(|| 10u64.pow(self.scale(self.objective) - self.model.value_scale))
    }

    fn sum_of(&self, objective: Objective, order: OrderId) -> u64 {
        match objective {
            Objective::Orders => self.model.is_first_part(order).into(),
            Objective::Quantity => {
                (self.model.quantity(order).0 / self.model.speeds.refinement) as u64
            }
            Objective::Value => {
                self.model.value(order).saturating_mul(self.value_unit().unwrap_or(1))
            }
        }
    }

    /// What the first `quantity` of an order's row adds to its own priority's `level`, or to the second.
    pub fn amount_up_to(&self, level: Level, order: OrderId, quantity: Quantity) -> u64 {
        let objective = if level == Level::Second { self.then } else { Some(self.objective) };
        match objective {
            None => 0,
            Some(Objective::Orders) => 1,
            Some(Objective::Quantity) => quantity.0 as u64,
            Some(Objective::Value) => self
                .model
                .value_up_to(self.model.index(order), quantity)
                .saturating_mul(self.value_unit().unwrap_or(1)),
        }
    }

    /// What an order adds to a `level`.
    pub fn amount(&self, level: Level, order: OrderId) -> u64 {
        match level {
            Level::Priority(priority) if priority == self.model.priority(order) => {
                self.sum_of(self.objective, order)
            }
            Level::Priority(_) => 0,
            Level::Second => self.then.map_or(0, |then| self.sum_of(then, order)),
            Level::LateRate => {
                self.model.penalty(order).rate.min(u64::MAX / (4 * self.model.book.len() as u64))
            }
        }
    }

    /// What the book comes to at a `level`, with each row made in full.
    pub fn of_whole_book(&self, level: Level) -> i128 {
        let model = self.model;
        let counts = |&order: &OrderId| {
            model.is_first_part(order)
                && (level == Level::Second || level == Level::Priority(model.priority(order)))
        };
        let in_full = |order| self.amount_up_to(level, order, model.whole(model.index(order)));
        model.orders().filter(counts).map(in_full).map(i128::from).sum()
    }

    /// What some `sequences` come to at each level, less any late costs that are charged.
    pub fn figures(&self, decisions: &Decisions, sequences: &Sequences) -> Vec<i128> {
        let sum = |level: Level| {
            sequences.iter().flatten().map(|&order| i128::from(self.amount(level, order))).sum()
        };
        let mut figures: Vec<i128> = self.levels().into_iter().map(sum).collect();
        if self.is_charged() {
            let model = self.model;
            let timetable = Timetable::new(model, decisions, sequences);
            for run in (0..model.lines.len()).flat_map(|line| timetable.queued(line)) {
                figures[usize::from(model.priority(run.order))] -= i128::from(run.late_cost(model));
            }
        }
        figures
    }

    /// From now on a search weighs some levels together, and takes a `share` of the time that is left.
    pub fn focus(&mut self, weights: Vec<(Level, u64)>, share: f64, is_last_step: bool) {
        self.weights = Some(weights);
        self.share = share;
        self.is_last_step = is_last_step;
    }

    pub fn unfocus(&mut self) {
        self.weights = None;
        self.share = 1.0;
        self.is_last_step = true;
    }

    pub fn is_last_step(&self) -> bool {
        self.is_last_step
    }

    /// Lets each search of a `step` take only this `share` of what it would.
    pub fn within<T>(&mut self, share: f64, step: impl FnOnce(&mut Self) -> T) -> T {
        let whole = std::mem::replace(&mut self.share, share);
        let result = step(self);
        self.share = whole;
        result
    }

    /// What an order is worth to a search.
    pub fn worth(&self, order: OrderId) -> Worth {
        match &self.weights {
            Some(weights) => Worth([
                weights.iter().map(|&(level, weight)| weight * self.amount(level, order)).sum(),
                0,
            ]),
            None => Worth([self.sum_of(self.objective, order), self.amount(Level::Second, order)]),
        }
    }

    /// What its lateness costs a search.
    pub fn penalty(&self, order: OrderId) -> Penalty {
        let penalty = self.model.penalty(order);
        match &self.weights {
            Some(weights) if self.is_charged() => {
                let own_level = Level::Priority(self.model.priority(order));
                let own = weights.iter().find(|&&(level, _)| level == own_level);
                Penalty { weight: own.map_or(0, |&(_, weight)| weight), ..penalty }
            }
            _ => penalty,
        }
    }
}
