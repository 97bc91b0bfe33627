//! A plan as files, which are written whole or not at all, and never over what it was made from.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::Duration;

use same_file::Handle;
use tempfile::NamedTempFile;

use super::Destination;
use crate::notation::text::printable;
use crate::notation::{Part, Problem, ProblemKind, phrase};
use crate::planning::Plan;
use crate::plant::Plant;

type Writer = fn(&Plan<'_>, &mut BufWriter<&File>) -> io::Result<()>;

const WRITERS: [(&str, Writer); 4] = [
    ("csv", |plan, out| super::csv(plan, Destination::File, out)),
    ("xlsx", |plan, out| super::workbook(plan, out)),
    ("html", |plan, out| super::page(plan, out)),
    ("json", |plan, out| super::json(plan, out)),
];

/// The files that are being written, and have yet to get their real names.
static DRAFTS: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

/// Writes `plan` to `.csv`, `.json`, `.xlsx` or `.html` files. None is replaced until all are whole.
///
/// # Errors
///
/// If one cannot be written, or is the plan's book, its plant file or one of that file's tables.
pub fn save(plan: &Plan<'_>, paths: impl IntoIterator<Item: AsRef<Path>>) -> Result<(), Problem> {
    let book = plan.book().path.as_ref().and_then(|path| File::open(path).ok());
    let output = |path: &Path| Output::new(path, book.as_ref(), &plan.model.plant);
    let outputs: Result<Vec<_>, _> = paths.into_iter().map(|path| output(path.as_ref())).collect();
    Output::write_all(&outputs?, plan)
}

/// A file that a plan is to be written to.
#[derive(Debug)]
pub(crate) struct Output {
    path: PathBuf,
    /// As the user wrote it.
    name: String,
    writer: Writer,
}

impl Output {
    /// Checks all that can be checked before the work is done.
    pub fn new(path: &Path, book: Option<&File>, plant: &Plant) -> Result<Self, Problem> {
        let name = printable(&path.display().to_string()).into_owned();
        let known = WRITERS.iter().find(|(known, _)| {
            path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(known))
        });
        let Some(&(_, writer)) = known else {
            return Err(ProblemKind::Setting.problem(
                format!("cannot tell what to write to {name}"),
                "end its name with .csv, .json, .xlsx or .html",
            ));
        };

        let refuse = |what: &str| {
            let output = Part::by_face("-o", "the plan", "the plan");
            Err(ProblemKind::Setting
                .problem(format!("{name} is {what}"), phrase!("give " {output} " another name")))
        };
        let book = book.and_then(|book| book.try_clone().and_then(Handle::from_file).ok());
        let is_the_output = |file: &PathBuf| same_file::is_same_file(file, path).unwrap_or(false);
        match fs::metadata(path) {
            Ok(existing) if !existing.is_file() => return refuse("not a file"),
            Ok(existing) if existing.permissions().readonly() => return refuse("read-only"),
            Ok(_) if book.is_some() && Handle::from_path(path).ok() == book => {
                return refuse("the book itself, which is never written over");
            }
            Ok(_) if plant.files.iter().any(is_the_output) => {
                return refuse("a file that the plant is read from, which is never written over");
            }
            _ => {}
        }

        // A link is followed, so that its target is replaced and it stays a link.
        let output =
            Self { path: fs::canonicalize(path).unwrap_or_else(|_| path.into()), name, writer };
        output.refuse_if_open()?;
        output.draft().map_err(|error| output.failure(&error))?;
        Ok(output)
    }

    /// Writes `plan` to each. No file is replaced until all have been written.
    pub fn write_all(outputs: &[Self], plan: &Plan<'_>) -> Result<(), Problem> {
        let draft =
            |output: &Self| output.write_draft(plan).map_err(|error| output.failure(&error));
        let written: Vec<NamedTempFile> = outputs.iter().map(draft).collect::<Result<_, _>>()?;

        // Someone may have opened one during the search.
        outputs.iter().try_for_each(Self::refuse_if_open)?;
        // While this lock is held, a signal cannot end the run with only some files replaced.
        let lock = drafts();
        for (output, draft) in outputs.iter().zip(written) {
            draft.persist(&output.path).map_err(|error| output.failure(&error.error))?;
        }
        drop(lock);

        for output in outputs {
            // Not every system can sync a folder, and the files are whole either way.
            let _ = File::open(output.folder()).and_then(|folder| folder.sync_all());
        }
        Ok(())
    }

    fn refuse_if_open(&self) -> Result<(), Problem> {
        if !is_held_open(&self.path) {
            return Ok(());
        }
        let finding = format!("{} is open in another program, such as Excel", self.name);
        Err(ProblemKind::Setting.problem(finding, "close it there, and run this again"))
    }

    fn folder(&self) -> &Path {
        self.path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
    }

    /// An empty file beside this one, with the permissions that it has or would get.
    fn draft(&self) -> io::Result<NamedTempFile> {
        let mut drafts = drafts();
        let draft = tempfile::Builder::new()
            .prefix(".duely-")
            .make_in(self.folder(), |path| File::create_new(path))?;
        drafts.retain(|earlier| earlier.exists());
        drafts.push(draft.path().into());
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

    fn failure(&self, error: &io::Error) -> Problem {
        let help = match error.kind() {
            io::ErrorKind::InvalidData => "shorten it in the book, or write a .csv or .json plan",
            _ => "check that its folder exists and has room, and that no other program has it open",
        };
        let message = format!("cannot write {}: {error}", self.name);
        ProblemKind::Setting.problem(&*printable(&message), help)
    }
}

/// Whether another program keeps a file from being replaced.
#[cfg(windows)]
fn is_held_open(path: &Path) -> bool {
    use std::os::windows::fs::OpenOptionsExt;

    const DELETE: u32 = 0x1_0000;
    const SHARING_VIOLATION: i32 = 32;
    let opened = File::options().access_mode(DELETE).open(path);
    opened.is_err_and(|error| error.raw_os_error() == Some(SHARING_VIOLATION))
}

#[cfg(not(windows))]
fn is_held_open(_: &Path) -> bool {
    false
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

fn drafts() -> MutexGuard<'static, Vec<PathBuf>> {
    DRAFTS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Removes every draft, and lets no other begin while `end` ends the process.
#[cfg(feature = "cli")]
pub(crate) fn abandon_drafts(end: impl FnOnce()) {
    let drafts = drafts();
    for draft in drafts.iter() {
        // One that is gone has been given its real name.
        let _ = fs::remove_file(draft);
    }
    end();
}
