//! `duely open`.

use std::io::{self, Write};

use super::args;
use super::failure::{Failure, Status};
use crate::workbench::{Desk, Workbench};

pub fn run(args: &args::Open) -> Result<Status, Failure> {
    let desk = Desk::open(args.book.as_deref(), args.plant.as_deref())?;
    let cannot_serve = |error| {
        Failure::new(
            format!("cannot serve the workbench: {error}"),
            "give --port another number, or leave it out",
        )
    };
    let workbench = Workbench::new(desk, args.port.unwrap_or(0)).map_err(cannot_serve)?;

    writeln!(io::stdout(), "{}", workbench.url()).map_err(Failure::output)?;
    let is_opened = !args.no_browser && ::open::that_detached(workbench.url()).is_ok();
    let advice = if is_opened {
        "If no browser opens, paste that address into one."
    } else {
        "Open that address in a browser."
    };
    let _ = writeln!(
        io::stderr(),
        "{advice} Leave this running while you work, and end it with Ctrl-C."
    );
    workbench.serve().map_err(cannot_serve)?;
    Ok(Status::Done)
}
