//! `duely quote`.

use std::io;

use crate::planning::Quoted;
use crate::report;

use super::args::{self, Format};
use super::failure::{Failure, Status};
use super::progress::Progress;
use super::run::{Run, searching};
use super::streams;

pub fn run(args: args::QuoteArgs) -> Result<Status, Failure> {
    let mut run = Run::new(&args.book, args.flags)?;
    let progress = Progress::new();
    let book = run.read(&progress)?;
    let (by, product) = (args.by.as_deref(), args.of.as_deref());
    let Quoted { quote, plan } = searching(&progress, |observer| {
        run.settings.quote(&book, &args.wanted, by, product, observer)
    })?;
    drop(progress);

    let mut style = streams::table_style();
    style.summary_only = true;
    let printed = match args.format {
        Format::Table => report::quote_text(&quote, &plan, style, io::stdout()),
        Format::Json => report::quote_json(&quote, &plan, io::stdout())
            .and_then(|()| streams::tell_warnings(&plan)),
        Format::Csv => report::quote_csv(&quote, io::stdout())
            .and_then(|()| streams::tell_what_csv_cannot(&plan)),
    };
    printed.map_err(Failure::output)?;
    Ok(if quote.possible { Status::Done } else { Status::CannotBeMet })
}
