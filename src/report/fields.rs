//! The fields of an order that CSV and JSON share, and the loop that writes every order.

use std::io::{self, Write};
use std::sync::mpsc::sync_channel;
use std::thread;

use crate::notation::Decimal;
use crate::planning::{Entry, Plan, Standing, Time};
use crate::threads::spawn_beside;

/// How many orders are formatted at a time.
const CHUNK: usize = 2048;
/// The bytes that a usual order stays within, in either format.
const ROOM: usize = 352;

#[derive(Clone, Copy)]
pub(super) enum Field<'a> {
    Absent,
    /// Users' text.
    Text(&'a str),
    /// One of the format's own words.
    Word(&'static str),
    Number(Decimal),
    Time(Time),
    /// A day, by its first second on the wall clock.
    Date(i64),
    Truth(bool),
}

/// A format in which an order is a series of named fields.
pub(super) trait Format: Sync {
    /// Starts the order at `place` in the plan.
    fn open(&self, place: usize, text: &mut Vec<u8>);
    fn field(&self, name: &'static str, field: Field<'_>, text: &mut Vec<u8>);
    /// Ends the order, with any carried columns.
    fn close(&self, entry: Entry<'_>, text: &mut Vec<u8>);
}

/// The fields that an order may have.
#[derive(Clone, Copy)]
pub(super) enum Key {
    Id,
    Row,
    Status,
    Quantity,
    Due,
    Start,
    End,
    Reason,
    Fits,
    Offer,
    Customer,
    Firm,
    Value,
    Product,
    Earliest,
    DueDate,
    PreviousEnd,
    Line,
    Release,
    Setup,
}

/// The keys of a plan's orders, with their names. Scripts may count columns, so any that an earlier
/// release would not have given come last.
pub(super) fn keys(plan: &Plan<'_>) -> Vec<(&'static str, Key)> {
    let (book, labels) = (plan.book, &plan.book.labels);
    let all = [
        ("id", Key::Id, true),
        ("row", Key::Row, true),
        ("status", Key::Status, true),
        ("quantity", Key::Quantity, true),
        ("due", Key::Due, true),
        ("start", Key::Start, true),
        ("end", Key::End, true),
        ("reason", Key::Reason, true),
        ("fits", Key::Fits, true),
        ("offer", Key::Offer, true),
        ("customer", Key::Customer, labels.customers.is_some() && !labels.has_new_customers),
        ("firm", Key::Firm, book.firm.is_some()),
        ("value", Key::Value, book.values.is_ok()),
        ("customer", Key::Customer, labels.has_new_customers),
        ("product", Key::Product, labels.products.is_some()),
        ("earliest", Key::Earliest, true),
        ("due_date", Key::DueDate, plan.clock.calendar.is_some()),
        ("previous_end", Key::PreviousEnd, plan.changes().is_some()),
        ("line", Key::Line, plan.has_lines),
        ("release", Key::Release, book.demands.releases.is_some()),
        ("setup", Key::Setup, plan.has_lines || plan.is_sequenced()),
    ];
    all.into_iter().filter_map(|(name, key, is_there)| is_there.then_some((name, key))).collect()
}

impl Key {
    #[inline(always)]
    pub fn of<'a>(self, entry: &Entry<'a>) -> Field<'a> {
        let field = match self {
            Self::Id => Some(Field::Text(entry.id())),
            Self::Row => Some(Field::Number(entry.row().into())),
            Self::Status if entry.is_accepted() => Some(Field::Word("accepted")),
            Self::Status => Some(Field::Word(if entry.is_late() { "late" } else { "rejected" })),
            Self::Quantity => Some(Field::Number(entry.quantity())),
            Self::Due => Some(Field::Time(entry.due())),
            Self::Start => entry.start().map(Field::Time),
            Self::End => entry.end().map(Field::Time),
            Self::Reason => entry.reason().map(|reason| Field::Word(reason.name())),
            Self::Fits => entry.fits().map(Field::Number),
            Self::Offer => entry.offer().map(Field::Time),
            Self::Customer => entry.customer().map(Field::Text),
            // An open order is not firm, which spares most a look into the book.
            Self::Firm => Some(Field::Truth(entry.standing() != Standing::Open && entry.is_firm())),
            Self::Value => entry.value().map(Field::Number),
            Self::Product => entry.product().map(Field::Text),
            Self::Earliest => entry.earliest().map(Field::Time),
            Self::DueDate => entry.due_date().map(Field::Date),
            Self::PreviousEnd => entry.previous_end().map(Field::Time),
            Self::Line => entry.line().map(Field::Text),
            Self::Release => entry.release().map(Field::Time),
            Self::Setup => entry.setup().map(Field::Number),
        };
        field.unwrap_or(Field::Absent)
    }
}

/// Writes every order in `format`, on two threads.
pub(super) fn write_orders(
    plan: &Plan<'_>,
    format: &impl Format,
    mut out: impl Write,
) -> io::Result<()> {
    let (length, keys) = (plan.orders().len(), keys(plan));
    let chunk = |start: usize| {
        let mut text = Vec::with_capacity(CHUNK * ROOM);
        let entries = plan.entries(start..length.min(start + CHUNK));
        for (place, entry) in (start..).zip(plan.prefetching(entries)) {
            format.open(place, &mut text);
            for &(name, key) in &keys {
                format.field(name, key.of(&entry), &mut text);
            }
            format.close(entry, &mut text);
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
