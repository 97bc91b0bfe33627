//! What Ctrl-C does: it ends the run, and leaves no half-written file behind.

use std::path::{Path, PathBuf};
use std::sync::{Mutex, Once, PoisonError};

/// What shells report for a program that Ctrl-C ended.
const INTERRUPTED: i32 = 130;

static DRAFTS: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

pub fn remove_on_exit(draft: &Path) {
    watch();
    DRAFTS.lock().unwrap_or_else(PoisonError::into_inner).push(draft.into());
}

fn watch() {
    static WATCHING: Once = Once::new();
    // Without a handler, Ctrl-C still ends the run.
    WATCHING.call_once(|| drop(ctrlc::set_handler(interrupted)));
}

fn interrupted() {
    for draft in DRAFTS.lock().unwrap_or_else(PoisonError::into_inner).iter() {
        // One that is gone has been given its real name.
        let _ = std::fs::remove_file(draft);
    }
    std::process::exit(INTERRUPTED);
}
