//! All that a planner has given and done. It is saved after each change.

mod files;
mod folder;
mod history;

use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

pub(super) use files::{Blob, Files};
use folder::Folder;
pub(super) use history::{Account, History, MOST_CHANGES, Outcome, Published, Step};

use super::lock;
use super::refusal::Refusal;
use crate::notation::Problem;
use crate::notation::text::printable;

pub(crate) struct Workspace {
    pub(super) files: Files,
    /// Its folder, or why it has none and saves nothing.
    folder: Result<Folder, String>,
    /// Each change makes a new one.
    history: Mutex<Arc<History>>,
    /// One change is made at a time, and no one who only looks waits for it.
    turn: Mutex<()>,
    /// Why the last save failed.
    failure: Mutex<Option<String>>,
    /// Where a damaged workspace has been moved to.
    set_aside: Option<PathBuf>,
}

impl Workspace {
    /// The one in a `folder`, or else in the user's data folder. If that cannot be had, work goes on unsaved.
    pub fn open(folder: Option<&Path>) -> Result<Self, Problem> {
        if let Some(folder) = folder {
            return Self::in_folder(folder);
        }
        let Some(data) = dirs::data_local_dir() else {
            return Ok(Self::unsaved("this user has no data folder".into()));
        };
        let usual = Self::in_folder(&data.join("duely").join("workspace"));
        Ok(usual.unwrap_or_else(|problem| Self::unsaved(format!("{problem}; {}", problem.help()))))
    }

    fn in_folder(path: &Path) -> Result<Self, Problem> {
        let folder = Folder::open(path)?;
        let history = folder.load()?;
        let set_aside = if history.is_none() { Some(folder.set_aside()?) } else { None };
        Ok(Self {
            files: folder.files(),
            folder: Ok(folder),
            history: Mutex::new(Arc::new(history.unwrap_or_default())),
            set_aside,
            ..Self::unsaved(String::new())
        })
    }

    fn unsaved(why: String) -> Self {
        Self {
            files: Files::default(),
            folder: Err(why),
            history: Mutex::default(),
            turn: Mutex::default(),
            failure: Mutex::default(),
            set_aside: None,
        }
    }

    /// Where it is saved, if anywhere.
    pub fn path(&self) -> Option<&Path> {
        Some(&self.folder.as_ref().ok()?.path)
    }

    /// What the planner must know about the saving, in a sentence or two.
    pub fn trouble(&self) -> Option<String> {
        if let Err(why) = &self.folder {
            return Some(format!("Nothing that you do here is saved: {why}."));
        }
        let why = lock(&self.failure).clone()?;
        Some(format!("Your latest work is not saved: {why}. It is safe while duely keeps running."))
    }

    /// Says so if the saved work was found damaged.
    pub fn damage(&self) -> Option<String> {
        let path = self.set_aside.as_ref()?.to_string_lossy();
        Some(format!("The saved work was damaged. It has been set aside in {}.", printable(&path)))
    }

    pub(super) fn history(&self) -> Arc<History> {
        lock(&self.history).clone()
    }

    /// The history, unless it has gone on from a `revision`.
    pub(super) fn at(&self, revision: u64) -> Result<Arc<History>, Refusal> {
        let history = self.history();
        if history.revision == revision { Ok(history) } else { Err(Refusal::Stale) }
    }

    /// Makes a change against a `revision`, and saves it. One that is refused changes nothing.
    pub(super) fn change(
        &self,
        revision: u64,
        change: impl FnOnce(&mut History) -> Result<(), Refusal>,
    ) -> Result<Arc<History>, Refusal> {
        let _turn = lock(&self.turn);
        let before = self.at(revision)?;
        let mut history = History::clone(&before);
        if let Err(refusal) = change(&mut history) {
            self.files.forget_all_but(&before.blobs());
            return Err(refusal);
        }
        self.files.forget_all_but(&history.blobs());
        let history = Arc::new(history);
        *lock(&self.history) = history.clone();
        if let Ok(folder) = &self.folder {
            *lock(&self.failure) = folder.save(&history, &self.files).err().map(describe);
        }
        Ok(history)
    }
}

fn describe(error: io::Error) -> String {
    match error.kind() {
        io::ErrorKind::StorageFull | io::ErrorKind::QuotaExceeded => "the disk is full".into(),
        _ => printable(&error.to_string()).into(),
    }
}
