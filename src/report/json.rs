//! A plan as JSON. It is written by hand so that every number keeps its exact decimal digits.

use std::io::{self, Write};

use super::fields::{self, Field, Put};
use crate::notation::text::is_unsafe;
use crate::planning::Plan;

/// Writes the whole plan, with an order on each line.
pub fn json(plan: &Plan<'_>, mut out: impl Write) -> io::Result<()> {
    let (accepted, skipped) = (plan.accepted_totals(), plan.book.skipped());
    let count = |count: usize| Field::Number((count as u64).into());
    let mut text = b"{\n".to_vec();
    let mut member = |key: &str, push: &dyn Fn(&mut Vec<u8>)| {
        text.put_all(["  \"", key, "\": "]);
        push(&mut text);
        text.put(",\n");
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
    member("assumptions", &|text| {
        push_list(plan.assumptions(), text, |sentence, text| push_text(sentence, text))
    });
    if !skipped.is_empty() {
        member("skipped", &|text| {
            push_list(skipped, text, |row, text| {
                push_object(
                    [
                        ("row", Field::Number(row.row().into())),
                        ("problem", Field::Text(&row.to_string())),
                    ],
                    text,
                )
            });
        });
    }
    text.put("  \"orders\": [");
    out.write_all(&text)?;

    let names = fields::names(plan);
    fields::write_orders(plan, &mut out, |place, fields, text| {
        text.put(if place == 0 { "\n    " } else { ",\n    " });
        push_object(
            names.iter().zip(fields).filter_map(|(name, field)| Some(((*name)?, *field))),
            text,
        );
    })?;
    out.write_all(b"\n  ]\n}\n")
}

fn push_list<T>(items: &[T], text: &mut Vec<u8>, push: impl Fn(&T, &mut Vec<u8>)) {
    text.push(b'[');
    for (place, item) in items.iter().enumerate() {
        text.put(if place == 0 { "\n    " } else { ",\n    " });
        push(item, text);
    }
    text.put(if items.is_empty() { "]" } else { "\n  ]" });
}

/// An object on one line, without its absent members.
fn push_object<'a>(members: impl IntoIterator<Item = (&'a str, Field<'a>)>, text: &mut Vec<u8>) {
    let mut before = "{\"";
    for (key, field) in members.into_iter().filter(|(_, field)| !matches!(field, Field::Absent)) {
        text.put_all([before, key, "\": "]);
        push_field(field, text);
        before = ", \"";
    }
    text.push(b'}');
}

fn push_field(field: Field<'_>, text: &mut Vec<u8>) {
    match field {
        Field::Absent => text.put("null"),
        Field::Text(words) => push_text(words, text),
        Field::Word(word) => text.put_all(["\"", word, "\""]),
        Field::Number(number) => number.push_to(text),
        Field::Truth(truth) => text.put(if truth { "true" } else { "false" }),
        Field::Time(time) => {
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
    for (at, letter) in words
        .char_indices()
        .filter(|&(_, letter)| matches!(letter, '"' | '\\') || is_unsafe(letter))
    {
        let escape = match letter {
            '"' | '\\' | '\n' | '\r' | '\t' => letter.escape_default().to_string(),
            _ => format!("\\u{:04x}", u32::from(letter)),
        };
        text.put_all([&words[plain_from..at], &escape]);
        plain_from = at + letter.len_utf8();
    }
    text.put_all([&words[plain_from..], "\""]);
}
