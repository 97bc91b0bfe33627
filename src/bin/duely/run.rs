//! The steps that every planning command takes: open the files, read the book, and plan it.

use std::fs::File;
use std::io::{self, Read};
use std::ops::ControlFlow;
use std::path::Path;

use duely::book::Book;
use duely::planning::{EarlierPlan, Plan, PlantFile, Settings};

use crate::failure::Failure;
use crate::flags::Flags;
use crate::progress::Progress;
use crate::{interrupt, streams};

/// The most bytes of a book that are copied from a pipe to a temporary file.
const MAX_PIPED: u64 = 4 << 30;

pub struct Run {
    pub input: File,
    name: String,
    settings: Settings,
}

impl Run {
    pub fn new(book: &Path, flags: Flags) -> Result<Self, Failure> {
        let file = flags.plant.map(PlantFile::open).transpose()?.unwrap_or_default();
        let mut settings = Settings::new(file, flags.texts)?;
        let (input, name) = streams::open(book)?;
        if let Some(path) = flags.keep {
            settings = settings.keep(EarlierPlan::open(path)?);
        }
        Ok(Self { input, name, settings })
    }

    pub fn read_book(&self, progress: &Progress) -> Result<Book, Failure> {
        let input = &self.input;
        if streams::is_seekable(input) {
            progress.say("reading the book");
            return Ok(self.settings.read(input, &self.name)?);
        }
        // A book is read twice, which a pipe does not allow.
        let copy = tempfile::tempfile().and_then(|mut copy| {
            match io::copy(&mut input.take(MAX_PIPED), &mut copy)? {
                MAX_PIPED => Err(io::Error::other("it is past the limit of 4 GiB for a pipe")),
                _ => Ok(copy),
            }
        });
        let copy = copy.map_err(|error| {
            Failure::new(
                format!("cannot read {}: {error}", self.name),
                "name a CSV file or a workbook",
            )
        })?;
        progress.say("reading the book");
        Ok(self.settings.read(copy, &self.name)?)
    }

    pub fn plan<'a>(&self, book: &'a Book, progress: &Progress) -> Result<Plan<'a>, Failure> {
        progress.say("planning");
        let plan = self.settings.plan(book, |achieved, bound| {
            progress.say(format!(
                "best {achieved}, bound {bound}; Ctrl-C ends the search and keeps the best plan"
            ));
            interrupt::set_searching(true);
            match interrupt::has_ended_search() {
                true => ControlFlow::Break(()),
                false => ControlFlow::Continue(()),
            }
        });
        interrupt::set_searching(false);
        Ok(plan?)
    }
}
