//! The files that a workspace holds. Each is known by its content, and so never changes.

use std::collections::{HashMap, HashSet};
use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use axum::body::Bytes;
use serde::{Deserialize, Serialize};
use sha2::{Digest as _, Sha256};
use tempfile::NamedTempFile;

use crate::notation::{Problem, ProblemKind};
use crate::workbench::lock;

/// What the name of a file starts with until it is wholly written.
const DRAFT: &str = ".duely-draft-";

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(in crate::workbench) struct Blob {
    sha256: Digest,
    pub size: u64,
}

/// It is a file's name, so it has nothing but 64 hexadecimal digits.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(try_from = "String")]
struct Digest(String);

#[derive(Default)]
pub(in crate::workbench) struct Files {
    folder: Option<PathBuf>,
    /// Those that are not in the folder yet.
    unsaved: Mutex<HashMap<Blob, Bytes>>,
}

impl TryFrom<String> for Digest {
    type Error = &'static str;

    fn try_from(text: String) -> Result<Self, Self::Error> {
        let is_digest = text.len() == 64 && text.bytes().all(|digit| digit.is_ascii_hexdigit());
        if is_digest { Ok(Self(text)) } else { Err("it is no SHA-256 digest") }
    }
}

impl Blob {
    pub fn of(bytes: &[u8]) -> Self {
        let digits = Sha256::digest(bytes).iter().map(|byte| format!("{byte:02x}")).collect();
        Self { sha256: Digest(digits), size: bytes.len() as u64 }
    }
}

impl Files {
    pub(super) fn in_folder(folder: PathBuf) -> Self {
        Self { folder: Some(folder), ..Self::default() }
    }

    /// It is gone after the next change, unless the history then has it.
    pub fn put(&self, bytes: impl Into<Bytes>) -> Blob {
        let bytes = bytes.into();
        let blob = Blob::of(&bytes);
        lock(&self.unsaved).insert(blob.clone(), bytes);
        blob
    }

    pub fn get(&self, blob: &Blob) -> Result<Bytes, Problem> {
        if let Some(bytes) = lock(&self.unsaved).get(blob) {
            return Ok(bytes.clone());
        }
        let bytes = self.path(blob).and_then(|path| fs::read(path).ok());
        bytes.filter(|bytes| Blob::of(bytes) == *blob).map(Bytes::from).ok_or_else(|| {
            ProblemKind::Unreadable
                .problem("a saved file is missing or damaged", "drop that file again, or undo")
        })
    }

    /// Whether the folder has a file of the right name and size.
    pub(super) fn seems_saved(&self, blob: &Blob) -> bool {
        let metadata = self.path(blob).and_then(|path| fs::metadata(path).ok());
        metadata.is_some_and(|metadata| metadata.len() == blob.size)
    }

    fn path(&self, blob: &Blob) -> Option<PathBuf> {
        Some(self.folder.as_ref()?.join(&blob.sha256.0))
    }

    /// Forgets the unsaved files that are not `wanted`.
    pub(super) fn forget_all_but(&self, wanted: &HashSet<&Blob>) {
        lock(&self.unsaved).retain(|blob, _| wanted.contains(blob));
    }

    pub(super) fn save(&self) -> io::Result<()> {
        let unsaved = lock(&self.unsaved).clone();
        for (blob, bytes) in unsaved {
            let Some(path) = self.path(&blob) else { return Ok(()) };
            write_whole(&path, &bytes)?;
            lock(&self.unsaved).remove(&blob);
        }
        Ok(())
    }

    /// Removes the saved files that are not `wanted`, and those that were left half written. One that cannot be
    /// removed is tried again the next time.
    pub(super) fn remove_all_but(&self, wanted: &HashSet<&Blob>) {
        let wanted: HashSet<&Digest> = wanted.iter().map(|blob| &blob.sha256).collect();
        let Some(folder) = &self.folder else { return };
        let Ok(entries) = fs::read_dir(folder) else { return };
        for entry in entries.flatten() {
            let name = entry.file_name().to_string_lossy().into_owned();
            let is_draft = name.starts_with(DRAFT);
            if is_draft || Digest::try_from(name).is_ok_and(|digest| !wanted.contains(&digest)) {
                let _ = fs::remove_file(entry.path());
            }
        }
    }
}

/// The file gets its name only once all of it is on the disk. It is readable by its owner alone.
pub(super) fn write_whole(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let folder = path.parent().unwrap_or(path);
    let mut draft = NamedTempFile::with_prefix_in(DRAFT, folder)?;
    draft.as_file_mut().write_all(bytes)?;
    draft.as_file().sync_all()?;
    draft.persist(path)?;
    // The new name must be on the disk before anything refers to it. Not every system can sync a folder.
    let _ = fs::File::open(folder).and_then(|folder| folder.sync_all());
    Ok(())
}
