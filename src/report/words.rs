//! A plan in plain words, the same in the table, the workbook and the page.

use super::fields::Field;
use crate::notation::Decimal;
use crate::notation::text::{count, grouped, list, printable, quoted};
use crate::planning::{Changes, Entry, Merit, Objective, Plan, Reason, Totals};
use crate::solver::Stop;

/// The answer, in one sentence.
pub(super) fn headline(plan: &Plan<'_>) -> String {
    let (accepted, rejected) = (plan.accepted().len(), plan.rejected().len());
    match (accepted, rejected) {
        (0, 0) => "The book has no orders.".into(),
        (1, 0) => "Accept the one order.".into(),
        (_, 0) => format!("Accept all {}.", count(accepted, "order")),
        _ => format!(
            "Accept {} of {} and reject {}.",
            grouped(accepted),
            count(accepted + rejected, "order"),
            grouped(rejected)
        ),
    }
}

/// How good the plan is known to be.
pub(super) fn verdict(plan: &Plan<'_>) -> String {
    let Merit { objective, achieved, bound, stop, .. } = plan.merit();
    let rivals = if plan.held > 0 { "plan that keeps the firm orders" } else { "plan" };
    let (better, amount): (_, &dyn Fn(Decimal) -> String) = match objective {
        Objective::Orders => ("rejects fewer", &grouped),
        Objective::Value => ("is worth more", &grouped),
        Objective::Quantity => ("makes more", &|quantity| plan.clock.describe(quantity, plan.book)),
    };
    let why = match stop {
        None if plan.rejected().len() == 0 => return "Nothing is late.".into(),
        None => return format!("No {rivals} {better}."),
        Some(Stop::TimeLimit) => "reached its time limit (--time-limit)",
        Some(Stop::MemoryLimit) => "reached its memory limit",
        Some(Stop::Interrupted) => "was interrupted",
    };
    let gap = Decimal::new(bound.units() - achieved.units(), bound.scale());
    format!(
        "The search {why}, so a better plan may exist. No {rivals} {better} than {}, so this one is at most {} ({}%) short of the best.",
        amount(bound),
        amount(gap),
        percent(gap.to_f64() / bound.to_f64())
    )
}

/// `share` in percent, rounded up to two digits.
fn percent(share: f64) -> Decimal {
    let decimals = (1.0 - (100.0 * share).log10().floor()).clamp(0.0, 24.0) as i32;
    Decimal::new((100.0 * share * 10f64.powi(decimals)).ceil() as i64, decimals as u32)
}

/// "56 orders, 34,240 t, worth 26,128,900".
pub(super) fn totals(totals: Totals, plan: &Plan<'_>) -> String {
    let worth = totals.value.map(|value| format!(", worth {}", grouped(value))).unwrap_or_default();
    let label = if plan.clock.unit(plan.book).is_some() { "" } else { "quantity " };
    format!(
        "{}, {label}{}{worth}",
        count(totals.orders, "order"),
        plan.clock.describe(totals.quantity, plan.book)
    )
}

/// The main figures, each with its label.
pub(super) fn facts(plan: &Plan<'_>) -> Vec<(&'static str, String)> {
    let clock = &plan.clock;
    let mut facts = vec![("This plan", totals(plan.accepted_totals(), plan))];
    facts.extend(
        plan.merit().fewest_rejections.map(|fewest| ("Fewest rejections", totals(fewest, plan))),
    );
    facts.push(("Whole book", totals(plan.book_totals(), plan)));
    if plan.held > 0 {
        facts.push(("Firm", count(plan.held, "order")));
    }
    if let Some((start, end)) = plan
        .accepted()
        .next()
        .and_then(|first| first.start())
        .zip(plan.accepted().next_back().and_then(|last| last.end()))
    {
        facts.push(("Work", format!("from {} to {}", start.readable(), end.readable())));
    }
    if let Some(until) = clock.until {
        facts.push(("Until", clock.time(until).readable()));
    }
    match (&clock.rate, &clock.calendar) {
        (Some(rate), Some(_)) => {
            facts.push(("Line", format!("{rate}, {}", clock.hours)));
            facts.extend(clock.closed.clone().map(|closed| ("Closed", closed)));
        }
        (Some(rate), None) => facts.push(("Line", rate.to_string())),
        _ => {}
    }
    facts
}

/// What changed, was assumed and was skipped, under a heading each. At most `most` skipped rows are
/// listed.
pub(super) fn notes(plan: &Plan<'_>, most: usize) -> Vec<(String, Vec<String>)> {
    let skipped = plan.book.skipped();
    let mut rows: Vec<String> = skipped.iter().take(most).map(ToString::to_string).collect();
    if skipped.len() > most {
        rows.push(format!(
            "… and {} more, which --format json lists",
            grouped(skipped.len() - most)
        ));
    }
    let mut notes = vec![
        (
            "Since the kept plan".into(),
            plan.changes().map(|since| changes(since, !skipped.is_empty())).unwrap_or_default(),
        ),
        ("Assumptions".into(), plan.assumptions().to_vec()),
        (format!("Skipped {}", count(skipped.len(), "row")), rows),
    ];
    notes.retain(|(_, lines)| !lines.is_empty());
    notes
}

