//! A plan as JSON. It is written by hand so that every number keeps its exact decimal digits.

use std::io::{self, Write};

use super::rows::{self, Format, Put};
use crate::notation::stamp;
use crate::notation::text::is_unsafe;
use crate::planning::fields::{Field, Value};
use crate::planning::{Changes, Entry, Load, Plan, PriorityMerit, Totals};

/// Writes the whole plan, with an order on each line.
pub fn json(plan: &Plan<'_>, mut out: impl Write) -> io::Result<()> {
    let merit = plan.merit();
    let mut object = Object::new();
    object.field("format", count(1));
    object.field("objective", Value::Word(merit.objective.name()));
    object.status(plan);
    object.field("achieved", Value::Number(merit.achieved));
    object.field("bound", Value::Number(merit.bound));
    if let Some(then) = merit.then {
        let members = [
            ("objective", Value::Word(then.objective.name())),
            ("achieved", Value::Number(then.achieved)),
            ("bound", Value::Number(then.bound)),
        ];
        push_object(members, object.key("then"));
    }
    if !plan.priorities().is_empty() {
        push_list(plan.priorities(), object.key("priorities"), push_priority);
    }
    object.summary("summary", plan);
    if plan.late().len() > 0 {
        push_list(plan.late(), object.key("broken"), push_broken_promise);
    }
    if let Some(fewest) = merit.fewest_rejections {
        push_object(
            [("accepted", count(fewest.orders))].into_iter().chain(amounts(fewest)),
            object.key("fewest_rejections"),
        );
    }
    object.notes(plan);
    if let Some(changes) = plan.changes() {
        push_changes(changes, object.key("changes"));
    }
    // The orders go straight to `out`, and the object goes on from their closing bracket.
    object.key("orders").push(b'[');
    out.write_all(&object.text)?;
    object.text = b"\n  ]".into();
    rows::write_orders(plan, &Orders, &mut out)?;
    object.warnings(plan);
    if plan.is_dated() {
        push_list(&plan.load(), object.key("load"), push_load);
    }
    out.write_all(&object.close())
}

fn push_priority(merit: &PriorityMerit, text: &mut Vec<u8>) {
    let priority = match merit.priority.as_deref() {
        Some(name) => name.parse().map_or(Value::Text(name), Value::Number),
        None => Value::Absent,
    };
    // An absent priority is written as null, where `push_object` would leave it out.
    text.put("{\"priority\": ");
    push_field(priority, text);
    push_member("achieved", Value::Number(merit.achieved), text);
    push_member("bound", Value::Number(merit.bound), text);
    text.push(b'}');
}

fn push_broken_promise(entry: Entry<'_>, text: &mut Vec<u8>) {
    let fields = [
        Field::Id,
        Field::Customer,
        Field::Due,
        Field::DueDate,
        Field::Earliest,
        Field::LateBy,
        Field::LateCost,
    ];
    push_object(fields.map(|field| (field.name(), field.of(&entry))), text);
}

fn push_changes(changes: &Changes, text: &mut Vec<u8>) {
    text.push(b'{');
    push_member("kept", count(changes.kept), text);
    push_member("moved", count(changes.moved), text);
    let mut push_ids = |key: &str, ids: &[String]| {
        text.put_all([", \"", key, "\": "]);
        push_list(ids.iter().map(String::as_str), text, push_text);
    };
    push_ids("altered", &changes.altered);
    push_ids("added", &changes.added);
    push_ids("left", &changes.left);
    if !changes.dropped.is_empty() {
        push_ids("dropped", &changes.dropped);
    }
    push_ids("resequenced", &changes.resequenced);
    text.push(b'}');
}

fn push_load(load: &Load, text: &mut Vec<u8>) {
    let members = [
        ("line", Value::Text(&load.line)),
        ("from", Value::Time(load.from)),
        ("to", Value::Time(load.to)),
        ("open", Value::Number(load.open)),
        ("running", Value::Number(load.running)),
        ("changeover", Value::Number(load.changeover)),
        ("hour_value", Value::Number(load.hour_value)),
    ];
    push_object(members, text);
}

fn amounts(accepted: Totals) -> [(&'static str, Value<'static>); 2] {
    [
        ("accepted_quantity", Value::Number(accepted.quantity)),
        ("accepted_value", accepted.value.map_or(Value::Absent, Value::Number)),
    ]
}

fn count(count: usize) -> Value<'static> {
    Value::Number((count as u64).into())
}

/// The outermost object, with a member on each line.
pub(super) struct Object {
    text: Vec<u8>,
}

impl Object {
    pub fn new() -> Self {
        Self { text: Vec::new() }
    }

    /// Starts a member, and gives the text to append its value to.
    fn key(&mut self, key: &str) -> &mut Vec<u8> {
        let before = if self.text.is_empty() { "{" } else { "," };
        self.text.put_all([before, "\n  \"", key, "\": "]);
        &mut self.text
    }

    pub fn field(&mut self, key: &str, field: Value<'_>) {
        push_field(field, self.key(key));
    }

    pub fn summary(&mut self, key: &str, plan: &Plan<'_>) {
        let counts = [
            ("orders", count(plan.orders().len())),
            ("accepted", count(plan.accepted().len())),
            ("rejected", count(plan.rejected().len())),
            ("skipped", count(plan.book().skipped().len())),
        ];
        let plant = &plan.model.plant;
        let has_grace = plant.grace.is_some() || !plan.book().terms.graces.is_empty();
        let late = [
            ("late", count(plan.late().len())),
            ("in_grace", if has_grace { count(plan.in_grace().len()) } else { Value::Absent }),
            (
                "late_cost",
                plan.late_cost()
                    .map_or(if has_grace { count(0) } else { Value::Absent }, Value::Number),
            ),
        ];
        push_object(
            counts.into_iter().chain(amounts(plan.accepted_totals())).chain(late),
            self.key(key),
        );
    }

