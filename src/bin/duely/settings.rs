//! Resolves the flags and the plant file, once, into what the library takes.

use std::fs::File;
use std::io::{self, Read, Seek};
use std::ops::ControlFlow;
use std::path::Path;
use std::time::Duration;

use duely::book::{self, Book};
use duely::planning::{self, EarlierPlan, Objective, Plan, PlantFile};
use duely::plant::Plant;

use crate::args::{BookFlags, Maximize, Planning, PlantFlags};
use crate::failure::Failure;
use crate::progress::Progress;
use crate::{interrupt, streams};

/// The most bytes of a book that are copied from a pipe to a temporary file.
const MAX_PIPED: u64 = 4 << 30;

pub struct Settings {
    pub input: File,
    name: String,
    book: book::Options,
    plant: Plant,
    earlier: Option<EarlierPlan>,
    objective: Objective,
    time_limit: Duration,
}

impl Settings {
    pub fn new(book: &Path, args: Planning) -> Result<Self, Failure> {
        let file = args.plant.plant.as_ref().map(PlantFile::open).transpose()?.unwrap_or_default();
        let plant = with_plant_flags(file.plant, &args.plant)?;
        let (input, name) = streams::open(book)?;
        let earlier = args.keep.map(EarlierPlan::open).transpose()?;
        let objective = match args.maximize {
            Maximize::Orders => Objective::Orders,
            Maximize::Value => Objective::Value,
            Maximize::Quantity => Objective::Quantity,
        };
        let mut book = with_book_flags(file.book, args.reading);
        book.needs_values = objective == Objective::Value;
        Ok(Self { input, name, book, plant, earlier, objective, time_limit: args.time_limit })
    }

    pub fn read_book(&self, progress: &Progress) -> Result<Book, Failure> {
        let mut input = &self.input;
        if input.metadata().is_ok_and(|metadata| metadata.is_file())
            && input.stream_position().is_ok_and(|at| at == 0)
        {
            progress.say("reading the book");
            return Ok(Book::read(input, &self.name, &self.book)?);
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
        Ok(Book::read(copy, &self.name, &self.book)?)
    }

    pub fn plan<'a>(&self, book: &'a Book, progress: &Progress) -> Result<Plan<'a>, Failure> {
        progress.say("planning");
        let observe = |achieved, bound| {
            progress.say(format!(
                "best {} {achieved}, bound {bound}; Ctrl-C ends the search and keeps the best plan",
                self.objective
            ));
            if interrupt::has_ended_search() {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            }
        };
        let mut options = planning::Options::default()
            .maximize(self.objective)
            .time_limit(self.time_limit)
            .observe(observe);
        if let Some(earlier) = &self.earlier {
            options = options.keep(earlier);
        }
        interrupt::set_searching(self.objective != Objective::Orders);
        let plan = planning::plan(book, &self.plant, options);
        interrupt::set_searching(false);
        Ok(plan?)
    }
}

fn with_plant_flags(mut plant: Plant, flags: &PlantFlags) -> Result<Plant, duely::Problem> {
    type Set = fn(Plant, &str) -> Result<Plant, duely::Problem>;
    let single: [(&Option<String>, Set); 5] = [
        (&flags.start, Plant::start),
        (&flags.rate, Plant::rate),
        (&flags.zone, Plant::zone),
        (&flags.until, Plant::until),
        (&flags.due_time, Plant::due_time),
    ];
    for (text, set) in single {
        if let Some(text) = text {
            plant = set(plant, text)?;
        }
    }
    if !flags.shift.is_empty() {
        plant = plant.shifts(&flags.shift)?;
    }
    if !flags.closed.is_empty() {
        plant = plant.closed(&flags.closed)?;
    }
    Ok(plant)
}

fn with_book_flags(mut options: book::Options, flags: BookFlags) -> book::Options {
    let single = [
        (&mut options.quantity, flags.quantity),
        (&mut options.due, flags.due),
        (&mut options.customer, flags.customer),
        (&mut options.firm, flags.firm),
        (&mut options.value, flags.value),
        (&mut options.sheet, flags.sheet),
        (&mut options.delimiter, flags.delimiter),
        (&mut options.decimal, flags.decimal),
        (&mut options.encoding, flags.encoding),
        (&mut options.date_format, flags.date_format),
    ];
    for (option, flag) in single {
        *option = flag.or(option.take());
    }
    for (option, flag) in [(&mut options.id, flags.id), (&mut options.filters, flags.filters)] {
        if !flag.is_empty() {
            *option = flag;
        }
    }
    options.skip_invalid |= flags.skip_invalid;
    options
}