fn changes(changes: &Changes, has_skipped: bool) -> Vec<String> {
    let left = if has_skipped { "Left the book, or in a skipped row" } else { "Left the book" };
    let lists = [
        ("Newly accepted", &changes.added),
        (left, &changes.left),
        ("Kept with another quantity or due date", &changes.altered),
    ];
    let named = |&(label, ids): &(&str, &Vec<String>)| {
        format!("{label} ({}): {}.", grouped(ids.len()), list(ids.iter().map(|id| quoted(id))))
    };
    let mut lines: Vec<String> =
        lists.iter().filter(|(_, ids)| !ids.is_empty()).map(named).collect();
    let kept = format!("Kept {}", count(changes.kept, "order"));
    let first = match changes.moved {
        0 if lines.is_empty() => format!("{kept}, and nothing changed."),
        0 => format!("{kept}, at the same times."),
        moved => format!("{kept}, {} of them at another time.", grouped(moved)),
    };
    lines.insert(0, first);
    lines
}

pub(super) const REASONS: &str = "“Too large” would be late even on an empty line, and “no room” fits alone but not beside the accepted orders.";

pub(super) fn reason(reason: Reason) -> &'static str {
    match reason {
        Reason::Overdue => "already overdue",
        Reason::TooLarge => "too large",
        Reason::NoRoom => "no room",
    }
}

/// What the last columns of the rejected orders mean.
pub(super) const OFFERS: &str = "“Fits on time” holds for one order at a time. The “All of it by” dates can all be promised together.";

/// A column of the accepted or the rejected orders.
pub(super) struct Column {
    pub title: String,
    pub is_number: bool,
    pub field: Box<dyn for<'a> Fn(&Entry<'a>) -> Field<'a>>,
}

/// The columns that people see, for the accepted orders or else the rejected ones.
pub(super) fn columns(plan: &Plan<'_>, accepted: bool) -> Vec<Column> {
    type Get = for<'a> fn(&Entry<'a>) -> Field<'a>;
    let (book, is_plain) = (plan.book, plan.clock.calendar.is_none());
    let in_unit = |title: &str| {
        plan.clock.unit(book).map_or(title.into(), |unit| format!("{title} ({unit})"))
    };
    let all: [(bool, String, bool, Get); 12] = [
        (true, "Order".into(), false, |entry| Field::Text(entry.id())),
        (book.labels.customers.is_some(), "Customer".into(), false, |entry| {
            Field::Text(entry.customer().unwrap_or_default())
        }),
        (book.labels.products.is_some(), "Product".into(), false, |entry| {
            Field::Text(entry.product().unwrap_or_default())
        }),
        (true, in_unit("Quantity"), true, |entry| Field::Number(entry.quantity())),
        (book.values.is_ok(), "Value".into(), true, |entry| {
            entry.value().map_or(Field::Absent, Field::Number)
        }),
        (accepted, "Start".into(), is_plain, |entry| {
            entry.start().map_or(Field::Absent, Field::Time)
        }),
        (accepted, "End".into(), is_plain, |entry| entry.end().map_or(Field::Absent, Field::Time)),
        (true, "Due".into(), is_plain, |entry| Field::Time(entry.due())),
        (accepted && plan.held > 0, "Firm".into(), false, |entry| {
            if entry.is_held() {
                Field::Word(if entry.is_firm() { "firm" } else { "kept" })
            } else {
                Field::Absent
            }
        }),
        (!accepted, "Why".into(), false, |entry| {
            entry.reason().map(reason).map_or(Field::Absent, Field::Word)
        }),
        (!accepted, in_unit("Fits on time"), true, |entry| {
            entry.fits().map_or(Field::Absent, Field::Number)
        }),
        (!accepted, "All of it by".into(), is_plain, |entry| {
            entry.offer().map_or(Field::Word("after 9999"), Field::Time)
        }),
    ];
    let own = all.into_iter().filter(|column| column.0);
    let own =
        own.map(|(_, title, is_number, field)| Column { title, is_number, field: Box::new(field) });
    let carried = book.labels.carried.iter().enumerate().map(|(at, (header, _))| Column {
        title: printable(header).into(),
        is_number: false,
        field: Box::new(move |entry| {
            entry.carried().nth(at).map_or(Field::Absent, |(_, text)| Field::Text(text))
        }),
    });
    own.chain(carried).collect()
}

/// A field as people write it.
pub(super) fn readable(field: Field<'_>) -> String {
    match field {
        Field::Absent | Field::Truth(false) => String::new(),
        Field::Truth(true) => "yes".into(),
        Field::Text(text) | Field::Word(text) => text.into(),
        Field::Number(number) => grouped(number),
        Field::Time(time) => time.readable(),
    }
}
