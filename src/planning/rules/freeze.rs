//! The orders that the kept plan starts soon stay first on their lines, in their sequence.

use crate::notation::span::Span;
use crate::notation::text::{count, quoted};
use crate::notation::{Decimal, Notes, Problem, ProblemKind, phrase};
use crate::planning::decisions::Decisions;
use crate::planning::model::Model;
use crate::planning::units::{Instant, OrderId, Work};

/// When the frozen window ends, if the plant has one.
pub(in crate::planning) fn until(model: &Model) -> Result<Option<Instant>, Problem> {
    let Some(span) = model.plant.freeze else { return Ok(None) };
    let refuse = |what: &str, help: &str| {
        Err(ProblemKind::Setting.problem(phrase!(Freeze " " {what}), help))
    };
    let is_in_seconds = model.plant.all_rates().next().is_some();
    match (span, &model.clock.calendar) {
        (_, _) if span.amount().units() == 0 => Ok(Some(model.clock.start)),
        (Span::Seconds(seconds), Some(calendar)) => {
            let seconds = seconds.ceil_at(0).unwrap_or(i128::MAX).min(i64::MAX.into());
            Ok(Some(Instant(Decimal::new(seconds + i128::from(calendar.start()), 0))))
        }
        (Span::Number(_), Some(_)) => refuse("has no unit", "write it like 36h, 3d or 2w"),
        (Span::Seconds(_), None) if !is_in_seconds => refuse(
            "has a unit, but the book's due dates are plain numbers",
            "write it as a number too",
        ),
        (_, None) => Ok(Some(Instant(span.amount()))),
    }
}

/// Freezes the orders whose `kept_start` is before `until`.
pub(in crate::planning) fn apply(
    model: &Model,
    until: Instant,
    kept_start: impl Fn(OrderId) -> Option<Instant>,
    decisions: &mut Decisions,
    notes: &mut Notes,
) {
    decisions.has_window = true;
    for line in 0..model.lines.len() {
        let waiting =
            decisions.kept[line].iter().copied().filter(|&order| decisions.needs_place(order));
        let with_start = waiting.map_while(|order| Some((order, kept_start(order)?)));
        let window: Vec<(OrderId, Instant)> =
            with_start.take_while(|&(_, start)| start < until).collect();
        for (position, &(order, start)) in window.iter().enumerate() {
            match next_end(model, decisions, order, start, line) {
                Ok(end) => decisions.freeze(model, order, line, end),
                // It holds up no other.
                Err(_) if model.is_empty(order) => {}
                Err(why) => {
                    warn_of_thaw(model, order, line, why, window.len() - position - 1, notes);
                    break;
                }
            }
        }
    }
}

/// When an order ends if it is frozen next on a line, or why it cannot be.
fn next_end(
    model: &Model,
    decisions: &Decisions,
    order: OrderId,
    kept_start: Instant,
    line: usize,
) -> Result<Work, &'static str> {
    let operation = model.operation(order, line).ok_or("can no longer run there")?;
    let (free, last_product) = decisions.line_start(model, line);
    let ready = free + model.lines[line].setup_time(last_product, operation.product);
    if operation.release > ready && model.release(order) > Some(kept_start) {
        return Err("must now wait for its material");
    }
    let end = ready.max(operation.release) + operation.length;
    let given = decisions.given_dates.get(&order).map(|&date| model.lines[line].done_by(date));
    if Some(end) > model.due_work(order, line).max(given) { Err("would be late") } else { Ok(end) }
}

fn warn_of_thaw(
    model: &Model,
    order: OrderId,
    line: usize,
    why: &str,
    others: usize,
    notes: &mut Notes,
) {
    let id = model.quoted_id(order);
    let place = match &model.lines[..] {
        [_] => String::new(),
        lines => format!(" on line {}", quoted(&lines[line].given.name)),
    };
    let thawed = match others {
        0 => "it is not frozen".into(),
        _ => format!("it and the {} after it are not frozen", count(others, "order")),
    };
    notes.warn(
        format!("Order {id}{place} {why}, so {thawed}."),
        "Tell the floor what runs instead.",
    );
}
