//! What signals do. Ctrl-C ends a search, whose best plan is then written. At any other time it ends
//! the run, as a request to terminate always does, and no half-written file is left behind.

use std::sync::{Mutex, MutexGuard, Once, PoisonError};
use std::time::{Duration, Instant};

use crate::report::files;

/// What shells report for a program that Ctrl-C ended.
const INTERRUPTED: i32 = 130;
/// A second signal this soon is the same request: a bouncing key, or a wrapper that passes it on.
const ECHO: Duration = Duration::from_secs(1);

struct State {
    is_searching: bool,
    search_ended: Option<Instant>,
}

static STATE: Mutex<State> = Mutex::new(State { is_searching: false, search_ended: None });

fn state() -> MutexGuard<'static, State> {
    watch_for_ctrl_c();
    STATE.lock().unwrap_or_else(PoisonError::into_inner)
}

fn watch_for_ctrl_c() {
    static WATCHING: Once = Once::new();
    // Without a handler, Ctrl-C still ends the run.
    WATCHING.call_once(|| drop(ctrlc::set_handler(interrupted)));
}

pub fn set_searching(is_searching: bool) {
    state().is_searching = is_searching;
}

pub fn has_ended_search() -> bool {
    state().search_ended.is_some()
}

/// From now on, a signal that ends the run removes any half-written file first.
pub fn guard_drafts() {
    watch_for_ctrl_c();
    // Without the handlers, the signals still end the run.
    #[cfg(unix)]
    drop(watch_for_termination());
}

fn interrupted() {
    let mut state = state();
    match state.search_ended {
        None if state.is_searching => state.search_ended = Some(Instant::now()),
        Some(first) if first.elapsed() < ECHO => {}
        _ => files::abandon_drafts(|| std::process::exit(INTERRUPTED)),
    }
}

#[cfg(unix)]
fn watch_for_termination() -> std::io::Result<()> {
    use signal_hook::consts::{SIGHUP, SIGQUIT, SIGTERM, SIGXFSZ};

    let watched = [SIGTERM, SIGHUP, SIGQUIT, SIGXFSZ]
        .into_iter()
        .filter(|&signal| !super::system::is_ignored(signal));
    let mut signals = signal_hook::iterator::Signals::new(watched)?;
    let watch = move || {
        // Past a limit on file sizes the write itself fails, and says why.
        for signal in signals.forever().filter(|&signal| signal != SIGXFSZ) {
            files::abandon_drafts(|| drop(signal_hook::low_level::emulate_default_handler(signal)));
        }
    };
    std::thread::Builder::new().spawn(watch).map(drop)
}
