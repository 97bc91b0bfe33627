//! The objective for each priority in turn. No order is rejected, or its promise broken, for any number of later ones.
//!
//! Each level is first planned around the orders that the earlier levels have. Where one of those has not got all
//! that it could, other orders might have done as well for it, and left more room. So the levels are then planned
//! together, with weights. For any weights, no plan that is as good for the earlier levels has more of the last than
//! the weighted bound less their weighted figures.

use crate::notation::Problem;
use crate::planning::decisions::{Decisions, Sequences, Standing, filtered, marked};
use crate::planning::engine::{self, Choice, Engine, Goal, Level, Shortfall};
use crate::planning::timetable::Timetable;
use crate::planning::units::{OrderId, Work};
use crate::solver::Stop;

/// At first a mean order weighs so many of the next level's. That leaves a search something to go by.
const MODERATE: f64 = 4.0;
/// The weighted levels come to no more than this.
const MOST_WORTH: i128 = 1 << 60;
/// Every level gets at least this share of the time that is left.
const LEAST_SHARE: f64 = 0.1;

/// The best plan. `promised` has a place for every promise.
pub(in crate::planning) fn best_plan(
    decisions: &Decisions,
    engine: &dyn Engine,
    promised: &Sequences,
    goal: &mut Goal<'_>,
) -> Result<Choice, Problem> {
    let model = goal.model;
    if model.priorities() < 2 {
        return Ok(engine.best_plan(decisions, promised, goal));
    }
    let may_run = |order: OrderId| {
        let fits = |(line, operation)| {
            decisions.limit(model, order, line, &operation)
                >= Some(operation.release + operation.length)
        };
        model.operations(order).any(fits)
    };
    let orders = model.orders().filter(|&order| may_run(order));
    let turns = Turns::new(goal, goal.levels(), orders, Some(decisions), promised);
    turns.take(goal, |goal, plan, settled| {
        let decisions = settle(decisions, plan, settled, goal);
        Ok(engine::new(model, &decisions)?.best_plan(&decisions, plan, goal))
    })
}

/// The best promises to keep, given the `most` that can be. Those that are `held` stay. Of equally good ones, it
/// keeps those whose lateness would cost the most.
pub(super) fn best_promises(
    decisions: &Decisions,
    engine: &dyn Engine,
    most: &Sequences,
    held: &Sequences,
    goal: &mut Goal<'_>,
) -> Result<Choice, Problem> {
    let model = goal.model;
    if model.priorities() < 2 && !model.has_late_costs() {
        return Ok(engine.best_promises(most, held, goal));
    }
    let is_held = marked(held, model);
    let mut levels = goal.levels();
    let counted = levels.len();
    if model.has_late_costs() {
        levels.push(Level::LateRate);
    }
    let promises = model.orders().filter(|&order| decisions.needs_place(order));
    let turns = Turns::new(goal, levels, promises, None, most);
    let best = turns.take(goal, |goal, plan, settled| {
        let staying = filtered(plan, |order| {
            is_held[order as usize] || decisions.needs_place(order) && counts(goal, settled, order)
        });
        Ok(engine.best_promises(plan, &staying, goal))
    })?;
    let Shortfall { mut gaps, stop } = best.shortfall;
    gaps.truncate(counted);
    Ok(Choice { sequences: best.sequences, shortfall: Shortfall::new(gaps, stop) })
}

/// Whether an order adds to any of the `levels`.
fn counts(goal: &Goal<'_>, levels: &[Level], order: OrderId) -> bool {
    levels.iter().any(|&level| goal.amount(level, order) > 0)
}

