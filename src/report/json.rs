//! A plan as JSON. It is written by hand so that every number keeps its exact decimal digits.

use std::fmt::Write as _;
use std::io::{self, Write};

use super::fields::{self, Field};
use crate::notation::text::is_unsafe;
use crate::planning::Plan;

/// Writes the whole plan, with an order on each line.
pub fn json(plan: &Plan<'_>, mut out: impl Write) -> io::Result<()> {
    let (accepted, skipped) = (plan.accepted_totals(), plan.book.skipped());
    let count = |count: usize| Field::Number((count as u64).into());
    let mut text = String::from("{\n");
    let mut member = |key: &str, push: &dyn Fn(&mut String)| {
        text.extend(["  \"", key, "\": "]);
        push(&mut text);
        text.push_str(",\n");
    };
    for (key, field) in [
        ("format", count(1)),
        ("objective", Field::Word("orders")),
        ("status", Field::Word("optimal")),
        ("achieved", count(accepted.orders)),
        ("bound", count(accepted.orders)),
    ] {
        member(key, &|text| push_field(field, text));
    }
    let summary = [
        ("orders", count(plan.orders().len())),
        ("accepted", count(accepted.orders)),
        ("rejected", count(plan.rejected().len())),
        ("skipped", count(skipped.len())),
        ("accepted_quantity", Field::Number(accepted.quantity)),
        ("accepted_value", accepted.value.map_or(Field::Absent, Field::Number)),
    ];
    member("summary", &|text| push_object(summary, text));
    member("assumptions", &|text| push_list(plan.assumptions(), text, |sentence, text| push_text(sentence, text)));
    if !skipped.is_empty() {
        member("skipped", &|text| {
            push_list(skipped, text, |row, text| push_object([("row", Field::Number(row.row().into())), ("problem", Field::Text(&row.to_string()))], text));
        });
    }
    write!(out, "{text}  \"orders\": [")?;

    let names = fields::names(plan);
    fields::write_orders(plan, &mut out, |place, fields, text| {
        text.push_str(if place == 0 { "\n    " } else { ",\n    " });
        push_object(names.iter().zip(fields).filter_map(|(name, field)| Some(((*name)?, field))), text);
    })?;
    out.write_all(b"\n  ]\n}\n")
}

fn push_list<T>(items: &[T], text: &mut String, push: impl Fn(&T, &mut String)) {
    text.push('[');
    for (place, item) in items.iter().enumerate() {
        text.push_str(if place == 0 { "\n    " } else { ",\n    " });
        push(item, text);
    }
    text.push_str(if items.is_empty() { "]" } else { "\n  ]" });
}

/// An object on one line, without its absent members.
fn push_object<'a>(members: impl IntoIterator<Item = (&'a str, Field<'a>)>, text: &mut String) {
    let mut before = "{\"";
    for (key, field) in members.into_iter().filter(|(_, field)| !matches!(field, Field::Absent)) {
        text.extend([before, key, "\": "]);
        push_field(field, text);
        before = ", \"";
    }
    text.push('}');
}

fn push_field(field: Field<'_>, text: &mut String) {
    match field {
        Field::Absent => text.push_str("null"),
        Field::Text(words) => push_text(words, text),
        Field::Word(word) => text.extend(["\"", word, "\""]),
        Field::Number(number) => number.push_to(text),
        Field::Truth(truth) => text.push_str(if truth { "true" } else { "false" }),
        Field::Time(time) => {
            let quote = if time.number().is_some() { "" } else { "\"" };
            text.push_str(quote);
            time.push_to(text);
            text.push_str(quote);
        }
    }
}

/// Escapes more than JSON demands, so that the output is safe on a terminal.
fn push_text(words: &str, text: &mut String) {
    text.push('"');
    for letter in words.chars() {
        match letter {
            '"' | '\\' => text.extend(['\\', letter]),
            '\n' => text.push_str("\\n"),
            _ if is_unsafe(letter) => write!(text, "\\u{:04x}", u32::from(letter)).expect("a string takes any text"),
            _ => text.push(letter),
        }
    }
    text.push('"');
}
