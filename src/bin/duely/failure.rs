//! How a run ends badly: the message and the exit status.

use std::fmt::Display;
use std::io::{self, Write};
use std::process::ExitCode;

use clap::builder::styling::AnsiColor;

pub enum Failure {
    /// Whoever read the output has gone, which is no fault.
    ClosedPipe,
    BadInput {
        message: String,
        help: String,
    },
}

impl Failure {
    pub fn new(message: impl Display, help: impl Display) -> Self {
        Self::BadInput { message: message.to_string(), help: help.to_string() }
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
        let Self::BadInput { message, help } = self else { return ExitCode::SUCCESS };
        let (red, cyan) = (AnsiColor::Red.on_default().bold(), AnsiColor::Cyan.on_default().bold());
        // With standard error gone too, the exit status is all that is left to say.
        let _ = writeln!(
            anstream::stderr(),
            "{red}error:{red:#} {message}\n  {cyan}help:{cyan:#} {help}"
        );
        ExitCode::from(2)
    }
}