/// The decisions by which the `settled` levels keep their orders of a `plan`, and pay no more for lateness.
fn settle(
    decisions: &Decisions,
    plan: &Sequences,
    settled: &[Level],
    goal: &Goal<'_>,
) -> Decisions {
    let model = goal.model;
    let mut settling = decisions.clone();
    if goal.is_charged() {
        let pays = |&order: &OrderId| {
            settled.contains(&Level::Priority(model.priority(order)))
                && !model.penalty(order).is_free()
        };
        settling.pinned =
            model.orders().filter(pays).map(|order| (order, (0, Work::ZERO))).collect();
        for run in Timetable::new(model, decisions, plan).runs {
            settling.pinned.entry(run.order).and_modify(|pin| *pin = (run.line.into(), run.end));
        }
    }
    let mut group_stays = vec![false; model.groups()];
    for &order in plan.iter().flatten().filter(|&&order| counts(goal, settled, order)) {
        settling.promise(order, Standing::Taken);
        if let Some(group) = model.group(order) {
            group_stays[group] = true;
        }
    }
    for &order in plan.iter().flatten() {
        if model.group(order).is_some_and(|group| group_stays[group]) {
            settling.promise(order, Standing::Together);
        }
    }
    settling
}

/// The levels, as they are planned in turn.
struct Turns<'d> {
    levels: Vec<Level>,
    /// Whether each order is among those that are planned.
    is_counted: Vec<bool>,
    /// For each level, how many orders count for it and what they come to.
    counts: Vec<usize>,
    totals: Vec<i128>,
    /// With these, the figures are less any late costs.
    decisions: Option<&'d Decisions>,
    /// The best plan so far, and what it comes to at each level.
    plan: Sequences,
    figures: Vec<i128>,
    /// Why the last search that ended early did so.
    stop: Option<Stop>,
}

impl<'d> Turns<'d> {
    fn new(
        goal: &Goal<'_>,
        levels: Vec<Level>,
        orders: impl Iterator<Item = OrderId>,
        decisions: Option<&'d Decisions>,
        start: &Sequences,
    ) -> Self {
        let (mut counts, mut totals) = (vec![0; levels.len()], vec![0; levels.len()]);
        let mut is_counted = vec![false; goal.model.orders().len()];
        for order in orders {
            is_counted[order as usize] = true;
            for (at, &level) in levels.iter().enumerate() {
                let amount = goal.amount(level, order);
                if amount > 0 {
                    counts[at] += 1;
                    totals[at] += i128::from(amount);
                }
            }
        }
        let mut turns = Self {
            levels,
            is_counted,
            counts,
            totals,
            decisions,
            plan: start.clone(),
            figures: Vec::new(),
            stop: None,
        };
        turns.figures = turns.figures_of(start, goal);
        turns
    }

    fn figures_of(&self, plan: &Sequences, goal: &Goal<'_>) -> Vec<i128> {
        if let Some(decisions) = self.decisions {
            return goal.figures(decisions, plan);
        }
        let sum = |&level: &Level| {
            let counted = plan.iter().flatten().filter(|&&order| self.is_counted[order as usize]);
            counted.map(|&order| i128::from(goal.amount(level, order))).sum()
        };
        self.levels.iter().map(sum).collect()
    }

