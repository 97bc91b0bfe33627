//! What a change gains and costs, in words, as JSON and as CSV.

use std::io::{self, BufWriter, Write};

use super::columns::List;
use super::csv::{self, Destination};
use super::table::{self, Grid};
use super::{TableStyle, json, names, words};
use crate::notation::Decimal;
use crate::notation::text::{count, grouped};
use crate::planning::fields::{Field, Value};
use crate::planning::{Entry, Plan, Totals, WhatIf};

/// Writes the net change, both plans' totals, and the orders that are gained, lost, now late and no longer late.
pub fn whatif_text(whatif: &WhatIf<'_>, style: TableStyle, out: impl Write) -> io::Result<()> {
    let WhatIf { before, after } = whatif;
    let change = Change::between(before, after);

    let state = |plan: &Plan<'_>| {
        let totals = words::totals(plan.totals(made(plan)), plan);
        match plan.late().len() {
            0 => totals,
            late => format!("{totals}, including {}", count(late, "broken promise")),
        }
    };

    let mut lines = style.headline(&change.headline());
    if let Some(plan) = [before, after].into_iter().find(|plan| plan.merit().stop.is_some()) {
        lines.extend(style.wrapped("", &words::verdict(plan, style.wording)));
    }
    lines.extend(table::broken(after, style));
    lines.extend(table::warnings(after, style));
    let mut facts: Vec<_> = change.groups().map(|group| (group.label, group.sum())).collect();
    facts.extend([
        ("Net", net(before, after)),
        ("Without it", state(before)),
        ("With it", state(after)),
    ]);
    lines.extend(table::labelled(&facts, style));

    let mut out = BufWriter::new(out);
    writeln!(out, "{}", lines.join("\n"))?;
    let grids = change.groups().count().max(2);
    let shown = style
        .lines
        .map_or(usize::MAX, |most| (most.saturating_sub(lines.len() + 4 * grids) / grids).max(10));
    for Group { label, orders, plan } in change.groups() {
        Grid::new(plan, List::Plain, style).write(
            label,
            orders.iter().copied(),
            shown,
            &mut out,
        )?;
    }
    out.flush()
}

/// How two plans of the same orders differ, for people. A broken promise is still made, so it is late and not lost.
pub(super) struct Change<'p> {
    gained: Group<'p>,
    lost: Group<'p>,
    now_late: Group<'p>,
    no_longer_late: Group<'p>,
}

/// The orders that a change affects in one way, as they run in `plan`.
pub(super) struct Group<'p> {
    pub label: &'static str,
    pub orders: Vec<Entry<'p>>,
    plan: &'p Plan<'p>,
}

impl<'p> Change<'p> {
    pub fn between(before: &'p Plan<'p>, after: &'p Plan<'p>) -> Self {
        let [made_before, made_after] = [before, after].map(|plan| marked(made(plan), plan));
        let late_before = marked(before.late(), before);
        let gained = made(after).filter(|order| !made_before[order.index()]);
        let lost = made(before).filter(|order| !made_after[order.index()]);
        let now_late = after.late().filter(|order| !late_before[order.index()]);
        let saved = after.accepted().filter(|order| late_before[order.index()]);
        Self {
            gained: Group { label: "Gained", orders: gained.collect(), plan: after },
            lost: Group { label: "Lost", orders: lost.collect(), plan: before },
            now_late: Group { label: "Now late", orders: now_late.collect(), plan: after },
            no_longer_late: Group { label: "No longer late", orders: saved.collect(), plan: after },
        }
    }

    /// The groups that have any order.
    pub fn groups(&self) -> impl Iterator<Item = &Group<'p>> {
        [&self.gained, &self.lost, &self.now_late, &self.no_longer_late]
            .into_iter()
            .filter(|group| !group.orders.is_empty())
    }

    pub fn headline(&self) -> String {
        let [gained, lost] =
            [&self.gained, &self.lost].map(|group| count(group.orders.len(), group.plan.noun()));
        let mut text = format!("The change gains {gained} and costs {lost}.");
        for (verb, group) in [("breaks", &self.now_late), ("saves", &self.no_longer_late)] {
            if !group.orders.is_empty() {
                text += &format!(" It {verb} {}.", count(group.orders.len(), "promise"));
            }
        }
        text
    }
}

impl Group<'_> {
    pub fn sum(&self) -> String {
        words::totals(self.plan.totals(self.orders.iter().copied()), self.plan)
    }
}

/// The accepted orders, and then the broken promises.
fn made<'p>(plan: &'p Plan<'p>) -> impl Iterator<Item = Entry<'p>> + Clone {
    plan.accepted().chain(plan.late())
}

/// Whether each order of a `plan`'s book is among the `orders`.
fn marked<'p>(orders: impl Iterator<Item = Entry<'p>>, plan: &Plan<'_>) -> Vec<bool> {
    let mut is_among = vec![false; plan.book().len()];
    for order in orders {
        is_among[order.index()] = true;
    }
    is_among
}

/// The change in what is made, and in its lateness: "+1 order, -250 t, value +12,000.00 EUR, in grace +2".
pub(super) fn net(before: &Plan<'_>, after: &Plan<'_>) -> String {
    let (then, now) = (before.totals(made(before)), after.totals(made(after)));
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
    for (label, then, now) in [
        ("in grace", before.in_grace().len(), after.in_grace().len()),
        ("broken promises", before.late().len(), after.late().len()),
    ] {
        if then != now {
            let sign = if now < then { "-" } else { "+" };
            parts.push(format!("{label} {sign}{}", grouped(now.abs_diff(then))));
        }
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
