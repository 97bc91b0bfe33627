//! The fields of an order that CSV and JSON share, and the loop that writes every order.

use std::io::{self, Write};
use std::sync::mpsc::sync_channel;
use std::thread;

use crate::notation::Decimal;
use crate::planning::{Entry, Plan, Time};

/// How many orders are formatted at a time.
const CHUNK: usize = 2048;

#[derive(Clone, Copy)]
pub(super) enum Field<'a> {
    Absent,
    /// Users' text.
    Text(&'a str),
    /// One of the format's own words.
    Word(&'static str),
    Number(Decimal),
    Time(Time),
    Truth(bool),
}

const NAMES: [&str; 13] = ["id", "row", "status", "quantity", "due", "start", "end", "reason", "fits", "offer", "customer", "firm", "value"];

/// The name of each field, or `None` where the book has no such column.
pub(super) fn names(plan: &Plan<'_>) -> [Option<&'static str>; 13] {
    NAMES.map(|name| match name {
        "customer" => plan.book.customers.as_ref().map(|_| name),
        "firm" => plan.book.firm.as_ref().map(|_| name),
        "value" => plan.book.values.as_ref().ok().map(|_| name),
        _ => Some(name),
    })
}

/// What an order needs from the book, where it is far from its neighbours in the plan.
struct Fetched<'a> {
    id: &'a str,
    row: u64,
    customer: Option<&'a str>,
    value: Option<Decimal>,
    due: Time,
}

fn fields<'a>(entry: Entry<'a>, fetched: &Fetched<'a>) -> [Field<'a>; 13] {
    let time = |time: Option<Time>| time.map_or(Field::Absent, Field::Time);
    let number = |number: Option<Decimal>| number.map_or(Field::Absent, Field::Number);
    [
        Field::Text(fetched.id),
        Field::Number(fetched.row.into()),
        Field::Word(if entry.is_accepted() { "accepted" } else { "rejected" }),
        Field::Number(entry.quantity()),
        Field::Time(fetched.due),
        time(entry.start()),
        time(entry.end()),
        entry.reason().map_or(Field::Absent, |reason| Field::Word(reason.name())),
        number(entry.fits()),
        time(entry.offer()),
        fetched.customer.map_or(Field::Absent, Field::Text),
        Field::Truth(entry.is_firm()),
        number(fetched.value),
    ]
}

/// Writes each order as `format` appends it, given its place in the plan. A second thread formats
/// every other chunk.
pub(super) fn write_orders(plan: &Plan<'_>, mut out: impl Write, format: impl Fn(usize, [Field<'_>; 13], &mut String) + Sync) -> io::Result<()> {
    let length = plan.orders().len();
    let chunk = |start: usize| {
        let entries = plan.entries(start..length.min(start + CHUNK));
        // Fetched in a loop of their own, the cache misses overlap.
        let fetched: Vec<Fetched<'_>> = entries.clone().map(|entry| Fetched { id: entry.id(), row: entry.row(), customer: entry.customer(), value: entry.value(), due: entry.due() }).collect();
        let mut text = String::with_capacity(CHUNK * 160);
        for ((place, entry), fetched) in (start..).zip(entries).zip(&fetched) {
            format(place, fields(entry, fetched), &mut text);
        }
        text
    };
    thread::scope(|scope| {
        let (send, helped) = sync_channel(4);
        if length > CHUNK {
            let help = move || (CHUNK..length).step_by(2 * CHUNK).try_for_each(|start| send.send(chunk(start)));
            // If no thread can start, the channel closes and this one does it all.
            let _ = thread::Builder::new().spawn_scoped(scope, help);
        }
        for start in (0..length).step_by(CHUNK) {
            let ready = if start / CHUNK % 2 == 1 { helped.recv().ok() } else { None };
            out.write_all(ready.unwrap_or_else(|| chunk(start)).as_bytes())?;
        }
        Ok(())
    })
}
