//! A plan as typed columns, for a data frame. They are those of its CSV.

use super::csv::carried_headers;
use super::fields::{self, Field, Key};
use crate::notation::Decimal;
use crate::notation::stamp::DAY;
use crate::planning::Plan;

/// One column, with a value for each order that has one.
#[derive(Debug)]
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
pub fn columns<'a>(plan: &'a Plan<'_>) -> Vec<(String, Values<'a>)> {
    let own = fields::keys(plan).into_iter().map(|(name, key)| (name.into(), values(plan, key)));
    let carried = carried_headers(plan).into_iter().enumerate().map(|(at, header)| {
        let texts = plan.orders().map(|entry| entry.carried().nth(at).map(|(_, text)| text));
        (header, Values::Texts(texts.collect()))
    });
    own.chain(carried).collect()
}

fn values<'a>(plan: &'a Plan<'_>, key: Key) -> Values<'a> {
    use Key::*;
    let fields = plan.orders().map(|entry| key.of(&entry));
    match key {
        Id | Status | Reason | Customer | Product | Line => {
            Values::Texts(fields.map(text).collect())
        }
        Firm => Values::Truths(fields.map(|field| matches!(field, Field::Truth(true))).collect()),
        DueDate => Values::Dates(fields.map(day).collect()),
        Due | Start | End | Offer | Earliest | PreviousEnd | Release
            if plan.clock.calendar.is_some() =>
        {
            Values::Instants(fields.map(instant).collect(), &plan.clock.zone)
        }
        _ => numbers(fields.map(number)),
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

fn text(field: Field<'_>) -> Option<&str> {
    let (Field::Text(text) | Field::Word(text)) = field else { return None };
    Some(text)
}

fn day(field: Field<'_>) -> Option<i64> {
    let Field::Date(first_second) = field else { return None };
    Some(first_second / DAY)
}

fn instant(field: Field<'_>) -> Option<i64> {
    let Field::Time(time) = field else { return None };
    time.unix_seconds()
}

fn number(field: Field<'_>) -> Option<Decimal> {
    match field {
        Field::Number(number) => Some(number),
        Field::Time(time) => time.number(),
        _ => None,
    }
}
