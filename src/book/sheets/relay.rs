//! Hands rows to a visitor on a second thread, so that splitting a text and using it overlap.

use std::sync::mpsc::{Receiver, sync_channel};
use std::thread;

use super::{Row, Visitor};
use crate::helper::spawn_beside;
use crate::notation::{Problem, ProblemKind};

/// About how many bytes of rows are handed over at a time.
const BATCH: usize = 1 << 16;

/// Takes a row, and says whether more are wanted.
pub(super) type Visit<'a> = &'a mut dyn FnMut(Row<'_>) -> Result<bool, Problem>;

#[derive(Default)]
struct Batch {
    text: String,
    ends: Vec<usize>,
    /// Each row's number, its gap, and how many cells it has.
    rows: Vec<(u32, u8, usize)>,
}

/// Runs `produce` here, and shows its rows to `visitor` in order.
pub(super) fn run(
    visitor: &mut dyn Visitor,
    produce: impl FnOnce(Visit<'_>) -> Result<(), Problem>,
) -> Result<(), Problem> {
    thread::scope(|scope| {
        let (send, batches) = sync_channel(8);
        let consumer = spawn_beside(scope, move || consume(&batches, visitor));
        let consumer = consumer.map_err(|error| {
            ProblemKind::Limit
                .problem(format!("no thread can start: {error}"), "close other programs")
        })?;
        let mut batch = Batch::default();
        let produced = produce(&mut |row| {
            batch.text.push_str(row.text);
            batch.ends.extend_from_slice(row.ends);
            batch.rows.push((row.number, row.gap as u8, row.width()));
            if batch.text.len() + batch.ends.len() < BATCH {
                return Ok(true);
            }
            let next = Batch {
                text: String::with_capacity(BATCH),
                ends: Vec::with_capacity(batch.ends.len() * 9 / 8),
                rows: Vec::with_capacity(batch.rows.len() * 9 / 8),
            };
            Ok(send.send(std::mem::replace(&mut batch, next)).is_ok())
        });
        // A consumer that has stopped has its own reason, which comes first.
        let _ = send.send(batch);
        drop(send);
        let wants_more =
            consumer.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))?;
        if wants_more { produced } else { Ok(()) }
    })
}

/// Says whether the visitor still wanted more at the end.
fn consume(batches: &Receiver<Batch>, visitor: &mut dyn Visitor) -> Result<bool, Problem> {
    for batch in batches {
        let (mut text, mut ends) = (&batch.text[..], &batch.ends[..]);
        for &(number, gap, width) in &batch.rows {
            let row = Row { number, text, ends: &ends[..width], gap: gap.into(), kinds: &[] };
            if !visitor.row(row)? {
                return Ok(false);
            }
            (text, ends) = (&text[ends[width - 1]..], &ends[width..]);
        }
    }
    Ok(true)
}
