//! Delays that are searched for: those that are shared under `--spread`, and those that late costs weigh.

use super::bisection::least;
use crate::notation::{Decimal, Problem};
use crate::planning::decisions::{Decisions, NewDates, Overrun, Sequences, Standing};
use crate::planning::engine::{self, Choice, Goal, Lenience, Outcome, Shortfall};
use crate::planning::model::Model;
use crate::planning::timetable::Timetable;
use crate::planning::units::OrderId;

/// The bisection ends after so many probes that find no place and prove nothing.
const MOST_MISSES: u32 = 4;
/// The shares of the time that is left for a probe, and for lessening the total.
const FOR_A_PROBE: f64 = 0.2;
const FOR_THE_TOTAL: f64 = 0.6;

/// Gives the promises their places and new dates, for each priority in turn. The longest delay is as short as can be
/// found, and then the total. Those that are `held` stay in time.
pub(super) fn share(
    decisions: &mut Decisions,
    held: &Sequences,
    goal: &mut Goal<'_>,
) -> Result<Choice, Problem> {
    let model = goal.model;
    let mut plan = held.clone();
    let mut is_proven = true;
    let mut waiting = decisions.unplaced(model, held);
    decisions.waived = waiting.extract_if(.., |&mut order| model.is_empty(order)).collect();
    for priority in 0..model.priorities().max(1) as u8 {
        let sharing: Vec<OrderId> =
            waiting.extract_if(.., |&mut order| model.priority(order) == priority).collect();
        if sharing.is_empty() {
            continue;
        }
        let mut overrunning = overrunning(decisions, &sharing, &plan);
        for &order in &waiting {
            overrunning.standings[order as usize] = Standing::Dropped;
        }
        plan = engine::new(model, &overrunning)?
            .most_promises(&overrunning, Lenience::AllBut(&plan), goal)
            .sequences;
        let barred = overrunning.unplaced(model, &plan);
        if !barred.is_empty() {
            return Err(super::refusal::forbidden(model, &barred));
        }
        is_proven &= shorten_the_longest(&mut overrunning, &mut plan, goal)?;
        plan = lessen_the_total(decisions, &overrunning, &plan, goal)?;
    }
    let shortfall = if is_proven { Shortfall::default() } else { Shortfall::unknown(goal, None) };
    Ok(Choice { sequences: plan, shortfall })
}

/// Gives the `broken` promises of a `plan` the dates that cost the least.
pub(super) fn weigh(
    decisions: &mut Decisions,
    broken: &[OrderId],
    plan: &Sequences,
    goal: &mut Goal<'_>,
) -> Result<Sequences, Problem> {
    for order in broken {
        decisions.new_dates.remove(order);
    }
    let overrunning = overrunning(decisions, broken, plan);
    lessen_the_total(decisions, &overrunning, plan, goal)
}

/// The decisions by which some `orders` may be late without end. Only promises run, and what a `plan` has.
fn overrunning(decisions: &Decisions, orders: &[OrderId], plan: &Sequences) -> Decisions {
    let mut overrunning = decisions.clone();
    overrunning.overrun = Some(Overrun { orders: orders.iter().copied().collect(), by: None });
    for &order in plan.iter().flatten() {
        overrunning.promise(order, Standing::Together);
    }
    for standing in &mut overrunning.standings {
        if *standing == Standing::Open {
            *standing = Standing::Dropped;
        }
    }
    overrunning
}

/// Limits the overrun to the least that a plan is found for, and says whether that is proven.
fn shorten_the_longest(
    decisions: &mut Decisions,
    plan: &mut Sequences,
    goal: &mut Goal<'_>,
) -> Result<bool, Problem> {
    let model = goal.model;
    let mut trial = decisions.clone();
    // The longest delay that is proven to be too short.
    let mut impossible = -1;
    let ticks_at = |instant| i128::from(model.ticks(instant));
    let longest = |plan: &Sequences| {
        let late = past_their_deadlines(decisions, plan, model);
        let delays = late.into_iter().map(|(order, (line, end))| {
            ticks_at(model.instant(line, end)) - ticks_at(model.clock.limit(model.deadline(order)))
        });
        delays.max().unwrap_or(0).max(0)
    };
    let known = longest(plan);
    let probe = |ticks: i128| {
        trial.limit_overrun(Decimal::new(ticks, model.tick_scale()));
        trial.base = Some(plan.clone());
        let engine = engine::new(model, &trial).map_err(|_| Outcome::NotFound)?;
        let found =
            goal.within(FOR_A_PROBE, |goal| engine.most_promises(&trial, Lenience::Briefly, goal));
        let unplaced = trial.unplaced(model, &found.sequences).len() as u64;
        if unplaced == 0 {
            *plan = found.sequences;
            Ok(longest(plan).min(ticks))
        } else if unplaced > found.shortfall.gap(0) {
            impossible = impossible.max(ticks);
            Err(Outcome::Impossible)
        } else if goal.is_over() {
            Err(Outcome::OutOfTime)
        } else {
            Err(Outcome::NotFound)
        }
    };
    let shortest = least(-1, known, MOST_MISSES, probe);
    if shortest < known || known < i64::MAX.into() {
        decisions.limit_overrun(Decimal::new(shortest, model.tick_scale()));
    }
    Ok(impossible + 1 == shortest)
}

/// The plan with the least lateness that is found from a first one, whose dates it gives out.
fn lessen_the_total(
    decisions: &mut Decisions,
    overrunning: &Decisions,
    first: &Sequences,
    goal: &mut Goal<'_>,
) -> Result<Sequences, Problem> {
    let engine = engine::new(goal.model, overrunning)?;
    let plan =
        goal.within(FOR_THE_TOTAL, |goal| engine.best_plan(overrunning, first, goal)).sequences;
    decisions.new_dates.extend(past_their_deadlines(overrunning, &plan, goal.model));
    Ok(plan)
}

/// The orders that overrun in a `plan`, each with its line and its end.
fn past_their_deadlines(decisions: &Decisions, plan: &Sequences, model: &Model) -> NewDates {
    let runs = Timetable::new(model, decisions, plan).runs.into_iter();
    let late = runs.filter(|run| {
        decisions.may_overrun(run.order)
            && Some(run.end) > model.due_work(run.order, run.line.into())
    });
    late.map(|run| (run.order, (run.line.into(), run.end))).collect()
}
