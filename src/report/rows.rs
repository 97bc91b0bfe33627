//! The loop that writes every order, which CSV and JSON share.

use std::io::{self, Write};
use std::sync::mpsc::sync_channel;
use std::thread;

use crate::planning::fields::{Field, Value};
use crate::planning::{Entry, Plan};
use crate::threads::spawn_beside;

/// How many orders are formatted at a time.
const CHUNK: usize = 2048;
/// The bytes that a usual order stays within, in either format.
const BYTES_PER_ORDER: usize = 352;

/// A format in which an order is a series of named fields.
pub(super) trait Format: Sync {
    /// Whether each part of an order stands by itself.
    const IS_BY_PART: bool;
    /// Starts the order at `place` in the plan.
    fn open(&self, place: usize, text: &mut Vec<u8>);
    fn field(&self, name: &'static str, field: Value<'_>, text: &mut Vec<u8>);
    /// Ends the order, with any carried columns.
    fn close(&self, entry: Entry<'_>, text: &mut Vec<u8>);
}

/// Writes every order in `format`, on two threads.
pub(super) fn write_orders<F: Format>(
    plan: &Plan<'_>,
    format: &F,
    mut out: impl Write,
) -> io::Result<()> {
    // The answers for the rejected orders take both threads, so they come first.
    plan.explain();
    let length = if F::IS_BY_PART { plan.rows().len() } else { plan.orders().len() };
    let fields: Vec<_> =
        Field::of_plan(plan).into_iter().map(|field| (field.name(), field)).collect();
    let chunk = |start: usize| {
        let mut text = Vec::with_capacity(CHUNK * BYTES_PER_ORDER);
        let places = start..length.min(start + CHUNK);
        let entries: Vec<Entry<'_>> = if F::IS_BY_PART {
            plan.entries(places).collect()
        } else {
            plan.orders_in(places).collect()
        };
        for (place, entry) in (start..).zip(plan.prefetching(entries.iter().copied())) {
            format.open(place, &mut text);
            for &(name, field) in &fields {
                format.field(name, field.of(&entry), &mut text);
            }
            format.close(entry, &mut text);
        }
        text
    };
    // This thread also writes, so the helper formats four chunks in seven.
    let is_helped = |start: &usize| matches!(start / CHUNK % 7, 1 | 3 | 4 | 6);
    let starts = (0..length).step_by(CHUNK);
    thread::scope(|scope| {
        let (send, helped) = sync_channel(8);
        let mut theirs = starts.clone().filter(is_helped);
        let help = move || theirs.try_for_each(|start| send.send(chunk(start)));
        if length > CHUNK {
            // If no thread starts, the channel closes and this one does it all.
            let _ = spawn_beside(scope, help);
        }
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
