//! The orders that the file has and the book has not, for when a setting names one.

use crate::notation::{Phrase, phrase};
use crate::sheets::Texts;

/// An id that is longer is not remembered.
const LONGEST_ID: usize = 100;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Cause {
    Filtered,
    Finished,
    NothingLeft,
    Unreadable,
}

#[derive(Debug, Default)]
pub(crate) struct LeftOut {
    ids: Texts,
    rows: Vec<(u32, Cause)>,
}

impl LeftOut {
    /// An order with no `id` is known by its `row`, as in the book.
    pub fn add(&mut self, id: &str, row: u32, cause: Cause) {
        let mut number = itoa::Buffer::new();
        let id = if id.is_empty() { number.format(row) } else { id };
        if id.len() <= LONGEST_ID && self.ids.has_room_for(id) {
            self.ids.push(id);
            self.rows.push((row, cause));
        }
    }

    /// Where the first order with a wanted id is, and why it is left out.
    pub fn explain(&self, is_wanted: impl Fn(&str) -> bool) -> Option<Phrase> {
        let (row, cause) = self.rows[self.ids.iter().position(is_wanted)?];
        Some(match cause {
            Cause::Filtered => phrase!("row {row} is left out by " Where),
            Cause::Finished => phrase!("row {row} is finished or cancelled"[Status]),
            Cause::NothingLeft => phrase!("row {row} has nothing left to make"[Made]),
            Cause::Unreadable => phrase!("row {row} cannot be read"[SkipInvalid]),
        })
    }
}
