//! A workspace on the disk: its lock, its history and its files.

use std::fs::{self, File, TryLockError};
use std::io;
use std::path::{Path, PathBuf};

use serde::Deserialize;

use super::files::{Files, write_whole};
use super::history::{FORMAT, History};
use crate::notation::text::printable;
use crate::notation::{Problem, ProblemKind};

const HISTORY: &str = "duely-workspace.json";
const FILES: &str = "duely-files";
const LOCK: &str = "duely.lock";

pub(super) struct Folder {
    pub path: PathBuf,
    /// The system lets go of it however the process ends.
    _lock: File,
}

#[derive(Deserialize)]
struct Version {
    format: u64,
}

impl Folder {
    /// Makes it if need be, and locks it.
    pub fn open(path: &Path) -> Result<Self, Problem> {
        let lock = make_private(path).and_then(|()| open_lock(&path.join(LOCK)));
        let lock = lock.map_err(|error| cannot_use(path, &error))?;
        match lock.try_lock() {
            Ok(()) => Ok(Self { path: path.into(), _lock: lock }),
            Err(TryLockError::Error(error)) => Err(cannot_use(path, &error)),
            Err(TryLockError::WouldBlock) => Err(refusal(
                path,
                "is in use by another `duely open`",
                "work in that one, or end it first",
            )),
        }
    }

    pub fn files(&self) -> Files {
        Files::in_folder(self.path.join(FILES))
    }

    /// Its history, or `None` if that is damaged.
    pub fn load(&self) -> Result<Option<History>, Problem> {
        let text = match fs::read(self.path.join(HISTORY)) {
            Ok(text) => text,
            Err(error) if error.kind() == io::ErrorKind::NotFound => {
                return Ok(is_empty(&self.path.join(FILES)).then(History::default));
            }
            Err(error) => return Err(cannot_use(&self.path, &error)),
        };
        if let Ok(Version { format }) = serde_json::from_slice(&text)
            && format > FORMAT
        {
            let finding = format!("is in format {format}, and this version reads format {FORMAT}");
            return Err(refusal(&self.path, &finding, "use a newer duely"));
        }
        Ok(serde_json::from_slice(&text).ok().filter(|history| self.has_all_of(history)))
    }

    /// Only the files of the current step are read through. Any other is checked when it is used.
    fn has_all_of(&self, history: &History) -> bool {
        let files = self.files();
        history.current < history.steps.len()
            && history.blobs().into_iter().all(|blob| files.seems_saved(blob))
            && history.step().blobs().all(|blob| files.get(blob).is_ok())
    }

    /// Moves the history and the files into a new folder within, and gives its path.
    pub fn set_aside(&self) -> Result<PathBuf, Problem> {
        let mut paths = (1..).map(|number| self.path.join(format!("damaged-{number}")));
        let aside = paths.find(|path| !path.exists()).expect("some number is free");
        let move_all = || -> io::Result<()> {
            make_private(&aside)?;
            // Files with no history count as damaged, so a run that ends in between loses none.
            for name in [HISTORY, FILES] {
                let path = self.path.join(name);
                if path.exists() {
                    fs::rename(path, aside.join(name))?;
                }
            }
            Ok(())
        };
        move_all().map_err(|error| cannot_use(&self.path, &error))?;
        Ok(aside)
    }

    /// The files are written first and removed last, so the history on the disk always has all of its own.
    pub fn save(&self, history: &History, files: &Files) -> io::Result<()> {
        let path = self.path.join(HISTORY);
        make_private(&self.path.join(FILES))?;
        if !path.exists() {
            write_whole(&path, &serde_json::to_vec(&History::default())?)?;
        }
        files.save()?;
        write_whole(&path, &serde_json::to_vec(history)?)?;
        files.remove_all_but(&history.blobs());
        Ok(())
    }
}

fn is_empty(folder: &Path) -> bool {
    !fs::read_dir(folder).is_ok_and(|mut entries| entries.next().is_some())
}

/// Makes a folder that only its owner can enter. One that holds anything already is left as it is.
fn make_private(folder: &Path) -> io::Result<()> {
    fs::create_dir_all(folder)?;
    #[cfg(unix)]
    if is_empty(folder) {
        fs::set_permissions(folder, std::os::unix::fs::PermissionsExt::from_mode(0o700))?;
    }
    Ok(())
}

fn open_lock(path: &Path) -> io::Result<File> {
    let mut options = File::options();
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    options.create(true).append(true).read(true).open(path)
}

fn refusal(path: &Path, finding: &str, help: &str) -> Problem {
    let path = path.to_string_lossy();
    ProblemKind::Unreadable.problem(format!("the workspace {} {finding}", printable(&path)), help)
}

fn cannot_use(path: &Path, error: &io::Error) -> Problem {
    refusal(path, &format!("cannot be used: {error}"), "choose a folder that you can write to")
}
