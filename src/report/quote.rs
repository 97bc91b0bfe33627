//! A quote in words, as JSON and as CSV.

use std::io::{self, Write};

use super::rows::Put;
use super::{TableStyle, csv, json, table, words};
use crate::notation::text::count;
use crate::notation::{Wording, phrase};
use crate::planning::fields::Value;
use crate::planning::{Plan, Quote};

/// Writes the answer in words, and then what the plan behind it rests on.
pub fn quote_text(
    quote: &Quote,
    plan: &Plan<'_>,
    style: TableStyle,
    mut out: impl Write,
) -> io::Result<()> {
    let (answer, more) = in_words(quote, plan, style.wording);
    let mut lines = style.headline(&answer);
    lines.extend(more.iter().flat_map(|sentence| style.wrapped("", sentence)));
    lines.extend(table::broken(plan, style));
    lines.extend(table::warnings(plan, style));
    lines.extend(table::notes(plan, style));
    writeln!(out, "{}", lines.join("\n"))
}

/// The answer, and the sentences that follow it.
pub(crate) fn in_words(quote: &Quote, plan: &Plan<'_>, wording: Wording) -> (String, Vec<String>) {
    let describe = |quantity| plan.model.describe(quantity);
    let wanted = describe(quote.quantity);
    let earliest = quote
        .earliest
        .map_or("no date before the year 10000".into(), |earliest| earliest.to_minute().readable());
    let (answer, mut more) = match (quote.by.map(|by| by.readable()), quote.fits.map(describe)) {
        (Some(by), Some(fits)) if quote.possible => (
            format!("Yes: {wanted} can be promised by {by}."),
            vec![format!(
                "Up to {fits} fits by then, and the earliest for {wanted} is {earliest}."
            )],
        ),
        (Some(by), Some(fits)) => (
            format!("No: {wanted} cannot be promised by {by}."),
            vec![format!("Only {fits} fits by then, and the earliest for {wanted} is {earliest}.")],
        ),
        _ => (format!("The earliest that {wanted} can be promised for is {earliest}."), Vec::new()),
    };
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
        count(plan.accepted().len(), "order"),
        words::verdict(plan, wording)
    ));
    (answer, more)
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
pub fn quote_json(quote: &Quote, plan: &Plan<'_>, mut out: impl Write) -> io::Result<()> {
    let mut object = json::Object::new();
    fields(quote).into_iter().for_each(|(key, field)| object.field(key, field));
    object.status(plan);
    object.notes(plan);
    object.warnings(plan);
    out.write_all(&object.close())
}

/// Writes the quote as a header and one row.
pub fn quote_csv(quote: &Quote, mut out: impl Write) -> io::Result<()> {
    let mut text = Vec::new();
    text.put_all([&fields(quote).map(|(key, _)| key).join(","), "\n"]);
    fields(quote)
        .into_iter()
        .for_each(|(_, field)| csv::push_cell(field, csv::Destination::Pipe, &mut text));
    text.pop();
    text.put("\n");
    out.write_all(&text)
}
