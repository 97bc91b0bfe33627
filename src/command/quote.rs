//! `duely quote`.

use std::io;

use crate::report;

use super::args::{self, Format};
use super::failure::{Failure, Status};
use super::progress::Progress;
use super::run::Run;
use super::streams;

pub fn run(args: args::Quote) -> Result<Status, Failure> {
    let mut run = Run::new(&args.book, args.flags)?;
    let progress = Progress::new();
    let book = run.read(&progress)?;
    let plan = run.plan(&book, &progress)?;
    let quote = plan.quote_as_typed(&args.wanted, args.by.as_deref(), args.of.as_deref())?;
    drop(progress);

    let mut style = streams::table_style();
    style.summary_only = true;
    let printed = match args.format {
        Format::Table => report::quote_text(&quote, &plan, style, io::stdout()),
        Format::Json => report::quote_json(&quote, &plan, io::stdout())
            .and_then(|()| streams::tell_warnings(&plan)),
        Format::Csv => report::quote_csv(&quote, io::stdout())
            .and_then(|()| streams::tell_what_csv_cannot(&plan, &book)),
    };
    printed.map_err(Failure::output)?;
    Ok(if quote.possible { Status::Done } else { Status::CannotBeMet })
}
