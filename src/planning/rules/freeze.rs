//! The orders that the kept plan starts soon stay first on their lines, in their sequence.

use crate::notation::text::{count, quoted};
use crate::notation::{Decimal, Notes, Problem};
use crate::planning::decisions::Decisions;
use crate::planning::model::Model;
use crate::planning::units::{Instant, OrderId, Work};
use crate::settings::Setting;

/// When the frozen window ends, if the plant has one.
pub(in crate::planning) fn until(model: &Model) -> Result<Option<Instant>, Problem> {
    let Some(span) = model.plant.freeze else { return Ok(None) };
    let length = model.clock.length(span, Setting::Freeze)?;
    let Some(calendar) = &model.clock.calendar else { return Ok(Some(Instant(length))) };
    let seconds = length.ceil_at(0).unwrap_or(i128::MAX).min(i64::MAX.into());
    Ok(Some(Instant(Decimal::new(seconds + i128::from(calendar.start()), 0))))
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
    let start = operation.start_after(&model.lines[line], free, last_product);
    let ready = free + model.lines[line].setup_time(last_product, operation.product);
    if start > ready && model.release(order) > Some(kept_start) {
        return Err("must now wait for its material");
    }
    let end = start + operation.length;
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
