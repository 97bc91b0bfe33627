//! What a change gains and costs, in words, as JSON and as CSV.

use std::io::{self, BufWriter, Write};

use super::columns::List;
use super::csv::{self, Destination};
use super::table::{self, Grid};
use super::{TableStyle, json, names, words};
use crate::notation::Decimal;
use crate::notation::text::count;
use crate::planning::fields::{Field, Value};
use crate::planning::{Entry, Plan, Totals, WhatIf};

/// Writes the net change, both plans' totals, and the orders that are gained and lost.
pub fn whatif_text(whatif: &WhatIf<'_>, style: TableStyle, out: impl Write) -> io::Result<()> {
    let WhatIf { before, after } = whatif;
    let (gained, lost) = (whatif.gained(), whatif.lost());

    let state = |plan: &Plan<'_>| match plan.late().len() {
        0 => words::totals(plan.accepted_totals(), plan),
        late => format!(
            "{}; {}",
            words::totals(plan.accepted_totals(), plan),
            count(late, "broken promise")
        ),
    };

    let mut lines = style.headline(&headline(&gained, &lost, after));
    if let Some(plan) = [before, after].into_iter().find(|plan| plan.merit().stop.is_some()) {
        lines.extend(style.wrapped("", &words::verdict(plan, style.wording)));
    }
    lines.extend(table::broken(after, style));
    lines.extend(table::warnings(after, style));
    let facts = [
        ("Gained", sum(&gained, after)),
        ("Lost", sum(&lost, before)),
        ("Net", net(before, after)),
        ("Without it", state(before)),
        ("With it", state(after)),
    ];
    lines.extend(table::labelled(&facts, style));

    let mut out = BufWriter::new(out);
    writeln!(out, "{}", lines.join("\n"))?;
    let shown =
        style.lines.map_or(usize::MAX, |most| (most.saturating_sub(lines.len() + 8) / 2).max(10));
    Grid::new(after, List::Plain, style).write("Gained", gained.into_iter(), shown, &mut out)?;
    Grid::new(before, List::Plain, style).write("Lost", lost.into_iter(), shown, &mut out)?;
    out.flush()
}

pub(super) fn headline(gained: &[Entry<'_>], lost: &[Entry<'_>], plan: &Plan<'_>) -> String {
    format!(
        "The change gains {} and costs {}.",
        count(gained.len(), plan.noun()),
        count(lost.len(), plan.noun())
    )
}

pub(super) fn sum(entries: &[Entry<'_>], plan: &Plan<'_>) -> String {
    words::totals(plan.totals(entries.iter().copied()), plan)
}

/// "+1 order, -250 t, +12,000.00 EUR".
pub(super) fn net(before: &Plan<'_>, after: &Plan<'_>) -> String {
    let (then, now) = (before.accepted_totals(), after.accepted_totals());
    let signed = |then: Decimal, now: Decimal, describe: &dyn Fn(Decimal) -> String| {
        let (sign, difference) =
            if now < then { ("-", then.minus(now)) } else { ("+", now.minus(then)) };
        format!("{sign}{}", describe(difference.unwrap_or_default()))
    };
    let orders = |totals: Totals| Decimal::from(totals.orders as u64);
    let label = if after.model.unit().is_some() { "" } else { "quantity " };

    let orders =
        signed(orders(then), orders(now), &|orders| count(orders.units() as usize, after.noun()));
    let quantity = signed(then.quantity, now.quantity, &|quantity| after.model.describe(quantity));
    let mut parts = vec![orders, format!("{label}{quantity}")];
    if let Some((then, now)) = then.value.zip(now.value) {
        parts.push(format!("value {}", signed(then, now, &|value| names::worth(value, after))));
    }
    if before.late_cost().or(after.late_cost()).is_some() {
        let [then, now] = [before, after].map(|plan| plan.late_cost().unwrap_or_default());
        parts.push(format!("late costs {}", signed(then, now, &|cost| names::worth(cost, after))));
    }
    parts.join(", ")
}

/// Writes each plan's summary, and the ids that are gained and lost.
pub fn whatif_json(whatif: &WhatIf<'_>, mut out: impl Write) -> io::Result<()> {
    let WhatIf { before, after } = whatif;
    let mut object = json::Object::new();
    object.summary("before", before);
    object.summary("after", after);
    object.ids("gained", whatif.gained().iter().map(Entry::id));
    object.ids("lost", whatif.lost().iter().map(Entry::id));
    object.status(if before.merit().stop.is_some() { before } else { after });
    object.warnings(after);
    out.write_all(&object.close())
}

/// Writes a row for each order that is gained or lost.
pub fn whatif_csv(
    whatif: &WhatIf<'_>,
    destination: Destination,
    out: impl Write,
) -> io::Result<()> {
    let fields =
        [Field::Id, Field::Row, Field::Quantity, Field::Due, Field::Customer, Field::Value];
    let header = ["change"].into_iter().chain(fields.map(Field::name));
    let mut rows = vec![header.map(Value::Word).collect()];
    for (change, entries) in [("gained", whatif.gained()), ("lost", whatif.lost())] {
        for entry in entries {
            let cells = fields.map(|field| field.of(&entry));
            rows.push([Value::Word(change)].into_iter().chain(cells).collect());
        }
    }
    csv::write_rows(&rows, destination, out)
}
