//! `duely quote`.

use std::io;

use crate::book::Enquiry;
use crate::report;

use super::args::{self, Format};
use super::failure::{Failure, Status};
use super::progress::Progress;
use super::run::{Run, searching};
use super::streams;

pub fn run(args: args::QuoteArgs) -> Result<Status, Failure> {
    let mut run = Run::new(&args.book, args.flags)?;
    let enquiry = args.items.map(Enquiry::open).transpose()?;
    let progress = Progress::new();
    let book = run.read(&progress)?;
    let (by, product) = (args.by.as_deref(), args.of.as_deref());
    let quoted = searching(&progress, |observer| match &enquiry {
        Some(enquiry) => run.settings.quote_items(&book, enquiry, by, observer),
        None => run.settings.quote(&book, &args.wanted.unwrap_or_default(), by, product, observer),
    })?;
    drop(progress);

    let mut style = streams::table_style();
    style.summary_only = true;
    let printed = match args.format {
        Format::Table => report::quoted_text(&quoted, style, io::stdout()),
        Format::Json => report::quoted_json(&quoted, io::stdout())
            .and_then(|()| streams::tell_warnings(&quoted.plan)),
        Format::Csv => report::quoted_csv(&quoted, streams::destination(), io::stdout())
            .and_then(|()| streams::tell_what_csv_cannot(&quoted.plan)),
    };
    printed.map_err(Failure::output)?;
    Ok(if quoted.quote.possible { Status::Done } else { Status::CannotBeMet })
}
