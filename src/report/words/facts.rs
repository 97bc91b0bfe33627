//! The main figures of a plan, each with its label.

use std::collections::HashSet;

use super::{days, totals};
use crate::notation::text::{count, grouped, list, printable, quoted, shortened};
use crate::notation::{Wording, phrase};
use crate::planning::model::{LineModel, Measure, Model};
use crate::planning::{Entry, Plan};
use crate::report::load;
use crate::report::names::{line_name, worth};
use crate::settings::Setting;

/// A label, and what is said beside it.
type Fact = (String, String);

pub(in crate::report) fn facts(plan: &Plan<'_>, wording: Wording) -> Vec<Fact> {
    let mut facts = vec![("This plan".into(), totals(plan.accepted_totals(), plan))];
    facts.extend(lateness(plan));
    facts.extend(parts(plan));
    facts.extend(too_large(plan, wording));
    if let Some(fewest) = plan.merit().fewest_rejections {
        facts.push(("Fewest rejections".into(), totals(fewest, plan)));
    }
    if let Some(more) = plan.value_forgone() {
        let more = worth(more, plan);
        let fact = phrase!("another plan is worth at least {more} more"[(Maximize = "value")]);
        facts.push(("More value".into(), fact.worded(wording)));
    }
    if plan.late().len() > 0 {
        facts.push(("Late".into(), totals(plan.totals(plan.late()), plan)));
    }
    facts.push(("Whole book".into(), totals(plan.book_totals(), plan)));
    if plan.held > 0 {
        facts.push(("Firm".into(), count(plan.held, plan.noun())));
    }
    if let Some(work) = plan.work() {
        let [start, end] = work.map(|time| time.to_minute().readable());
        facts.push(("Work".into(), format!("from {start} to {end}")));
    }
    let frozen = plan.frozen();
    if frozen > 0 {
        facts.push(("Frozen".into(), count(frozen, plan.noun())));
    }
    if plan.rejected().len() > 0
        && let Some(bottleneck) = load::bottleneck(plan, &plan.load())
    {
        facts.push(("Bottleneck".into(), bottleneck));
    }
    let clock = &plan.model.clock;
    if let Some(until) = clock.until {
        facts.push(("Until".into(), clock.time(until).readable()));
    }
    facts.extend(priorities(plan));
    facts.extend(lines(plan));
    facts
}

/// What the lateness is, what it costs and what it buys.
fn lateness(plan: &Plan<'_>) -> Vec<Fact> {
    let mut facts = Vec::new();
    if let Some(longest) = plan.in_grace().filter_map(|entry| entry.late_by()).max() {
        let longest = if plan.is_dated() {
            format!("{} days", grouped(days(longest)))
        } else {
            grouped(longest)
        };
        let orders = count(plan.in_grace().len(), plan.noun());
        facts.push(("In grace".into(), format!("{orders}, late by {longest} at most")));
        let bought = totals(plan.bought_by_grace(), plan);
        let fact = format!(
            "this plan would drop {bought}, so that the rest end on time; a new plan might drop less"
        );
        facts.push(("Without grace".into(), fact));
    }
    if let Some(cost) = plan.late_cost().filter(|cost| cost.units() > 0) {
        let mut fact = worth(cost, plan);
        if let Some(net) = plan.accepted_totals().value.and_then(|value| value.minus(cost)) {
            fact += &format!(", which leaves {}", worth(net, plan));
        }
        facts.push(("Late costs".into(), fact));
    }
    facts
}

/// The orders that are made in parts or short.
fn parts(plan: &Plan<'_>) -> Vec<Fact> {
    let mut facts = Vec::new();
    if plan.has_parts() {
        let split: Vec<Entry<'_>> = plan.orders().filter(|entry| entry.parts().len() > 0).collect();
        let orders = count(split.len(), plan.noun());
        let parts = count(split.iter().map(|entry| entry.parts().len()).sum(), "part");
        facts.push(("In parts".into(), format!("{orders} in {parts}: {}", ids(&split))));
    }
    let short: Vec<Entry<'_>> = plan.short().collect();
    if !short.is_empty() {
        let missing = short
            .iter()
            .filter_map(|entry| entry.quantity().minus(entry.accepted_quantity()?))
            .reduce(|sum, more| sum.plus(more).unwrap_or(sum));
        let missing = plan.model.describe(missing.unwrap_or_default());
        let orders = count(short.len(), plan.noun());
        facts.push(("Short".into(), format!("{orders}, by {missing} in all: {}", ids(&short))));
    }
    facts
}

