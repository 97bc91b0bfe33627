//! Promises come before new orders: the best set of them stays on time, and each other one gets a new date.

use super::{new_dates, refusal};
use crate::notation::Problem;
use crate::planning::decisions::{Decisions, Sequences};
use crate::planning::engine::{self, Choice, Engine, Goal};
use crate::planning::model::Model;
use crate::planning::timetable::Timetable;
use crate::planning::units::OrderId;

/// Gives a place for every promise, and the engine that knows what was decided about them.
pub(in crate::planning) fn place(
    model: &Model,
    decisions: &mut Decisions,
    allows_late: bool,
    goal: &mut Goal<'_>,
) -> Result<(Choice, Box<dyn Engine>), Problem> {
    let engine = engine::new(model, decisions)?;
    let nothing: Sequences = vec![Vec::new(); model.lines.len()];
    let mut stranded = decisions.unplaced(model, &nothing);
    stranded.retain(|&order| model.operations(order).next().is_none() && !model.is_empty(order));
    if !stranded.is_empty() {
        return Err(refusal::no_line(model, &stranded));
    }

    // A promise with nothing to make needs no place.
    let waived_and_broken = |on_time: &Choice| -> (Vec<OrderId>, Vec<OrderId>) {
        decisions
            .unplaced(model, &on_time.sequences)
            .into_iter()
            .partition(|&order| model.is_empty(order))
    };
    let mut on_time = engine.most_promises(decisions, allows_late, goal);
    let (mut waived, mut broken) = waived_and_broken(&on_time);
    if !allows_late {
        let running = Timetable::new(model, decisions, &nothing).runs;
        let late: Vec<OrderId> =
            running.iter().filter(|run| run.is_late).map(|run| run.order).collect();
        if !late.is_empty() || !broken.is_empty() {
            return Err(refusal::broken(
                model,
                decisions,
                &[late, broken].concat(),
                on_time.shortfall,
            ));
        }
    } else if !broken.is_empty() && goal.is_of_amounts() {
        on_time = engine.best_promises(&on_time.sequences, goal);
        (waived, broken) = waived_and_broken(&on_time);
    }
    if waived.is_empty() && broken.is_empty() {
        return Ok((on_time, engine));
    }

    drop(engine);
    decisions.waived = waived;
    let sequences = new_dates::give(model, decisions, &on_time.sequences, &broken);
    Ok((Choice { sequences, ..on_time }, engine::new(model, decisions)?))
}
