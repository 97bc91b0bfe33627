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
    accepted_quantity: Option<&'a RawValue>,
    #[serde(borrow, default)]
    parts: Vec<Part<'a>>,
}

#[derive(Deserialize)]
struct Part<'a> {
    #[serde(borrow, default)]
    line: Cow<'a, str>,
    start: Option<&'a RawValue>,
    end: Option<&'a RawValue>,
    quantity: Option<&'a RawValue>,
}

impl Order<'_> {
    fn record(&self, record: &mut Record) -> Result<(), Problem> {
        let cells = Cells {
            id: &self.id,
            status: &self.status,
            line: &self.line,
            row: text(self.row),
            quantity: text(self.quantity),
            due: text(self.due),
            start: text(self.start),
            end: text(self.end),
            end_offset: "",
            earliest: text(self.earliest),
            deadline: text(self.deadline),
            late_rate: text(self.late_rate),
            priority: &self.priority,
            part_of: None,
            accepted_quantity: text(self.accepted_quantity),
        };
        if self.parts.is_empty() {
            return record.push(cells);
        }
        for part in &self.parts {
            record.push(Cells {
                line: &part.line,
                quantity: text(part.quantity),
                start: text(part.start),
                end: text(part.end),
                part_of: Some(cells.quantity),
                ..cells
            })?;
        }
        Ok(())
    }
}

pub(super) fn read(text: &str) -> Result<Record, Problem> {
    let plan = serde_json::from_str::<StoredPlan>(text);
    // Another format may have any shape.
    let format = match &plan {
        Ok(plan) => Ok(plan.format),
        Err(_) => serde_json::from_str::<Version>(text).map(|version| version.format),
    };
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
            if let Err(problem) = order.record(&mut record) {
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