    /// `solve` gives the best plan for a goal's weights, from a plan whose orders of the settled levels stay.
    fn take(
        mut self,
        goal: &mut Goal<'_>,
        mut solve: impl FnMut(&mut Goal<'_>, &Sequences, &[Level]) -> Result<Choice, Problem>,
    ) -> Result<Choice, Problem> {
        let mut bounds = Vec::new();
        for turn in 0..self.levels.len() {
            bounds.push(self.plan_level(turn, goal, &mut solve)?);
        }
        goal.unfocus();
        let gaps: Vec<u64> = bounds
            .iter()
            .zip(&self.figures)
            .map(|(bound, figure)| (bound - figure).max(0) as u64)
            .collect();
        let shortfall = Shortfall::new(gaps, self.stop.or(Some(Stop::DigitLimit)));
        Ok(Choice { sequences: self.plan, shortfall })
    }

    /// Plans the level whose `turn` it is: alone, and then together with the earlier ones that have not got all that
    /// they could. Gives its bound.
    fn plan_level(
        &mut self,
        turn: usize,
        goal: &mut Goal<'_>,
        solve: &mut impl FnMut(&mut Goal<'_>, &Sequences, &[Level]) -> Result<Choice, Problem>,
    ) -> Result<i128, Problem> {
        let (contested, whole): (Vec<usize>, Vec<usize>) =
            (0..turn).partition(|&at| self.figures[at] < self.totals[at]);
        let orders_left: usize = self.counts[turn..].iter().sum();
        let share = (self.counts[turn] as f64 / orders_left.max(1) as f64).max(LEAST_SHARE);
        let is_last = turn + 1 == self.levels.len();

        let share_alone = if contested.is_empty() { share } else { 0.6 * share };
        goal.focus(vec![(self.levels[turn], 1)], share_alone, is_last);
        let alone = solve(goal, &self.plan, &self.levels[..turn])?;
        let bound_alone = self.offer(alone, &[(turn, 1)], goal);
        if contested.is_empty() {
            return Ok(bound_alone);
        }

        let settled: Vec<Level> = whole.iter().map(|&at| self.levels[at]).collect();
        let mut bound = self.totals[turn];
        for is_moderate in [true, false] {
            if self.figures[turn] >= bound {
                break;
            }
            let weights = self.weights(&contested, turn, is_moderate);
            let by_level = weights.iter().map(|&(at, weight)| (self.levels[at], weight));
            goal.focus(by_level.collect(), share, is_last);
            let together = solve(goal, &self.plan, &settled)?;
            let is_proven = together.shortfall.stop.is_none();
            bound = bound.min(self.offer(together, &weights, goal));
            if !is_proven {
                break;
            }
        }
        Ok(bound)
    }

    /// Takes a `choice` for some `weights`, unless it is worse. Gives its bound on the level whose turn it is, which
    /// is the first of those.
    fn offer(&mut self, choice: Choice, weights: &[(usize, u64)], goal: &Goal<'_>) -> i128 {
        let weighted = |figures: &[i128], weights: &[(usize, u64)]| -> i128 {
            weights.iter().map(|&(at, weight)| figures[at] * i128::from(weight)).sum()
        };
        let (turn, _) = weights[0];
        let figures = self.figures_of(&choice.sequences, goal);
        let bound = weighted(&figures, weights) + i128::from(choice.shortfall.gap(0));
        self.stop = choice.shortfall.stop.or(self.stop);
        // Planning a level alone also tidies the plan, so it wins a tie.
        if figures[..=turn] > self.figures[..=turn]
            || weights.len() == 1 && figures[..=turn] == self.figures[..=turn]
        {
            (self.plan, self.figures) = (choice.sequences, figures);
        }
        bound - weighted(&self.figures, &weights[1..])
    }

    /// The weights of the level whose `turn` it is, and then back through the `contested` ones. Unless they are moderate, each
    /// outweighs all that the later ones could gain.
    fn weights(&self, contested: &[usize], turn: usize, is_moderate: bool) -> Vec<(usize, u64)> {
        let mean = |at: usize| (self.totals[at] as f64 / self.counts[at].max(1) as f64).max(1.0);
        let size = |at: usize| self.totals[at] - self.figures[at].min(0) + 1;
        let mut weights = vec![(turn, 1)];
        let mut outweighed = size(turn);
        for &at in contested.iter().rev() {
            let (later, its_weight) = weights[weights.len() - 1];
            let weight = if is_moderate {
                (MODERATE * its_weight as f64 * mean(later) / mean(at)).ceil() as i128
            } else {
                outweighed
            };
            let weight = weight.min(MOST_WORTH / contested.len() as i128 / size(at)).max(0);
            outweighed = outweighed.saturating_add(weight * (self.figures[at].max(0) + 1));
            weights.push((at, weight as u64));
        }
        weights
    }
}
