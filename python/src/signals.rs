//! Lets Ctrl-C end a search that runs without the GIL.

use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use pyo3::prelude::*;

/// Taking the GIL may mean waiting for another thread, so a search does it only this often.
const PAUSE: Duration = Duration::from_millis(40);

/// A result, and the exception of any signal's handler that cut its search short.
pub type Ended<T> = (T, Option<PyErr>);

pub struct Signals {
    last_look: Instant,
    raised: Option<PyErr>,
}

impl Signals {
    /// Runs `search` without the GIL. Its observer is to call [`Self::look`].
    pub fn during<T: Send>(
        py: Python<'_>,
        search: impl FnOnce(&mut Self) -> PyResult<T> + Send,
    ) -> PyResult<Ended<T>> {
        let mut signals = Self { last_look: Instant::now(), raised: None };
        match py.detach(|| search(&mut signals)) {
            Ok(result) => Ok((result, signals.raised)),
            Err(error) => Err(signals.raised.unwrap_or(error)),
        }
    }

    /// Runs Python's signal handlers now and then, and breaks once one has raised an exception.
    pub fn look(&mut self) -> ControlFlow<()> {
        if self.raised.is_none() && self.last_look.elapsed() >= PAUSE {
            self.raised = Python::try_attach(|py| py.check_signals().err()).flatten();
            self.last_look = Instant::now();
        }
        if self.raised.is_some() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }
}
