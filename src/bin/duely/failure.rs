//! How a run ends badly: the message and the exit status.

use std::fmt::Display;
use std::io::{self, Write};
use std::process::ExitCode;

use clap::builder::styling::AnsiColor;
use duely::{Problem, ProblemKind};

/// The request is understood, but cannot be met.
pub const CANNOT_BE_MET: u8 = 1;
const BAD_INPUT: u8 = 2;

pub enum Failure {
    /// Whoever read the output has gone, which is no fault.
    ClosedPipe,
    Error {
        status: u8,
        message: String,
        help: String,
    },
}

impl Failure {
    /// Bad input or usage. A file's name may hold control characters, which are replaced.
    pub fn new(message: impl Display, help: impl Display) -> Self {
        let message = message.to_string().replace(char::is_control, "\u{FFFD}");
        Self::Error { status: BAD_INPUT, message, help: help.to_string() }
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

    pub fn report(self) -> ExitCode {
        let Self::Error { status, message, help } = self else { return ExitCode::SUCCESS };
        let (red, cyan) = (AnsiColor::Red.on_default().bold(), AnsiColor::Cyan.on_default().bold());
        // With standard error gone too, the exit status is all that is left to say.
        let _ = writeln!(
            anstream::stderr(),
            "{red}error:{red:#} {message}\n  {cyan}help:{cyan:#} {help}"
        );
        ExitCode::from(status)
    }
}

impl From<Problem> for Failure {
    fn from(problem: Problem) -> Self {
        let status =
            if problem.kind() == ProblemKind::FirmOrdersLate { CANNOT_BE_MET } else { BAD_INPUT };
        Self::Error { status, message: problem.to_string(), help: problem.help().into() }
    }
}
