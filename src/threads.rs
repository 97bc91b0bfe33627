//! Starts a helper thread on a core of its own.
//!
//! Linux often queues a new thread behind its parent, and moves it only at the next tick. That is
//! some milliseconds, or as long as the whole run.

use std::io;
use std::sync::Mutex;
use std::thread::{self, Scope, ScopedJoinHandle};

/// Runs `work` on another thread, away from this one's core.
pub(crate) fn spawn_beside<'scope, T: Send + 'scope>(
    scope: &'scope Scope<'scope, '_>,
    work: impl FnOnce() -> T + Send + 'scope,
) -> io::Result<ScopedJoinHandle<'scope, T>> {
    #[cfg(all(target_os = "linux", any(feature = "contest", feature = "book")))]
    let taken = rustix::thread::sched_getcpu();
    let spawned = thread::Builder::new().spawn_scoped(scope, move || {
        #[cfg(all(target_os = "linux", any(feature = "contest", feature = "book")))]
        leave(taken);
        work()
    });
    // A thread that is queued here needs a moment in which to leave.
    thread::yield_now();
    spawned
}

/// Runs both, side by side if that `is_worthwhile` and a thread can start.
pub(crate) fn both<A, B: Send>(
    is_worthwhile: bool,
    first: impl FnOnce() -> A,
    second: impl FnOnce() -> B + Send,
) -> (A, B) {
    // Whichever thread comes to it first runs it, so a helper that is slow to start costs little.
    let waiting = Mutex::new(Some(second));
    let run_second = || {
        let second = waiting.lock().ok()?.take();
        second.map(|second| second())
    };
    thread::scope(|scope| {
        let helper = if is_worthwhile { spawn_beside(scope, run_second).ok() } else { None };
        let first = first();
        let second = run_second().or_else(|| join(helper?));
        (first, second.expect("one of the two has run it"))
    })
}

/// The thread's result. If it panicked, so does this one.
pub(crate) fn join<T>(thread: ScopedJoinHandle<'_, T>) -> T {
    thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
}

/// Keeps this thread off `core`.
#[cfg(all(target_os = "linux", any(feature = "contest", feature = "book")))]
fn leave(core: usize) {
    use rustix::thread::{CpuSet, sched_getaffinity, sched_setaffinity};
    if let Ok(mut allowed) = sched_getaffinity(None)
        && core < CpuSet::MAX_CPU
    {
        allowed.unset(core);
        // This fails when there is no other core, and the thread stays where it is.
        let _ = sched_setaffinity(None, &allowed);
    }
}
