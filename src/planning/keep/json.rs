//! Reads a plan in JSON.

use std::borrow::Cow;
use std::fmt;

use serde::de::{IgnoredAny, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer};
use serde_json::value::RawValue;

use super::record::{Cells, Record, not_a_plan};
use crate::notation::text::printable;
use crate::notation::{Problem, ProblemKind};

#[derive(Deserialize)]
struct Version {
    format: u64,
}

#[derive(Deserialize)]
struct StoredPlan {
    format: u64,
    #[serde(deserialize_with = "record")]
    orders: Result<Record, Problem>,
}

#[derive(Deserialize)]
struct Order<'a> {
    #[serde(borrow)]
    id: Cow<'a, str>,
    #[serde(borrow)]
    status: Cow<'a, str>,
    #[serde(borrow, default)]
    line: Cow<'a, str>,
    row: Option<&'a RawValue>,
    quantity: Option<&'a RawValue>,
    due: Option<&'a RawValue>,
    start: Option<&'a RawValue>,
    end: Option<&'a RawValue>,
    earliest: Option<&'a RawValue>,
    deadline: Option<&'a RawValue>,
    late_rate: Option<&'a RawValue>,
    #[serde(borrow, default)]
    priority: Cow<'a, str>,
}

pub(super) fn read(text: &str) -> Result<Record, Problem> {
    let plan = serde_json::from_str::<StoredPlan>(text);
    // Another format may have any shape.
    let format = plan
        .as_ref()
        .map(|plan| plan.format)
        .or_else(|_| serde_json::from_str(text).map(|version: Version| version.format));
    if let Ok(format @ (0 | 2..)) = format {
        let message = format!("it is in format {format}, and this version reads format 1");
        return Err(ProblemKind::Unreadable.problem(message, "use a newer duely"));
    }

    plan.map_err(|error| not_a_plan(&printable(&error.to_string())))?.orders
}

fn record<'de, D: Deserializer<'de>>(orders: D) -> Result<Result<Record, Problem>, D::Error> {
    orders.deserialize_seq(Recorder)
}

/// Records each order as it is parsed, which spares a list of them all.
struct Recorder;

impl<'de> Visitor<'de> for Recorder {
    type Value = Result<Record, Problem>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a list of orders")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut orders: A) -> Result<Self::Value, A::Error> {
        let mut record = Record::default();
        while let Some(order) = orders.next_element::<Order<'_>>()? {
            let [row, quantity, times @ ..] =
                [order.row, order.quantity, order.due, order.start, order.end].map(text);
            if let Err(problem) = record.push(Cells {
                id: &order.id,
                status: &order.status,
                line: &order.line,
                row,
                quantity,
                times,
                end_offset: "",
                earliest: text(order.earliest),
                terms: [text(order.deadline), text(order.late_rate), &order.priority],
            }) {
                while orders.next_element::<IgnoredAny>()?.is_some() {}
                return Ok(Err(problem.within(format!("order {}", record.orders.len() + 1))));
            }
        }
        Ok(Ok(record))
    }
}

/// A number or a time as it is written.
fn text(raw: Option<&RawValue>) -> &str {
    let text = raw.map_or("", RawValue::get);
    text.strip_prefix('"').and_then(|text| text.strip_suffix('"')).unwrap_or(text)
}
