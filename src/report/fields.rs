//! The fields of an order that CSV and JSON share, and the loop that writes every order.

use std::io::{self, Write};
use std::sync::mpsc::sync_channel;
use std::thread;

use crate::helper::spawn_beside;
use crate::notation::Decimal;
use crate::planning::{Entry, Plan, Time};

/// How many orders are formatted at a time.
const CHUNK: usize = 2048;
/// How many orders are brought into the cache at a time. It divides a chunk.
const PREFETCHED: usize = 128;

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

const NAMES: [&str; 13] = [
    "id", "row", "status", "quantity", "due", "start", "end", "reason", "fits", "offer",
    "customer", "firm", "value",
];

/// The name of each field, or `None` where the book has no such column.
pub(super) fn names(plan: &Plan<'_>) -> [Option<&'static str>; 13] {
    NAMES.map(|name| match name {
        "customer" => plan.book.customers.as_ref().map(|_| name),
        "firm" => plan.book.firm.as_ref().map(|_| name),
        "value" => plan.book.values.as_ref().ok().map(|_| name),
        _ => Some(name),
    })
}

#[inline]
fn fields(entry: Entry<'_>) -> [Field<'_>; 13] {
    let time = |time: Option<Time>| time.map_or(Field::Absent, Field::Time);
    let number = |number: Option<Decimal>| number.map_or(Field::Absent, Field::Number);
    [
        Field::Text(entry.id()),
        Field::Number(entry.row().into()),
        Field::Word(if entry.is_accepted() { "accepted" } else { "rejected" }),
        Field::Number(entry.quantity()),
        Field::Time(entry.due()),
        time(entry.start()),
        time(entry.end()),
        entry.reason().map_or(Field::Absent, |reason| Field::Word(reason.name())),
        number(entry.fits()),
        time(entry.offer()),
        entry.customer().map_or(Field::Absent, Field::Text),
        Field::Truth(entry.is_firm()),
        number(entry.value()),
    ]
}

/// Writes each order as `format` appends it, given its place in the plan. A second thread formats
/// every other chunk.
pub(super) fn write_orders(
    plan: &Plan<'_>,
    mut out: impl Write,
    format: impl Fn(usize, &[Field<'_>; 13], &mut Vec<u8>) + Sync,
) -> io::Result<()> {
    let length = plan.orders().len();
    let chunk = |start: usize| {
        let mut text = Vec::with_capacity(CHUNK * 160);
        for start in (start..length.min(start + CHUNK)).step_by(PREFETCHED) {
            let entries = plan.entries(start..length.min(start + PREFETCHED));
            plan.book.prefetch(entries.clone().map(|entry| entry.index()));
            (start..)
                .zip(entries)
                .for_each(|(place, entry)| format(place, &fields(entry), &mut text));
        }
        text
    };
    thread::scope(|scope| {
        let (send, helped) = sync_channel(4);
        if length > CHUNK {
            let help = move || {
                (CHUNK..length).step_by(2 * CHUNK).try_for_each(|start| send.send(chunk(start)))
            };
            // If no thread can start, the channel closes and this one does it all.
            let _ = spawn_beside(scope, help);
        }
        for start in (0..length).step_by(CHUNK) {
            let ready = if start / CHUNK % 2 == 1 { helped.recv().ok() } else { None };
            out.write_all(ready.unwrap_or_else(|| chunk(start)).as_slice())?;
        }
        Ok(())
    })
}

/// Appends text to bytes. Digits are written as bytes, which spares checking them as UTF-8.
pub(super) trait Put {
    fn put(&mut self, text: &str);

    #[inline]
    fn put_all<const N: usize>(&mut self, texts: [&str; N]) {
        texts.into_iter().for_each(|text| self.put(text));
    }
}

impl Put for Vec<u8> {
    #[inline]
    fn put(&mut self, text: &str) {
        self.extend_from_slice(text.as_bytes());
    }
}
