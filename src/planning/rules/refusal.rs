//! What is said when the promises cannot all be on time.

use super::rejections;
use crate::notation::text::{count, list};
use crate::notation::{Choice, Problem, ProblemKind, phrase};
use crate::planning::decisions::Decisions;
use crate::planning::engine::Shortfall;
use crate::planning::model::{Measure, Model};
use crate::planning::units::{OrderId, Quantity, Work};
use crate::settings::Setting;
use crate::solver::Stop;

pub(super) fn no_line(model: &Model, promises: &[OrderId]) -> Problem {
    let finding = format!("no line can make these promised orders: {}", named(model, promises));
    ProblemKind::FirmOrdersLate
        .problem(finding, phrase!("give their products a rate on a line, or " pass Drop))
}

pub(super) fn forbidden(model: &Model, promises: &[OrderId]) -> Problem {
    let finding = format!(
        "every place that was found for these promised orders needs a forbidden changeover: {}",
        named(model, promises)
    );
    ProblemKind::FirmOrdersLate.problem(
        finding,
        phrase!("allow one, promise an order that can run between with " Take ", or " pass Drop),
    )
}

/// Says whether it is proven that promises must break. The best plan that was found has these `broken`.
pub(super) fn broken(
    model: &Model,
    decisions: &Decisions,
    broken: &[OrderId],
    shortfall: &Shortfall,
) -> Problem {
    let mut advice = phrase!(pass AllowLate " to learn which promises are best broken, and their new dates; or use " Drop ", " Made " or " AddShift);
    if decisions.frozen.iter().any(|orders| !orders.is_empty()) {
        advice = phrase!({advice} "; or shorten " Freeze);
    }
    if broken.iter().any(|&order| rejections::remedy(model, order) == Some(Setting::MinLot)) {
        advice = phrase!({advice} "; or let an order be made in parts, with " MinLot);
    }
    let fewest = broken.len() - shortfall.gap(0) as usize;
    let must_break = format!("at least {} must break", count(fewest, "promise"));
    let best = format!("for example, one plan breaks {}: {}", broken.len(), named(model, broken));
    let finding = if let Some(overload) = overload(model, decisions, broken[0]) {
        format!("the firm orders cannot all be on time: {must_break}\n  {overload}")
    } else if fewest > 0 {
        format!("the firm orders cannot all be on time, which is proven: {must_break}\n  {best}")
    } else {
        advice = phrase!("give a longer " TimeLimit ", or " {advice});
        let why = match shortfall.stop {
            Some(Stop::Interrupted) => "the search was interrupted",
            _ => "a longer search may find one",
        };
        format!(
            "no place was found for all the firm orders, but it is not proven that there is none: {why}\n  {best}"
        )
    };
    let mut problem = ProblemKind::FirmOrdersLate.problem(finding, advice);
    problem.diagnostic.offer(
        "Plan anyway, with a new date for each",
        Setting::AllowLate,
        Choice::On,
    );
    problem.diagnostic.offer("Share the delay among them", Setting::Spread, Choice::On);
    problem
}

/// Where work is a quantity, names the first due date by which the promises need more than can be made.
fn overload(model: &Model, decisions: &Decisions, first_broken: OrderId) -> Option<String> {
    if model.measure != Measure::Quantity || model.has_grace() {
        return None;
    }
    let waiting = model.orders().filter(|&order| decisions.needs_place(order));
    let (mut load, _) = decisions.line_start(model, 0);
    let is_over = |&order: &OrderId| {
        load = load + Work::new(model.quantity(order).0);
        !model.is_empty(order) && load > model.capacity(model.due(order), 0)
    };
    let is_running_late = !decisions.needs_place(first_broken);
    let late = if is_running_late { first_broken } else { waiting.clone().find(is_over)? };

    let due = model.due(late);
    let involved: Vec<OrderId> = decisions.running[0]
        .into_iter()
        .chain(decisions.frozen[0].iter().copied())
        .chain(waiting.filter(|&order| model.due(order) <= due))
        .collect();
    let needed: u128 = involved.iter().map(|&order| model.quantity(order).0).sum();
    let capacity = model.capacity(due, 0).units().min(needed);

    let words = |units: u128| model.describe(model.number(Quantity(units)));
    let name = |&order: &OrderId| {
        let row = model.book.rows[model.index(order)];
        let quantity = words(model.quantity(order).0);
        format!("{} (row {row}, {quantity})", model.quoted_id(order))
    };
    let cause = if due < model.clock.start {
        ", which is before the start".into()
    } else if let Some(until) = model.clock.until
        && until < due
    {
        format!(", with all work ending by {}", model.clock.time(until).readable())
    } else if model.due_time(late).instant() > due {
        ", less the lead time".into()
    } else {
        String::new()
    };
    let by = model.due_time(late).readable();
    let orders = list(involved.iter().rev().map(name));
    let [needed, capacity, shortfall] = [needed, capacity, needed - capacity].map(words);
    Some(format!(
        "by {by}{cause}, they need {needed} and the line can make {capacity}: a shortfall of {shortfall}\n  \
         to be made by then, the latest first: {orders}"
    ))
}

fn named(model: &Model, orders: &[OrderId]) -> String {
    list(orders.iter().map(|&order| {
        format!("{} (row {})", model.quoted_id(order), model.book.rows[model.index(order)])
    }))
}
