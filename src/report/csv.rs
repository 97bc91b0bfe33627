//! A plan as CSV that a spreadsheet opens correctly and safely.

use std::io::{self, Write};

use super::fields::{self, Field, Put};
use crate::notation::text::{is_formula, printable};
use crate::planning::Plan;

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

/// Writes a header and a row for every order. Text that a spreadsheet would run as a formula gets an
/// apostrophe in front.
pub fn csv(plan: &Plan<'_>, destination: Destination, mut out: impl Write) -> io::Result<()> {
    let is_ascii =
        || plan.book.customers.iter().chain([&plan.book.ids]).all(|texts| texts.is_ascii());
    let (mark, line_end) = match destination {
        Destination::File => ("\u{FEFF}", "\r\n"),
        Destination::Pipe if !is_ascii() => ("\u{FEFF}", "\n"),
        _ => ("", "\n"),
    };
    let names = fields::names(plan);
    write!(
        out,
        "{mark}{}{line_end}",
        names.iter().flatten().copied().collect::<Vec<_>>().join(",")
    )?;
    fields::write_orders(plan, out, |_, fields, line| {
        for (field, _) in fields.iter().zip(&names).filter(|(_, name)| name.is_some()) {
            match *field {
                Field::Absent => {}
                Field::Text(text) if destination == Destination::Terminal => {
                    push_text(&printable(text), line)
                }
                Field::Text(text) => push_text(text, line),
                Field::Word(word) => line.put(word),
                Field::Number(number) => number.push_to(line),
                Field::Time(time) => time.push_to(line),
                Field::Truth(truth) => line.put(if truth { "yes" } else { "no" }),
            }
            line.push(b',');
        }
        line.pop();
        line.put(line_end);
    })
}

fn push_text(text: &str, line: &mut Vec<u8>) {
    let guard = if is_formula(text) { "'" } else { "" };
    if text.bytes().any(|byte| matches!(byte, b',' | b';' | b'"' | ..b' ')) {
        line.put_all(["\"", guard, &text.replace('"', "\"\""), "\""]);
    } else {
        line.put_all([guard, text]);
    }
}
