//! `duely plan`.

use std::io::{self, IsTerminal};
use std::path::PathBuf;

use crate::planning::Plan;
use crate::report::{self, files::Output};

use super::args::{self, Format};
use super::failure::{Failure, Status};
use super::progress::Progress;
use super::run::{Run, searching};
use super::{interrupt, streams};

pub fn run(args: args::PlanArgs) -> Result<Status, Failure> {
    let mut run = Run::new(&args.book, args.flags)?;
    if !args.output.is_empty() {
        interrupt::guard_drafts();
    }
    let output = |path: &PathBuf| Output::new(path, Some(&run.input), &run.settings.file.plant);
    let outputs: Vec<Output> = args.output.iter().map(output).collect::<Result<_, _>>()?;
    let progress = Progress::new();
    let book = run.read(&progress)?;
    let plan = searching(&progress, |observer| run.settings.plan(&book, observer))?;
    progress.say("writing the plan");
    Output::write_all(&outputs, &plan)?;
    // Progress goes on while the plan goes to a file or a pipe.
    let _progress = (!io::stdout().is_terminal()).then_some(progress);
    print(&plan, args.format, !outputs.is_empty()).map_err(Failure::output)?;
    Ok(Status::Done)
}

fn print(plan: &Plan<'_>, format: Option<Format>, has_files: bool) -> io::Result<()> {
    match format {
        Some(Format::Json) => {
            report::json(plan, streams::output()?)?;
            streams::tell_warnings(plan)
        }
        Some(Format::Csv) => {
            report::csv(plan, streams::destination(), streams::output()?)?;
            streams::tell_what_csv_cannot(plan)
        }
        Some(Format::Table) => report::table(plan, streams::table_style(), io::stdout()),
        None => {
            let mut style = streams::screenful();
            style.summary_only = has_files;
            report::table(plan, style, io::stdout())
        }
    }
}
