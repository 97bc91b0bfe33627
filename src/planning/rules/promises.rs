//! Promises come before new orders: the best set of them stays on time, and each other one gets a new date.

use super::held::Held;
use super::{delays, new_dates, parts, priorities, refusal};
use crate::notation::Problem;
use crate::planning::decisions::{Decisions, Sequences, filtered};
use crate::planning::engine::{self, Choice, Engine, Goal, Lenience};
use crate::planning::model::Model;
use crate::planning::timetable::Timetable;
use crate::planning::units::OrderId;

/// What happens when the promises cannot all be on time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Breaking {
    Refused,
    /// The best set of them stays on time.
    Fewest,
    /// They share the delay.
    Spread,
}

type Placed = (Choice, Box<dyn Engine>);

/// Gives a place for every promise, and the engine that knows what was decided about them. The promises of a
/// kept plan that is `held` come before any others.
pub(in crate::planning) fn place(
    model: &Model,
    decisions: &mut Decisions,
    held: Option<&Held>,
    breaking: Breaking,
    goal: &mut Goal<'_>,
) -> Result<Placed, Problem> {
    let nothing: Sequences = vec![Vec::new(); model.lines.len()];
    let mut stranded = decisions.unplaced(model, &nothing);
    stranded.retain(|&order| model.operations(order).next().is_none() && !model.is_empty(order));
    if !stranded.is_empty() {
        return Err(refusal::no_line(model, &stranded));
    }
    if breaking == Breaking::Refused {
        return place_with(model, decisions, Lenience::None, breaking, goal);
    }
    let Some(held) = held else {
        return place_with(model, decisions, Lenience::AllBut(&nothing), breaking, goal);
    };

    if !held.dates.is_empty() {
        // There may now be room for a promise that was broken.
        let on_time = filtered(&held.sequences, |order| !held.dates.contains_key(&order));
        let mut hopeful = decisions.clone();
        let placed = place_with(model, &mut hopeful, Lenience::AllBut(&on_time), breaking, goal)?;
        if !held.is_broken_by(model, &hopeful) {
            *decisions = hopeful;
            return Ok(placed);
        }
        decisions.new_dates.clone_from(&held.dates);
    }
    place_with(model, decisions, Lenience::AllBut(&held.sequences), breaking, goal)
}

fn place_with(
    model: &Model,
    decisions: &mut Decisions,
    lenience: Lenience<'_>,
    breaking: Breaking,
    goal: &mut Goal<'_>,
) -> Result<Placed, Problem> {
    let engine = engine::new(model, decisions)?;
    // A promise with nothing to make needs no place.
    let waived_and_broken = |on_time: &Choice| -> (Vec<OrderId>, Vec<OrderId>) {
        let unplaced = decisions.unplaced(model, &on_time.sequences);
        unplaced.into_iter().partition(|&order| model.is_empty(order))
    };
    let share = if breaking == Breaking::Spread { 0.3 } else { 1.0 };
    let mut on_time = goal.within(share, |goal| engine.most_promises(decisions, lenience, goal));
    let (mut waived, mut broken) = waived_and_broken(&on_time);
    match lenience {
        Lenience::None => refuse_any_late(model, decisions, &broken, &on_time)?,
        Lenience::AllBut(held) if !broken.is_empty() && breaking == Breaking::Spread => {
            let shared = delays::share(decisions, held, goal)?;
            return Ok((shared, engine::new(model, decisions)?));
        }
        Lenience::AllBut(held) if !broken.is_empty() && goal.tells_orders_apart() => {
            on_time =
                priorities::best_promises(decisions, &*engine, &on_time.sequences, held, goal)?;
            (waived, broken) = waived_and_broken(&on_time);
        }
        _ => {}
    }
    if waived.is_empty() && broken.is_empty() {
        return Ok((on_time, engine));
    }

    drop(engine);
    let undecided = model.has_forbidden_changeovers().then(|| decisions.clone());
    decisions.waived = waived;
    let mut sequences = new_dates::give(model, decisions, &on_time.sequences, &broken);
    if let (Some(undecided), Lenience::AllBut(held)) = (undecided, lenience)
        && !decisions.unplaced(model, &sequences).is_empty()
    {
        // A forbidden changeover bars every gap, so the others must make way. They stay on time if they can.
        *decisions = undecided.clone();
        let shared = delays::share(decisions, &on_time.sequences, goal).or_else(|_| {
            *decisions = undecided;
            delays::share(decisions, held, goal)
        })?;
        return Ok((
            Choice { sequences: shared.sequences, ..on_time },
            engine::new(model, decisions)?,
        ));
    }
    if model.has_late_costs() && !broken.is_empty() {
        sequences = delays::weigh(decisions, &broken, &sequences, goal)?;
    }
    Ok((Choice { sequences, ..on_time }, engine::new(model, decisions)?))
}

/// A running or a frozen order may be late too.
fn refuse_any_late(
    model: &Model,
    decisions: &Decisions,
    broken: &[OrderId],
    on_time: &Choice,
) -> Result<(), Problem> {
    let settled = Timetable::new(model, decisions, &vec![Vec::new(); model.lines.len()]).runs;
    let late = settled.iter().filter(|run| run.is_late).map(|run| run.order);
    let late: Vec<OrderId> = late.chain(broken.iter().copied()).collect();
    if late.is_empty() {
        return Ok(());
    }
    let shortfall =
        parts::doubt(decisions, broken.len()).unwrap_or_else(|| on_time.shortfall.clone());
    Err(refusal::broken(model, decisions, &late, &shortfall))
}
