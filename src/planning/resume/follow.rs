//! A change to a plan that is on show. It is a what-if whose first plan is settled.

use std::collections::HashMap;
use std::time::Duration;

use crate::notation::Problem;
use crate::planning::Plan;
use crate::planning::aim::Observer;
use crate::planning::decisions::Sequences;
use crate::planning::draft::{Brief, Draft};
use crate::planning::engine::Goal;
use crate::planning::layout::{self, Layout};
use crate::planning::model::Model;
use crate::planning::rules::whatif::go_back_unless_worse;
use crate::planning::transfer::{onto_lines, suits, whole_orders};

/// Someone is waiting for the answer. A repair has at most this long, and some more for each order.
const LEAST_TIME: Duration = Duration::from_millis(1200);
const TIME_EACH: Duration = Duration::from_micros(50);
/// Grace takes more steps, and cutting those short would make orders late for nothing.
const TIMES_WITH_GRACE: u32 = 3;

pub(super) fn repair<'a>(
    before: &Plan<'_>,
    mut after: Brief<'a>,
    mut observer: Observer<'_>,
) -> Result<Draft<'a>, Problem> {
    let time = LEAST_TIME + TIME_EACH * after.model.book.len() as u32;
    after.aim.repair_time =
        Some(if after.model.has_grace() { TIMES_WITH_GRACE * time } else { time });
    let first = queued_after_the_change(before, &after);
    if has_parts(&before.model) || has_parts(&after.model) {
        after.start_from(&first)?;
        let mut after = after.briefly().solve(Some(Box::new(&mut observer)))?;
        after.offer(first, true, observer)?;
        return Ok(after);
    }

    let first = whole_orders(&first, &after.model);
    after.decisions.base = Some(first.clone());
    let mut after = after.briefly().solve(Some(observer))?;
    if owes_nothing_to_the_change(before, &after, &first)? {
        after.adopt(first);
    } else {
        go_back_unless_worse(&mut after, first);
    }
    Ok(after)
}

/// A whole search. It may end below the plan `before` by chance, and then takes that one if it keeps every rule.
pub(super) fn beat<'a>(
    before: &Plan<'_>,
    after: Brief<'a>,
    mut observer: Observer<'_>,
) -> Result<Draft<'a>, Problem> {
    let mut after = after.solve(Some(Box::new(&mut observer)))?;
    if after.is_proven() {
        return Ok(after);
    }
    let first = queued_after_the_change(before, &after.brief);
    if has_parts(&before.model) || has_parts(&after.brief.model) {
        after.offer(first, false, observer)?;
        return Ok(after);
    }
    let Brief { model, decisions, .. } = &after.brief;
    let first = whole_orders(&first, model);
    if suits(&first, model, decisions)
        && after.figures(&first) > after.figures(&after.best.sequences)
    {
        after.adopt(first);
    }
    Ok(after)
}

/// Whether any order is in parts or short, or may be.
fn has_parts(model: &Model) -> bool {
    model.may_divide() || model.is_cut()
}

/// All that ran `before`, but for what is running, frozen or waived `after`.
fn queued_after_the_change(before: &Plan<'_>, after: &Brief<'_>) -> Layout {
    let Brief { model, decisions, .. } = after;
    let timetable = &before.timetable;
    let orders_of = |runs: &std::ops::Range<usize>| {
        timetable.runs[runs.clone()].iter().map(|run| run.order).collect()
    };
    let ran = layout::of(&before.model, &timetable.lines.iter().map(orders_of).collect());
    let mut layout = onto_lines(ran, &before.model, model);
    // For each row, how many of its parts are still to be taken out.
    let mut settled: HashMap<usize, usize> = HashMap::new();
    for order in model.orders().filter(|&order| decisions.is_settled(order)) {
        *settled.entry(model.index(order)).or_default() += 1;
    }
    for parts in &mut layout {
        parts.retain(|part| match settled.get_mut(&part.index) {
            None | Some(0) => true,
            Some(count) => {
                *count -= 1;
                false
            }
        });
    }
    layout
}

/// Whether both plans would do on both sides, and are ranked alike there. What the second gains is then by search
/// alone, and is not to be put down to the change.
fn owes_nothing_to_the_change(
    before: &Plan<'_>,
    after: &Draft<'_>,
    first: &Sequences,
) -> Result<bool, Problem> {
    let Plan { model, decisions, aim, timetable, .. } = before;
    let second = whole_orders(&onto_lines(after.layout(), &after.brief.model, model), model);
    if !suits(first, &after.brief.model, &after.brief.decisions)
        || !suits(&second, model, decisions)
    {
        return Ok(false);
    }
    let goal = Goal::new(model, *aim, None)?;
    let then = [&timetable.sequences(), &second].map(|plan| goal.figures(decisions, plan));
    let now = [first, &after.best.sequences].map(|plan| after.figures(plan));
    Ok(then == now && now[1] > now[0])
}
