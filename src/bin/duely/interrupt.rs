//! What Ctrl-C does. It ends a search, whose best plan is then written. At any other time it ends
//! the run, and leaves no half-written file behind.

use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, Once, PoisonError};
use std::time::{Duration, Instant};

/// What shells report for a program that Ctrl-C ended.
const INTERRUPTED: i32 = 130;
/// A second signal this soon is the same request: a bouncing key, or a wrapper that passes it on.
const ECHO: Duration = Duration::from_secs(1);

struct State {
    is_searching: bool,
    search_ended: Option<Instant>,
    drafts: Vec<PathBuf>,
}

static STATE: Mutex<State> =
    Mutex::new(State { is_searching: false, search_ended: None, drafts: Vec::new() });

fn state() -> MutexGuard<'static, State> {
    static WATCHING: Once = Once::new();
    // Without a handler, Ctrl-C still ends the run.
    WATCHING.call_once(|| drop(ctrlc::set_handler(interrupted)));
    STATE.lock().unwrap_or_else(PoisonError::into_inner)
}

pub fn set_searching(is_searching: bool) {
    state().is_searching = is_searching;
}

pub fn has_ended_search() -> bool {
    state().search_ended.is_some()
}

pub fn remove_on_exit(draft: &Path) {
    state().drafts.push(draft.into());
}

fn interrupted() {
    let mut state = state();
    match state.search_ended {
        None if state.is_searching => state.search_ended = Some(Instant::now()),
        Some(first) if first.elapsed() < ECHO => {}
        _ => {
            for draft in &state.drafts {
                // One that is gone has been given its real name.
                let _ = std::fs::remove_file(draft);
            }
            std::process::exit(INTERRUPTED);
        }
    }
}
