//! Hands a sheet's rows to a second thread, so that splitting a file and using it overlap.

use std::ops::Range;
use std::sync::mpsc::{Receiver, SyncSender, sync_channel};
use std::thread;

use super::row::RowList;
use super::{Axis, Extent, Looks, Reader, Row, Sheet, Visitor};
use crate::notation::{Problem, ProblemKind};
use crate::threads::{join, spawn_beside};

/// About how many bytes of rows are handed over at a time.
const BATCH: usize = 1 << 16;

/// Reads the sheet at `place` here, and shows its rows to `visit` in order.
pub(super) fn run(
    reader: &mut dyn Reader,
    place: usize,
    mut visit: impl FnMut(Row<'_>) -> Result<(), Problem> + Send,
) -> Result<Looks, Problem> {
    let (send, batches): (_, Receiver<RowList>) = sync_channel(8);
    let consume =
        move || batches.iter().try_for_each(|batch| batch.iter().try_for_each(&mut visit));
    thread::scope(|scope| {
        let consumer = spawn_beside(scope, consume).map_err(|error| {
            let message = format!("no thread can start: {error}");
            ProblemKind::Limit.problem(message, "close other programs")
        })?;
        let mut producer =
            Producer { place, batch: RowList::default(), send, looks: Looks::default() };
        let produced = reader.read(&mut producer);
        producer.hand_over();
        drop(producer.send);
        // A consumer that has stopped has its own reason, which comes first.
        join(consumer).and(produced).map(|()| producer.looks)
    })
}

struct Producer {
    place: usize,
    batch: RowList,
    send: SyncSender<RowList>,
    looks: Looks,
}

impl Producer {
    /// Says whether the consumer still listens.
    fn hand_over(&mut self) -> bool {
        let next = self.batch.with_room_for_as_many();
        self.send.send(std::mem::replace(&mut self.batch, next)).is_ok()
    }
}

impl Visitor for Producer {
    fn sheet(&mut self, sheet: Sheet) -> Extent {
        if sheet.place == self.place { Extent::Whole } else { Extent::Nothing }
    }

    fn merged(&mut self, column: usize, row: u32) {
        self.looks.merged.push((column, row));
    }

    fn hidden(&mut self, axis: Axis, places: Range<u32>) {
        let hidden = match axis {
            Axis::Rows => &mut self.looks.hidden_rows,
            Axis::Columns => &mut self.looks.hidden_columns,
        };
        match hidden.last_mut() {
            Some(last) if last.end == places.start => last.end = places.end,
            _ => hidden.push(places),
        }
    }

    fn row(&mut self, row: Row<'_>) -> Result<bool, Problem> {
        self.batch.push(row);
        Ok(self.batch.size() < BATCH || self.hand_over())
    }
}
