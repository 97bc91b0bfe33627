//! How a run ends: the message and the exit status.

use std::fmt::Display;
use std::io::{self, Write};

use clap::builder::styling::AnsiColor;

use crate::{Problem, ProblemKind};

/// The exit status.
#[derive(Clone, Copy)]
pub enum Status {
    Done = 0,
    /// The request is understood, but cannot be met.
    CannotBeMet = 1,
    BadInput = 2,
}

pub enum Failure {
    /// Whoever read the output has gone, which is no fault.
    ClosedPipe,
    Error {
        status: Status,
        message: String,
        help: String,
    },
}

impl Failure {
    /// Bad input or usage. A file's name may hold control characters, which are replaced.
    pub fn new(message: impl Display, help: impl Display) -> Self {
        let message = message.to_string().replace(char::is_control, "\u{FFFD}");
        Self::Error { status: Status::BadInput, message, help: help.to_string() }
    }

    /// A failure to write to standard output.
    pub fn output(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self::ClosedPipe,
            _ => Self::new(
                format!("cannot write the output: {error}"),
                "check where the output goes",
            ),
        }
    }

    pub fn report(self) -> Status {
        let Self::Error { status, message, help } = self else { return Status::Done };
        let (red, cyan) = (AnsiColor::Red.on_default().bold(), AnsiColor::Cyan.on_default().bold());
        // With standard error gone too, the exit status is all that is left to say.
        let _ = writeln!(
            anstream::stderr(),
            "{red}error:{red:#} {message}\n  {cyan}help:{cyan:#} {help}"
        );
        status
    }
}

impl From<Problem> for Failure {
    fn from(problem: Problem) -> Self {
        let status = if problem.kind() == ProblemKind::FirmOrdersLate {
            Status::CannotBeMet
        } else {
            Status::BadInput
        };
        Self::Error { status, message: problem.to_string(), help: problem.help().into() }
    }
}
