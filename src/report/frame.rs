//! A plan as typed columns, for a data frame. They are those of its CSV.

use super::csv::carried_headers;
use crate::notation::Decimal;
use crate::notation::stamp::DAY;
use crate::planning::Plan;
use crate::planning::fields::{Field, Kind, Value};

/// One column, with a value for each order that has one.
#[derive(Debug)]
#[non_exhaustive]
pub enum Values<'a> {
    /// Users' text, or one of our words.
    Texts(Vec<Option<&'a str>>),
    /// Numbers that are all whole.
    Wholes(Vec<Option<i64>>),
    /// Any other numbers.
    Floats(Vec<Option<f64>>),
    /// Seconds since 1970 in UTC, and the plant's zone.
    Instants(Vec<Option<i64>>, &'a str),
    /// Days since 1970.
    Dates(Vec<Option<i64>>),
    /// Yes or no.
    Truths(Vec<bool>),
}

/// The columns of `plan`, each with its name. A column's type does not depend on which cells are empty.
#[must_use]
pub fn frame<'a>(plan: &'a Plan<'_>) -> Vec<(String, Values<'a>)> {
    let own =
        Field::of_plan(plan).into_iter().map(|field| (field.name().into(), values(plan, field)));
    let carried = carried_headers(plan).into_iter().enumerate().map(|(at, header)| {
        let texts = plan.rows().map(|entry| entry.carried().nth(at).map(|(_, text)| text));
        (header, Values::Texts(texts.collect()))
    });
    own.chain(carried).collect()
}

fn values<'a>(plan: &'a Plan<'_>, field: Field) -> Values<'a> {
    let cells = plan.rows().map(move |entry| field.of(&entry));
    match field.kind() {
        Kind::Name | Kind::Text => Values::Texts(cells.map(text).collect()),
        Kind::Truth => {
            Values::Truths(cells.map(|cell| matches!(cell, Value::Truth(true))).collect())
        }
        Kind::Date => Values::Dates(cells.map(day).collect()),
        Kind::Time if plan.is_dated() => {
            Values::Instants(cells.map(instant).collect(), plan.model.plant.zone_name())
        }
        Kind::Time | Kind::Number | Kind::Money => numbers(cells.map(number)),
    }
}

fn numbers<'a>(numbers: impl Iterator<Item = Option<Decimal>> + Clone) -> Values<'a> {
    let whole = |number: Decimal| {
        let floor = i64::try_from(number.floor_at(0)?).ok()?;
        (Decimal::new(floor, 0) == number).then_some(floor)
    };
    if numbers.clone().flatten().all(|number| whole(number).is_some()) {
        Values::Wholes(numbers.map(|number| whole(number?)).collect())
    } else {
        Values::Floats(numbers.map(|number| Some(number?.to_f64())).collect())
    }
}

fn text(field: Value<'_>) -> Option<&str> {
    let (Value::Text(text) | Value::Word(text)) = field else { return None };
    Some(text)
}

fn day(field: Value<'_>) -> Option<i64> {
    let Value::Date(first_second) = field else { return None };
    Some(first_second / DAY)
}

fn instant(field: Value<'_>) -> Option<i64> {
    let Value::Time(time) = field else { return None };
    time.unix_seconds()
}

fn number(field: Value<'_>) -> Option<Decimal> {
    match field {
        Value::Number(number) => Some(number),
        Value::Time(time) => time.number(),
        _ => None,
    }
}
