//! `duely whatif`.

use std::io;

use crate::planning::PlantFile;
use crate::report;

use super::args::{self, Format};
use super::failure::{Failure, Status};
use super::progress::Progress;
use super::run::{Run, searching};
use super::streams;

pub fn run(args: args::WhatIfArgs) -> Result<Status, Failure> {
    let mut run = Run::new(&args.book, args.flags)?;
    if let Some(path) = args.with_plant {
        run.settings = run.settings.with_plant(PlantFile::open(path)?)?;
    }
    let progress = Progress::new();
    let book = run.read(&progress)?;
    let whatif = searching(&progress, |observer| run.settings.whatif(&book, observer))?;
    drop(progress);

    let warned = |()| streams::tell_warnings(&whatif.after);
    let printed = match args.format {
        Some(Format::Json) => report::whatif_json(&whatif, io::stdout()).and_then(warned),
        Some(Format::Csv) => {
            report::whatif_csv(&whatif, streams::destination(), io::stdout()).and_then(warned)
        }
        Some(Format::Table) => report::whatif_text(&whatif, streams::table_style(), io::stdout()),
        None => report::whatif_text(&whatif, streams::screenful(), io::stdout()),
    };
    printed.map_err(Failure::output)?;
    Ok(Status::Done)
}
