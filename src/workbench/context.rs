//! What an edit or a drop may look at, beside the desk that it changes.

use super::desk::Desk;
use super::reading::Readings;
use super::workspace::Files;
use crate::book::Book;
use crate::notation::Problem;

pub(super) struct Context<'a> {
    pub files: &'a Files,
    pub readings: &'a Readings,
    /// In seconds since 1970.
    pub now: i64,
}

impl Context<'_> {
    pub fn book(&self, desk: &Desk) -> Result<Book, Problem> {
        self.readings.of(desk, self.files)?.book.clone()
    }
}
