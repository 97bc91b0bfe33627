//! Files and the standard streams.

use std::fs::File;
use std::io::{self, IsTerminal, Seek, Write};
use std::path::Path;

use anstream::{AutoStream, ColorChoice};
use terminal_size::terminal_size_of;

use super::failure::Failure;
use crate::planning::Plan;
use crate::report::{self, Destination, TableStyle};

/// A screenful, where there is no screen to measure.
const USUAL_LINES: usize = 60;

/// Opens `path`, or standard input for `-`. Also gives the name that messages call it by.
pub fn open(path: &Path) -> Result<(File, String), Failure> {
    let (file, name) = if path == Path::new("-") {
        (unbuffered(io::stdin()), "standard input".to_owned())
    } else {
        (File::open(path), path.display().to_string())
    };
    match file {
        Ok(file) => Ok((file, name)),
        Err(error) => Err(Failure::new(
            format!("cannot open {name}: {error}"),
            "check the file's name; `duely --help` lists the commands",
        )),
    }
}

/// Standard output without its line buffer, which would split each large write in two.
pub fn output() -> io::Result<Box<dyn Write>> {
    // A Windows console needs the conversion that only the standard library's own stream does.
    if io::stdout().is_terminal() {
        return Ok(Box::new(io::stdout()));
    }
    // A larger pipe lets the writing run ahead. On anything else this fails, and does no harm.
    #[cfg(target_os = "linux")]
    let _ = rustix::pipe::fcntl_setpipe_size(io::stdout(), 1 << 20);
    Ok(Box::new(unbuffered(io::stdout())?))
}

/// Whether all of `file` can be read, and read again.
pub fn is_seekable(mut file: &File) -> bool {
    // On Windows a pipe says that it is a file, and that it can seek.
    #[cfg(windows)]
    if !winapi_util::file::typ(file).is_ok_and(|kind| kind.is_disk()) {
        return false;
    }
    file.metadata().is_ok_and(|metadata| metadata.is_file())
        && file.stream_position().is_ok_and(|at| at == 0)
}

pub fn destination() -> Destination {
    if io::stdout().is_terminal() { Destination::Terminal } else { Destination::Pipe }
}

/// On a terminal it fits the width, and is bold unless `NO_COLOR` is set. Elsewhere `COLUMNS` may give a width.
pub fn table_style() -> TableStyle {
    // This turns escape codes on in a Windows console. One that is too old for them gets none.
    let bold = AutoStream::auto(io::stdout()).current_choice() == ColorChoice::AlwaysAnsi;
    let measured = terminal_size_of(io::stdout()).map(|(width, _)| width.0.into());
    let width = measured.or_else(|| std::env::var("COLUMNS").ok()?.parse().ok());
    TableStyle { bold, width, ..TableStyle::default() }
}

/// The same, cut to the terminal's height.
pub fn screenful() -> TableStyle {
    let lines = terminal_size_of(io::stdout()).map_or(USUAL_LINES, |(_, height)| height.0.into());
    TableStyle { lines: Some(lines), ..table_style() }
}

/// JSON holds the warnings too, but whoever pipes it on would not see them.
pub fn tell_warnings(plan: &Plan<'_>) -> io::Result<()> {
    plan.warnings().iter().try_for_each(|warning| writeln!(io::stderr(), "warning: {warning}"))
}

/// CSV has no place for what a plan rests on, so the summary goes to standard error if it has news.
pub fn tell_what_csv_cannot(plan: &Plan<'_>) -> io::Result<()> {
    let width = terminal_size_of(io::stderr()).map(|(width, _)| width.0.into());
    let style = TableStyle { summary_only: true, width, ..TableStyle::default() };
    let has_news = !plan.assumptions().is_empty()
        || !plan.warnings().is_empty()
        || !plan.book().skipped().is_empty()
        || plan.late().len() > 0
        || plan.changes().is_some()
        || plan.merit().fewest_rejections.is_some();
    if has_news { report::table(plan, style, io::stderr()) } else { Ok(()) }
}

#[cfg(unix)]
fn unbuffered(stream: impl std::os::fd::AsFd) -> io::Result<File> {
    stream.as_fd().try_clone_to_owned().map(File::from)
}

#[cfg(windows)]
fn unbuffered(stream: impl std::os::windows::io::AsHandle) -> io::Result<File> {
    stream.as_handle().try_clone_to_owned().map(File::from)
}
