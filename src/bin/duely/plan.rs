//! `duely plan`.

use std::io::{self, IsTerminal};
use std::process::ExitCode;

use duely::book::Book;
use duely::planning::Plan;
use duely::report;

use crate::args::{self, Format};
use crate::failure::Failure;
use crate::outputs::{self, Output};
use crate::progress::Progress;
use crate::run::Run;
use crate::streams;

pub fn run(args: args::Plan) -> Result<ExitCode, Failure> {
    let mut run = Run::new(&args.book, args.flags)?;
    let outputs: Vec<Output> =
        args.output.iter().map(|path| Output::new(path, &run.input)).collect::<Result<_, _>>()?;
    let progress = Progress::new();
    let book = run.read(&progress)?;
    let plan = run.plan(&book, &progress)?;
    progress.say("writing the plan");
    outputs::write_all(&outputs, &plan)?;
    // Progress goes on while the plan goes to a file or a pipe.
    let _progress = (!io::stdout().is_terminal()).then_some(progress);
    print(&plan, &book, args.format, !outputs.is_empty()).map_err(Failure::output)?;
    Ok(ExitCode::SUCCESS)
}

fn print(plan: &Plan<'_>, book: &Book, format: Option<Format>, has_files: bool) -> io::Result<()> {
    match format {
        Some(Format::Json) => {
            report::json(plan, streams::output()?)?;
            streams::tell_warnings(plan)
        }
        Some(Format::Csv) => {
            report::csv(plan, streams::destination(), streams::output()?)?;
            streams::tell_what_csv_cannot(plan, book)
        }
        Some(Format::Table) => report::table(plan, streams::table_style(), io::stdout()),
        None => {
            let mut style = streams::screenful();
            style.summary_only = has_files;
            report::table(plan, style, io::stdout())
        }
    }
}
