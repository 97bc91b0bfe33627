//! The files of `-o`, which are written whole or not at all, and never over the book.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use duely::planning::Plan;
use duely::report::{self, Destination};
use same_file::Handle;
use tempfile::NamedTempFile;

use crate::failure::Failure;
use crate::interrupt;

type Writer = fn(&Plan<'_>, &mut BufWriter<&File>) -> io::Result<()>;

const WRITERS: [(&str, Writer); 4] = [
    ("csv", |plan, out| report::csv(plan, Destination::File, out)),
    ("xlsx", |plan, out| report::workbook(plan, out)),
    ("html", |plan, out| report::page(plan, out)),
    ("json", |plan, out| report::json(plan, out)),
];

pub struct Output {
    path: PathBuf,
    writer: Writer,
}

impl Output {
    /// Checks all that can be checked before the work is done.
    pub fn new(path: &Path, book: &File) -> Result<Self, Failure> {
        let name = path.display();
        let known = WRITERS.iter().find(|(known, _)| {
            path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(known))
        });
        let Some(&(_, writer)) = known else {
            return Err(Failure::new(
                format!("cannot tell what to write to {name}"),
                "end its name with .csv, .json, .xlsx or .html",
            ));
        };
        // A link is followed, so that its target is replaced and it stays a link.
        let output = Self { path: fs::canonicalize(path).unwrap_or_else(|_| path.into()), writer };
        match fs::metadata(path) {
            Ok(existing) if !existing.is_file() => {
                return Err(Failure::new(format!("{name} is not a file"), "give -o another name"));
            }
            Ok(existing) if existing.permissions().readonly() => {
                return Err(Failure::new(format!("{name} is read-only"), "give -o another name"));
            }
            Ok(_)
                if Handle::from_path(path).ok()
                    == book.try_clone().and_then(Handle::from_file).ok() =>
            {
                return Err(Failure::new(
                    format!("{name} is the book itself, which is never written over"),
                    "give -o another name",
                ));
            }
            _ => {}
        }
        output.draft().map_err(|error| output.failure(&error))?;
        Ok(output)
    }

    fn folder(&self) -> &Path {
        self.path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
    }

    /// An empty file beside this one, with the permissions that it has or would get.
    fn draft(&self) -> io::Result<NamedTempFile> {
        let draft = interrupt::with_drafts(|drafts| {
            let draft = tempfile::Builder::new()
                .prefix(".duely-")
                .make_in(self.folder(), |path| File::create_new(path));
            draft.inspect(|draft| drafts.push(draft.path().into()))
        })?;
        if let Ok(existing) = fs::metadata(&self.path) {
            draft.as_file().set_permissions(existing.permissions())?;
        }
        Ok(draft)
    }

    fn write_draft(&self, plan: &Plan<'_>) -> io::Result<NamedTempFile> {
        let draft = self.draft()?;
        syncing(draft.as_file(), |file| {
            let mut out = BufWriter::new(file);
            (self.writer)(plan, &mut out)?;
            out.flush()
        })?;
        Ok(draft)
    }

    fn failure(&self, error: &io::Error) -> Failure {
        let help = match error.kind() {
            io::ErrorKind::InvalidData => "shorten it in the book, or write a .csv or .json plan",
            _ => "check that its folder exists and has room, and that no other program has it open",
        };
        Failure::new(format!("cannot write {}: {error}", self.path.display()), help)
    }
}

/// Runs `write`, and has all of it on the disk by the end. Otherwise a crash soon after the renaming
/// could leave neither the old file nor the new. Syncing as it goes leaves little to wait for.
fn syncing(file: &File, write: impl FnOnce(&File) -> io::Result<()>) -> io::Result<()> {
    const PAUSE: Duration = Duration::from_millis(20);
    let (writing, written) = mpsc::channel::<()>();
    let sync = move || {
        while written.recv_timeout(PAUSE) == Err(RecvTimeoutError::Timeout) {
            file.sync_data()?;
        }
        Ok(())
    };
    thread::scope(|scope| {
        let helper = thread::Builder::new().spawn_scoped(scope, sync);
        let result = write(file);
        drop(writing);
        // A failure to sync is reported once, so the helper's must not be lost.
        let synced = helper.ok().and_then(|helper| helper.join().ok()).unwrap_or(Ok(()));
        result.and(synced).and_then(|()| file.sync_all())
    })
}

/// No file is replaced until all have been written.
pub fn write_all(outputs: &[Output], plan: &Plan<'_>) -> Result<(), Failure> {
    let draft = |output: &Output| output.write_draft(plan).map_err(|error| output.failure(&error));
    let drafts: Vec<NamedTempFile> = outputs.iter().map(draft).collect::<Result<_, _>>()?;
    if drafts.is_empty() {
        return Ok(());
    }
    interrupt::with_drafts(|_| {
        let mut renamings = outputs.iter().zip(drafts);
        renamings.try_for_each(|(output, draft)| {
            draft.persist(&output.path).map(drop).map_err(|error| output.failure(&error.error))
        })
    })?;
    for output in outputs {
        // Not every system can sync a folder, and the files are whole either way.
        let _ = File::open(output.folder()).and_then(|folder| folder.sync_all());
    }
    Ok(())
}