    pub fn ids<'a>(&mut self, key: &str, ids: impl IntoIterator<Item = &'a str>) {
        push_list(ids, self.key(key), push_text);
    }

    /// Adds whether the plan is proven, and if not, why.
    pub fn status(&mut self, plan: &Plan<'_>) {
        let Some(stop) = plan.merit().stop else {
            return self.field("status", Value::Word("optimal"));
        };
        self.field("status", Value::Word("feasible"));
        self.field("stopped", Value::Text(&stop.to_string()));
    }

    /// Adds what was assumed, and what was skipped if anything was.
    pub fn notes(&mut self, plan: &Plan<'_>) {
        push_list(plan.assumptions(), self.key("assumptions"), |sentence, text| {
            push_text(sentence, text)
        });
        let skipped = plan.book().skipped();
        if !skipped.is_empty() {
            push_list(skipped, self.key("skipped"), |row, text| {
                push_object(
                    [
                        ("row", Value::Number(row.row().into())),
                        ("problem", Value::Text(&row.to_string())),
                    ],
                    text,
                );
            });
        }
    }

    pub fn warnings(&mut self, plan: &Plan<'_>) {
        push_list(plan.warnings(), self.key("warnings"), |sentence, text| {
            push_text(sentence, text)
        });
    }

    pub fn close(mut self) -> Vec<u8> {
        self.text.put("\n}\n");
        self.text
    }
}

struct Orders;

impl Format for Orders {
    const IS_BY_PART: bool = false;
    fn open(&self, place: usize, text: &mut Vec<u8>) {
        text.put(if place == 0 { "\n    {" } else { ",\n    {" });
    }

    #[inline(always)]
    fn field(&self, name: &'static str, field: Value<'_>, text: &mut Vec<u8>) {
        push_member(name, field, text);
    }

    fn close(&self, entry: Entry<'_>, text: &mut Vec<u8>) {
        for part in entry.parts() {
            text.put(if part.part() == Some(1) { ", \"parts\": [" } else { ", " });
            let fields = [Field::Line, Field::Start, Field::End, Field::Quantity, Field::Setup];
            let is_frozen = part.is_frozen().then_some(("frozen", Value::Truth(true)));
            push_object(
                fields.map(|field| (field.name(), field.of(&part))).into_iter().chain(is_frozen),
                text,
            );
            if part.part() == Some(entry.parts().len()) {
                text.push(b']');
            }
        }
        if let Some(setting) = entry.remedy() {
            push_member("remedy", Value::Text(&format!("--{}", setting.row().flag)), text);
        }
        let mut has_carried = false;
        for (header, cell) in entry.carried() {
            text.put(if has_carried { ", " } else { ", \"carried\": {" });
            push_text(header, text);
            text.put(": ");
            push_text(cell, text);
            has_carried = true;
        }
        text.put(if has_carried { "}}" } else { "}" });
    }
}

fn push_list<T>(
    items: impl IntoIterator<Item = T>,
    text: &mut Vec<u8>,
    push: impl Fn(T, &mut Vec<u8>),
) {
    let mut is_empty = true;
    for item in items {
        text.put(if is_empty { "[\n    " } else { ",\n    " });
        push(item, text);
        is_empty = false;
    }
    text.put(if is_empty { "[]" } else { "\n  ]" });
}

/// An object on one line, without its absent members.
fn push_object<'a>(members: impl IntoIterator<Item = (&'a str, Value<'a>)>, text: &mut Vec<u8>) {
    text.push(b'{');
    for (key, field) in members {
        push_member(key, field, text);
    }
    text.push(b'}');
}

#[inline(always)]
fn push_member(key: &str, field: Value<'_>, text: &mut Vec<u8>) {
    if !matches!(field, Value::Absent) {
        if text.last() != Some(&b'{') {
            text.put(", ");
        }
        text.put_all(["\"", key, "\": "]);
        push_field(field, text);
    }
}

#[inline(always)]
fn push_field(field: Value<'_>, text: &mut Vec<u8>) {
    match field {
        Value::Absent => text.put("null"),
        Value::Text(words) => push_text(words, text),
        Value::Word(word) => text.put_all(["\"", word, "\""]),
        Value::Number(number) => number.push_to(text),
        Value::Date(day) => {
            text.push(b'"');
            text.extend(stamp::date_digits(day));
            text.push(b'"');
        }
        Value::Truth(truth) => text.put(if truth { "true" } else { "false" }),
        Value::Time(time) => {
            let quote = if time.number().is_some() { "" } else { "\"" };
            text.put(quote);
            time.push_to(text);
            text.put(quote);
        }
    }
}

/// Escapes more than JSON demands, so that the output is safe on a terminal.
fn push_text(words: &str, text: &mut Vec<u8>) {
    text.push(b'"');
    let mut plain_from = 0;
    let needs_escape = |letter| matches!(letter, '"' | '\\') || is_unsafe(letter);
    for (at, letter) in words.char_indices().filter(|&(_, letter)| needs_escape(letter)) {
        let escape = match letter {
            '"' | '\\' | '\n' | '\r' | '\t' => letter.escape_default().to_string(),
            _ => format!("\\u{:04x}", u32::from(letter)),
        };
        text.put_all([&words[plain_from..at], &escape]);
        plain_from = at + letter.len_utf8();
    }
    text.put_all([&words[plain_from..], "\""]);
}
