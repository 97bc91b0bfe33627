//! A line on the terminal that says what a long run is doing.

use std::io::{self, IsTerminal};
use std::sync::mpsc::{RecvTimeoutError, Sender, channel};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

/// A shorter run shows nothing.
const DELAY: Duration = Duration::from_millis(300);

/// The line is cleared when this is dropped.
pub struct Progress {
    bar: ProgressBar,
    /// Closing the channel calls off a display that has not begun.
    waiter: Option<(Sender<()>, JoinHandle<()>)>,
}

impl Progress {
    pub fn new() -> Self {
        let style = ProgressStyle::with_template("{spinner} {elapsed:>3} {wide_msg}")
            .expect("the template is valid");
        let bar =
            ProgressBar::with_draw_target(None, ProgressDrawTarget::hidden()).with_style(style);
        let (call_off, called_off) = channel();
        let shown = bar.clone();
        let wait = move || {
            if called_off.recv_timeout(DELAY) == Err(RecvTimeoutError::Timeout) {
                shown.set_draw_target(ProgressDrawTarget::stderr());
                shown.enable_steady_tick(Duration::from_millis(100));
            }
        };
        let waiter =
            if io::stderr().is_terminal() { thread::Builder::new().spawn(wait).ok() } else { None };
        Self { bar, waiter: waiter.map(|thread| (call_off, thread)) }
    }

    pub fn say(&self, message: impl Into<String>) {
        self.bar.set_message(message.into());
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if let Some((call_off, thread)) = self.waiter.take() {
            drop(call_off);
            let _ = thread.join();
        }
        self.bar.finish_and_clear();
    }
}
