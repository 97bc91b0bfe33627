//! `duely open`.

use std::io::{self, Write};
use std::thread;
use std::time::Duration;

use super::failure::{Failure, Status};
use super::{args, interrupt};
use crate::notation::text::printable;
use crate::workbench::{Bench, Server, Workspace};

/// How long a browser has to read the page that leads it to the workbench.
const LAUNCH: Duration = Duration::from_secs(120);

pub fn run(args: &args::Open) -> Result<Status, Failure> {
    let cannot_serve = |error| {
        Failure::new(
            format!("cannot serve the workbench: {error}"),
            "give --port another number, or leave it out",
        )
    };
    // A limit on file sizes then fails a save, and does not end the run.
    interrupt::guard_drafts();
    let server = Server::new(args.port.unwrap_or(0)).map_err(cannot_serve)?;
    let workspace = Workspace::open(args.workspace.as_deref())?;
    // Only this run knows of the damage, so it says so before a named file can end it.
    if let Some(damage) = workspace.damage() {
        let _ = writeln!(io::stderr(), "{damage}");
    }
    let saved = workspace
        .path()
        .map(|path| format!("Your work is saved in {}.", printable(&path.to_string_lossy())));
    let remarks = [workspace.trouble(), saved];
    let bench = Bench::new(workspace, [args.book.as_deref(), args.plant.as_deref()])?;

    writeln!(io::stdout(), "{}", server.url()).map_err(Failure::output)?;
    let advice = if !args.no_browser && launch(&server.url()).is_ok() {
        "If no browser shows the workbench, paste that address into one."
    } else {
        "Open that address in a browser."
    };
    let advice = format!("{advice} Leave this running while you work, and end it with Ctrl-C.");
    for remark in [advice].into_iter().chain(remarks.into_iter().flatten()) {
        let _ = writeln!(io::stderr(), "{remark}");
    }
    server.serve(bench).map_err(cannot_serve)?;
    Ok(Status::Done)
}

/// What to open if the program was started by a double click, or by dropping a book on it.
#[cfg(windows)]
pub fn after_a_double_click(arguments: &[std::ffi::OsString]) -> Option<args::Open> {
    use std::io::IsTerminal;

    let book = match arguments {
        [] => None,
        [book] if super::solve::is_book(book.as_ref()) => Some(book.into()),
        _ => return None,
    };
    let is_clicked = io::stdin().is_terminal() && super::system::has_own_window();
    is_clicked.then(|| args::Open { book, ..args::Open::default() })
}

/// The window closes with the program, so a failure waits to be read.
#[cfg(windows)]
pub fn run_in_own_window(args: &args::Open) -> Result<Status, Failure> {
    let status = run(args).unwrap_or_else(Failure::report);
    let _ = writeln!(io::stderr(), "Press Enter to close this window.");
    let _ = io::stdin().read_line(&mut String::new());
    Ok(status)
}

/// Opens a browser on a private file that leads to the `url`. Other users could read the `url` on a command line.
fn launch(url: &str) -> io::Result<()> {
    let mut page = tempfile::Builder::new().prefix("duely-").suffix(".html").tempfile()?;
    let url = format!("{url}&amp;launched");
    write!(
        page,
        r#"<!doctype html><meta http-equiv="refresh" content="0;url={url}"><title>duely</title><a href="{url}">Open duely</a>"#
    )?;
    let page = page.into_temp_path();
    ::open::that_detached(&page)?;
    thread::spawn(move || {
        thread::sleep(LAUNCH);
        drop(page);
    });
    Ok(())
}
