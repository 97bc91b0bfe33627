//! The load in words, the same in the table, the workbook and the page.

use super::names;
use crate::notation::Decimal;
use crate::notation::stamp::date_at;
use crate::notation::text::grouped;
use crate::planning::time::Point;
use crate::planning::{Load, Objective, Plan, Time};

/// "Mill 2 from 2027-03-01 to 2027-03-21, where one more hour is worth about 31,000", unless time is to spare.
pub(super) fn bottleneck(plan: &Plan<'_>, loads: &[Load]) -> Option<String> {
    let lines = &plan.model.lines;
    let total = |loads: &[Load]| loads.iter().map(|load| load.hour_value.to_f64()).sum::<f64>();
    let by_line = lines.iter().zip(loads.chunks((loads.len() / lines.len()).max(1)));
    let (line, loads) =
        by_line.rev().max_by(|(_, first), (_, second)| total(first).total_cmp(&total(second)))?;

    let mut scarce: Vec<&Load> =
        loads.iter().filter(|load| load.hour_value > Decimal::default()).collect();
    let (from, to) = (day(scarce.first()?.from), last_day(scarce.last()?.to));
    scarce.sort_by_key(|load| load.hour_value);
    let name = if plan.has_lines() { names::line_name(line, plan) } else { "the line".into() };
    let worth = hour_value(scarce[scarce.len() / 2], plan);
    Some(format!("{name} from {from} to {to}, where one more hour is worth about {worth}"))
}

/// What one more hour is worth, in the objective's unit.
pub(super) fn hour_value(load: &Load, plan: &Plan<'_>) -> String {
    match plan.merit().objective {
        Objective::Orders => format!("{} {}s", grouped(load.hour_value), plan.noun()),
        Objective::Value => names::worth(load.hour_value, plan),
        Objective::Quantity => plan.model.describe(load.hour_value),
    }
}

pub(super) fn day(time: Time) -> String {
    day_at(time, 0)
}

/// The last day of a period that ends at `end`.
fn last_day(end: Time) -> String {
    day_at(end, 1)
}

fn day_at(time: Time, seconds_before: i64) -> String {
    match time.0 {
        Point::Clock { wall, .. } => date_at(wall - seconds_before).to_string(),
        Point::Number(_) => time.readable(),
    }
}
