//! A plan as CSV that a spreadsheet opens correctly and safely.

use std::io::{self, Write};

use super::rows::{self, Format, Put};
use crate::notation::stamp;
use crate::notation::text::{is_formula, printable};
use crate::planning::fields::{CARRIED, Field, Value};
use crate::planning::{Entry, Plan};

const BYTE_ORDER_MARK: &str = "\u{FEFF}";

/// Where CSV is going.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Destination {
    /// It gets the byte-order mark by which Excel knows UTF-8, and CRLF line ends.
    File,
    /// It gets a byte-order mark only if some text is outside ASCII.
    Pipe,
    /// Control characters are written as escapes.
    Terminal,
}

impl Destination {
    /// What stands before the first row.
    fn mark(self, is_ascii: impl FnOnce() -> bool) -> &'static str {
        match self {
            Self::File => BYTE_ORDER_MARK,
            Self::Pipe if !is_ascii() => BYTE_ORDER_MARK,
            Self::Pipe | Self::Terminal => "",
        }
    }

    fn line_end(self) -> &'static str {
        if self == Self::File { "\r\n" } else { "\n" }
    }
}

/// Writes a header and a row for every order or part. Text that a spreadsheet would run as a formula gets an
/// apostrophe in front.
pub fn csv(plan: &Plan<'_>, destination: Destination, mut out: impl Write) -> io::Result<()> {
    let header = header(plan, destination);
    let is_ascii = || header.is_ascii() && plan.book().labels.all().all(|texts| texts.is_ascii());
    let (mark, line_end) = (destination.mark(is_ascii), destination.line_end());
    out.write_all(&[mark.as_bytes(), &header, line_end.as_bytes()].concat())?;
    rows::write_orders(plan, &Rows { destination, line_end }, out)
}

fn header(plan: &Plan<'_>, destination: Destination) -> Vec<u8> {
    let mut line = Vec::new();
    for field in Field::of_plan(plan) {
        push_cell(Value::Word(field.name()), destination, &mut line);
    }
    for header in carried_headers(plan) {
        push_cell(Value::Text(&header), destination, &mut line);
    }
    line.pop();
    line
}

/// A carried column with the name of one of the plan's own gets a suffix.
pub(super) fn carried_headers(plan: &Plan<'_>) -> Vec<String> {
    let fields = Field::of_plan(plan);
    let distinct = |header: &String| {
        let is_taken = fields.iter().any(|field| field.name().eq_ignore_ascii_case(header));
        if is_taken { format!("{header}{CARRIED}") } else { header.clone() }
    };
    plan.book().labels.carried.iter().map(|(header, _)| distinct(header)).collect()
}

struct Rows {
    destination: Destination,
    line_end: &'static str,
}

impl Format for Rows {
    const IS_BY_PART: bool = true;
    fn open(&self, _: usize, _: &mut Vec<u8>) {}

    #[inline(always)]
    fn field(&self, _: &'static str, field: Value<'_>, line: &mut Vec<u8>) {
        push_cell(field, self.destination, line);
    }

    fn close(&self, entry: Entry<'_>, line: &mut Vec<u8>) {
        for (_, text) in entry.carried() {
            push_cell(Value::Text(text), self.destination, line);
        }
        line.pop();
        line.extend(self.line_end.bytes());
    }
}

/// Writes a few `rows` at once. Each has at least one cell.
pub(super) fn write_rows(
    rows: &[Vec<Value<'_>>],
    destination: Destination,
    mut out: impl Write,
) -> io::Result<()> {
    let mut text = Vec::new();
    for row in rows {
        for &cell in row {
            push_cell(cell, destination, &mut text);
        }
        text.pop();
        text.put(destination.line_end());
    }
    out.write_all(&[destination.mark(|| text.is_ascii()).as_bytes(), &text].concat())
}

/// Appends a cell and a comma.
#[inline(always)]
fn push_cell(field: Value<'_>, destination: Destination, line: &mut Vec<u8>) {
    match field {
        Value::Absent => {}
        Value::Text(text) if destination == Destination::Terminal => {
            push_text(&printable(text), line)
        }
        Value::Text(text) => push_text(text, line),
        Value::Word(word) => line.put(word),
        Value::Number(number) => number.push_to(line),
        Value::Time(time) => time.push_to(line),
        Value::Date(day) => line.extend(stamp::date_digits(day)),
        Value::Truth(truth) => line.put(if truth { "yes" } else { "no" }),
    }
    line.push(b',');
}

fn push_text(text: &str, line: &mut Vec<u8>) {
    let needs_quotes =
        text.bytes().fold(false, |needs, byte| needs | matches!(byte, b',' | b';' | b'"' | ..b' '));
    match (needs_quotes, is_formula(text)) {
        (false, false) => line.put(text),
        (false, true) => line.put_all(["'", text]),
        (true, is_formula) => {
            line.put_all([if is_formula { "\"'" } else { "\"" }, &text.replace('"', "\"\""), "\""])
        }
    }
}
