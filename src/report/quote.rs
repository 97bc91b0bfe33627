//! A quote in words, as JSON and as CSV.

use std::io::{self, Write};

use super::{Destination, TableStyle, csv, json, names, table, words};
use crate::notation::text::{count, list, quoted};
use crate::notation::{Decimal, Wording, phrase};
use crate::planning::fields::Value;
use crate::planning::{Plan, Quote, Quoted};

/// The orders that a quote would displace, and their value.
type Displaced<'a> = (&'a [String], Option<Decimal>);
const NONE: Displaced<'_> = (&[], None);

fn displaced(quoted: &Quoted) -> Displaced<'_> {
    (&quoted.displaces, quoted.displaced_value)
}

/// Writes the answer in words, and then what the plan behind it rests on.
pub fn quote_text(
    quote: &Quote,
    plan: &Plan<'_>,
    style: TableStyle,
    out: impl Write,
) -> io::Result<()> {
    write_text(quote, NONE, plan, style, out)
}

/// The same, with the orders that it would displace.
pub fn quoted_text(quoted: &Quoted, style: TableStyle, out: impl Write) -> io::Result<()> {
    write_text(&quoted.quote, displaced(quoted), &quoted.plan, style, out)
}

fn write_text(
    quote: &Quote,
    displaced: Displaced<'_>,
    plan: &Plan<'_>,
    style: TableStyle,
    mut out: impl Write,
) -> io::Result<()> {
    let (answer, more) = in_words(quote, displaced, plan, style.wording);
    let mut lines = style.headline(&answer);
    lines.extend(more.iter().flat_map(|sentence| style.wrapped("", sentence)));
    lines.extend(table::broken(plan, style));
    lines.extend(table::warnings(plan, style));
    lines.extend(table::notes(plan, style));
    writeln!(out, "{}", lines.join("\n"))
}

/// The answer, and the sentences that follow it.
pub(crate) fn in_words(
    quote: &Quote,
    (ids, value): Displaced<'_>,
    plan: &Plan<'_>,
    wording: Wording,
) -> (String, Vec<String>) {
    let (answer, dates) = answer(quote, plan);
    let mut more = Vec::from_iter(dates);
    if let Some(parts) = quote.parts {
        more.push(format!("That counts on making it in {parts} parts, on as many lines."));
    }
    if let Some(until) = plan.model.clock.until.map(|until| plan.model.clock.time(until))
        && quote.earliest.is_some_and(|earliest| earliest.instant() > until.instant())
    {
        let until = until.readable();
        more.push(
            phrase!("That is after {until}, when the planned work must end" [Until] ".")
                .worded(wording),
        );
    }
    more.push(format!(
        "This keeps the {} that the plan accepts on time. {}",
        count(plan.accepted().len(), plan.noun()),
        words::verdict(plan, wording)
    ));
    if !ids.is_empty() {
        let worth =
            value.map(|value| format!(", worth {}", names::worth(value, plan))).unwrap_or_default();
        let orders = count(ids.len(), plan.noun());
        let ids = list(ids.iter().map(|id| quoted(id)));
        more.insert(
            1,
            format!("It would fit in place of {orders} with no promise yet{worth}: {ids}."),
        );
    }
    (answer, more)
}

/// The answer itself. If a date was asked for, also a sentence on what fits and when.
fn answer(quote: &Quote, plan: &Plan<'_>) -> (String, Option<String>) {
    let wanted = plan.model.describe(quote.quantity);
    let earliest = match quote.earliest {
        Some(earliest) => earliest.to_minute().readable(),
        None if plan.model.has_forbidden_changeovers() => {
            "unknown, as no place was found without a forbidden changeover".into()
        }
        None => "no date before the year 10000".into(),
    };
    let Some(by) = quote.by.map(|by| by.readable()) else {
        return (format!("The earliest that {wanted} can be promised for is {earliest}."), None);
    };
    let answer = match quote.proven {
        None => format!("Yes: {wanted} can be promised by {by}."),
        Some(true) => format!("No: {wanted} cannot be promised by {by}."),
        Some(false) => {
            format!("No: no place was found for {wanted} by {by}, though there may be one.")
        }
    };
    let much = if quote.possible { "Up to" } else { "Only" };
    let dates = match quote.fits.map(|fits| plan.model.describe(fits)) {
        Some(fits) => {
            format!("{much} {fits} fits by then, and the earliest for {wanted} is {earliest}.")
        }
        None => format!("The earliest for all of it is {earliest}."),
    };
    (answer, Some(dates))
}

fn fields(quote: &Quote) -> [(&'static str, Value<'static>); 5] {
    [
        ("earliest", quote.earliest.map_or(Value::Absent, Value::Time)),
        ("possible", Value::Truth(quote.possible)),
        ("fits", quote.fits.map_or(Value::Absent, Value::Number)),
        ("quantity", Value::Number(quote.quantity)),
        ("by", quote.by.map_or(Value::Absent, Value::Time)),
    ]
}

/// Writes the quote as one JSON object, with the assumptions of the plan behind it.
pub fn quote_json(quote: &Quote, plan: &Plan<'_>, out: impl Write) -> io::Result<()> {
    write_json(quote, NONE, plan, out)
}

/// The same, with the orders that it would displace.
pub fn quoted_json(quoted: &Quoted, out: impl Write) -> io::Result<()> {
    write_json(&quoted.quote, displaced(quoted), &quoted.plan, out)
}

fn write_json(
    quote: &Quote,
    (ids, value): Displaced<'_>,
    plan: &Plan<'_>,
    mut out: impl Write,
) -> io::Result<()> {
    let mut object = json::Object::new();
    for (key, field) in fields(quote) {
        object.field(key, field);
    }
    if let Some(proven) = quote.proven {
        object.field("proven", Value::Truth(proven));
    }
    if let Some(parts) = quote.parts {
        object.field("parts", Value::Number((parts as u64).into()));
    }
    if !ids.is_empty() {
        object.ids("displaces", ids.iter().map(String::as_str));
    }
    if let Some(value) = value {
        object.field("displaced_value", Value::Number(value));
    }
    object.status(plan);
    object.notes(plan);
    object.warnings(plan);
    out.write_all(&object.close())
}

/// Writes the quote as a header and one row.
pub fn quote_csv(quote: &Quote, out: impl Write) -> io::Result<()> {
    write_csv(&fields(quote), Destination::Pipe, out)
}

/// The same. With a no it also says whether that is proven, and what it would displace.
pub fn quoted_csv(quoted: &Quoted, destination: Destination, out: impl Write) -> io::Result<()> {
    let ids = quoted.displaces.join("; ");
    let mut fields = fields(&quoted.quote).to_vec();
    if let Some(proven) = quoted.quote.proven {
        let value = quoted.displaced_value.map_or(Value::Absent, Value::Number);
        fields.extend([
            ("proven", Value::Truth(proven)),
            ("displaces", Value::Text(&ids)),
            ("displaced_value", value),
        ]);
    }
    write_csv(&fields, destination, out)
}

fn write_csv(
    fields: &[(&'static str, Value<'_>)],
    destination: Destination,
    out: impl Write,
) -> io::Result<()> {
    let (header, row) = fields.iter().map(|&(key, field)| (Value::Word(key), field)).unzip();
    csv::write_rows(&[header, row], destination, out)
}
