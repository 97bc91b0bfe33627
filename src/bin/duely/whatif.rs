//! `duely whatif`.

use std::io;
use std::process::ExitCode;

use duely::report;

use crate::args::{self, Format};
use crate::failure::Failure;
use crate::progress::Progress;
use crate::run::Run;
use crate::streams;

pub fn run(args: args::WhatIf) -> Result<ExitCode, Failure> {
    let mut run = Run::new(&args.book, args.flags)?;
    let progress = Progress::new();
    let book = run.read(&progress)?;
    let whatif = run.whatif(&book, &progress)?;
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
    Ok(ExitCode::SUCCESS)
}
