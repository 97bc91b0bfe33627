//! The fields of an order that CSV and JSON share, and the loop that writes every order.

use std::io::{self, Write};
use std::sync::mpsc::sync_channel;
use std::thread;

use crate::notation::Decimal;
use crate::planning::{Entry, Plan, Time};
use crate::threads::spawn_beside;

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

/// A format in which an order is a series of named fields.
pub(super) trait Format: Sync {
    /// Starts the order at `place` in the plan.
    fn open(&self, place: usize, text: &mut Vec<u8>);
    fn field(&self, name: &'static str, field: Field<'_>, text: &mut Vec<u8>);
    fn close(&self, text: &mut Vec<u8>);
}

/// The names of the fields that [`push_order`] gives, in the same order.
pub(super) fn names(plan: &Plan<'_>) -> Vec<&'static str> {
    let mut names =
        vec!["id", "row", "status", "quantity", "due", "start", "end", "reason", "fits", "offer"];
    names.extend(plan.book.customers.as_ref().map(|_| "customer"));
    names.extend(plan.book.firm.as_ref().map(|_| "firm"));
    names.extend(plan.book.values.as_ref().ok().map(|_| "value"));
    names
}

fn push_order(entry: Entry<'_>, has_firm: bool, format: &impl Format, text: &mut Vec<u8>) {
    format.field("id", Field::Text(entry.id()), text);
    format.field("row", Field::Number(entry.row().into()), text);
    format.field(
        "status",
        Field::Word(if entry.is_accepted() { "accepted" } else { "rejected" }),
        text,
    );
    format.field("quantity", Field::Number(entry.quantity()), text);
    format.field("due", Field::Time(entry.due()), text);
    format.field("start", entry.start().map_or(Field::Absent, Field::Time), text);
    format.field("end", entry.end().map_or(Field::Absent, Field::Time), text);
    format.field(
        "reason",
        entry.reason().map_or(Field::Absent, |reason| Field::Word(reason.name())),
        text,
    );
    format.field("fits", entry.fits().map_or(Field::Absent, Field::Number), text);
    format.field("offer", entry.offer().map_or(Field::Absent, Field::Time), text);
    if let Some(customer) = entry.customer() {
        format.field("customer", Field::Text(customer), text);
    }
    if has_firm {
        // Only an order that is held can be firm, which spares most a look into the book.
        format.field("firm", Field::Truth(entry.is_held() && entry.is_firm()), text);
    }
    if let Some(value) = entry.value() {
        format.field("value", Field::Number(value), text);
    }
}

/// Writes every order in `format`, on two threads.
pub(super) fn write_orders(
    plan: &Plan<'_>,
    format: &impl Format,
    mut out: impl Write,
) -> io::Result<()> {
    let length = plan.orders().len();
    let chunk = |start: usize| {
        let mut text = Vec::with_capacity(CHUNK * 160);
        for start in (start..length.min(start + CHUNK)).step_by(PREFETCHED) {
            let entries = plan.entries(start..length.min(start + PREFETCHED));
            plan.book.prefetch(&entries.clone().map(|entry| entry.index()).collect::<Vec<_>>());
            for (place, entry) in (start..).zip(entries) {
                format.open(place, &mut text);
                push_order(entry, plan.book.firm.is_some(), format, &mut text);
                format.close(&mut text);
            }
        }
        text
    };
    // This thread also writes, and so formats fewer.
    let is_helped = |start: &usize| matches!(start / CHUNK % 7, 1 | 3 | 4 | 6);
    let starts = (0..length).step_by(CHUNK);
    thread::scope(|scope| {
        let (send, helped) = sync_channel(8);
        let mut theirs = starts.clone().filter(is_helped);
        let help = move || theirs.try_for_each(|start| send.send(chunk(start)));
        // If no thread starts, the channel closes and this one does it all.
        let _ = (length > CHUNK).then(|| spawn_beside(scope, help));
        for start in starts {
            let ready = if is_helped(&start) { helped.recv().ok() } else { None };
            out.write_all(&ready.unwrap_or_else(|| chunk(start)))?;
        }
        Ok(())
    })
}

/// Appends text to bytes. Digits are written as bytes, which spares checking them as UTF-8.
pub(super) trait Put {
    fn put(&mut self, text: &str);

    #[inline(always)]
    fn put_all<const N: usize>(&mut self, texts: [&str; N]) {
        for text in texts {
            self.put(text);
        }
    }
}

impl Put for Vec<u8> {
    #[inline(always)]
    fn put(&mut self, text: &str) {
        self.extend_from_slice(text.as_bytes());
    }
}
