//! The steps that every planning command takes: open the files, read the book, and plan it.

use std::fs::File;
use std::io::{self, Read};
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use crate::book::Book;
use crate::planning::{EarlierPlan, PlantFile, Settings};
use crate::{Decimal, Problem, threads};

use super::failure::Failure;
use super::flags::Flags;
use super::progress::Progress;
use super::{interrupt, streams};

/// The most bytes of a book that are copied from a pipe to a temporary file.
const MAX_PIPED: u64 = 4 << 30;

pub struct Run {
    pub input: File,
    name: String,
    pub settings: Settings,
    keep: Option<PathBuf>,
}

impl Run {
    pub fn new(book: &Path, flags: Flags) -> Result<Self, Failure> {
        let file = flags.plant.map(PlantFile::open).transpose()?.unwrap_or_default();
        let settings = Settings::new(file, flags.texts)?;
        let (input, name) = streams::open(book)?;
        Ok(Self { input, name, settings, keep: flags.keep })
    }

    /// Reads the book, and any plan to keep beside it.
    pub fn read(&mut self, progress: &Progress) -> Result<Book, Failure> {
        let Some(path) = self.keep.take() else { return self.read_book(progress) };
        let (book, earlier) =
            threads::both(true, || self.read_book(progress), || EarlierPlan::open(&path));
        self.settings = std::mem::take(&mut self.settings).keep(earlier?);
        book
    }

    fn read_book(&self, progress: &Progress) -> Result<Book, Failure> {
        let input = &self.input;
        if streams::is_seekable(input) {
            progress.say("reading the book");
            return Ok(self.settings.read(input, &self.name)?);
        }
        // A book is read twice, which a pipe does not allow.
        let copy = copy_of(input).map_err(|error| {
            Failure::new(
                format!("cannot read {}: {error}", self.name),
                "name a CSV file or a workbook",
            )
        })?;
        progress.say("reading the book");
        Ok(self.settings.read(copy, &self.name)?)
    }
}

/// A temporary file with all that a `pipe` holds.
fn copy_of(pipe: &File) -> io::Result<File> {
    let mut copy = tempfile::tempfile()?;
    if io::copy(&mut pipe.take(MAX_PIPED), &mut copy)? == MAX_PIPED {
        return Err(io::Error::other("it is past the limit of 4 GiB for a pipe"));
    }
    Ok(copy)
}

type Observer<'a> = &'a mut dyn FnMut(Decimal, Decimal) -> ControlFlow<()>;

/// Runs `plan` with an observer that shows a search's progress, and ends it on Ctrl-C.
pub fn searching<T>(
    progress: &Progress,
    plan: impl FnOnce(Observer<'_>) -> Result<T, Problem>,
) -> Result<T, Failure> {
    progress.say("planning");
    let planned = plan(&mut |achieved, bound| {
        progress.say(format!(
            "best {achieved}, bound {bound}; Ctrl-C ends the search and keeps the best plan"
        ));
        interrupt::set_searching(true);
        if interrupt::has_ended_search() {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    });
    interrupt::set_searching(false);
    Ok(planned?)
}