/// The orders that are too large, but could be made in parts or short.
fn too_large(plan: &Plan<'_>, wording: Wording) -> Vec<Fact> {
    let remedies = [
        (Setting::MinLot, phrase!("in parts"[MinLot])),
        (Setting::MinShare, phrase!("short, by at most half"[MinShare])),
    ];
    let mut facts = Vec::new();
    for (setting, how) in remedies {
        let orders: Vec<Entry<'_>> =
            plan.rejected().filter(|entry| entry.remedy() == Some(setting)).collect();
        if !orders.is_empty() {
            let fact = format!("{} would fit an empty plant {}", ids(&orders), how.worded(wording));
            facts.push(("Too large".into(), fact));
        }
    }
    facts
}

fn ids(orders: &[Entry<'_>]) -> String {
    list(orders.iter().map(|entry| quoted(entry.id())))
}

/// How many orders of each priority are accepted.
fn priorities(plan: &Plan<'_>) -> Vec<Fact> {
    if plan.priorities().is_empty() {
        return Vec::new();
    }
    let mut counts = vec![(0usize, 0); plan.priorities().len()];
    for entry in plan.orders() {
        let (accepted, all) = &mut counts[usize::from(plan.model.priority(entry.order))];
        *all += 1;
        if entry.is_accepted() {
            *accepted += 1;
        }
    }
    let facts = plan.priorities().iter().zip(counts).map(|(merit, (accepted, all))| {
        let label = match merit.priority.as_deref() {
            None => "No priority".into(),
            Some("preferred") => "Preferred".into(),
            Some(name) => format!("Priority {}", printable(&shortened(name, 16))),
        };
        (label, format!("{} of {} accepted", grouped(accepted), count(all, plan.noun())))
    });
    facts.collect()
}

fn lines(plan: &Plan<'_>) -> Vec<Fact> {
    let Model { plant, lines, measure, .. } = &plan.model;
    match (measure, &plant.rate) {
        (Measure::Time, _) => {
            lines.iter().map(|line| (line_name(line, plan), line_facts(line, plan))).collect()
        }
        // One line at one rate has no changeovers or waits to account for.
        (Measure::Quantity, Some(rate)) if plan.is_dated() => {
            let line = &lines[0].given;
            let hours = plant.describe_hours(line);
            let mut facts = vec![("Line".into(), format!("{rate}, {hours}"))];
            if let Some(closed) = plant.describe_closed(line) {
                facts.push(("Closed".into(), closed));
            }
            facts
        }
        (Measure::Quantity, Some(rate)) => vec![("Line".into(), rate.to_string())],
        (Measure::Quantity, None) => Vec::new(),
    }
}

/// "12 orders: 81% running, 7% changing over, 12% idle; 120 t/h, round the clock".
fn line_facts(line: &LineModel, plan: &Plan<'_>) -> String {
    let mut in_parts = HashSet::new();
    let orders =
        plan.on_line(line).filter(|entry| entry.part().is_none() || in_parts.insert(entry.index()));
    let mut facts = count(orders.count(), plan.noun());
    let [running, changing, idle] = plan.time_spent(line).map(|time| time.units() as f64);
    if running + changing > 0.0 {
        // Rounding the sums makes the shares add up to 100.
        let [running, busy] = [running, running + changing]
            .map(|time| (100.0 * time / (running + changing + idle)).round());
        facts += &format!(
            ": {running}% running, {}% changing over, {}% idle",
            busy - running,
            100.0 - busy
        );
    }
    let (plant, given) = (&plan.model.plant, &line.given);
    let has_rates_by_product = !plant.rates.rows.is_empty();
    let rate = match (&given.rate, has_rates_by_product) {
        (Some(rate), false) => Some(rate.to_string()),
        (Some(rate), true) => Some(format!("{rate} or by product")),
        (None, true) => Some("rates by product".into()),
        (None, false) => None,
    };
    let hours = plan.is_dated().then(|| plant.describe_hours(given));
    let closed = plant.describe_closed(given).map(|closed| format!("closed {closed}"));
    let about: Vec<String> = [rate, hours, closed].into_iter().flatten().collect();
    if about.is_empty() { facts } else { format!("{facts}; {}", printable(&about.join(", "))) }
}
