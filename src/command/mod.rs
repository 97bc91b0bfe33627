//! The `duely` command. It is the only place that prints.

mod args;
mod failure;
mod flags;
mod interrupt;
#[cfg(feature = "workbench")]
mod open;
mod plan;
mod progress;
mod quote;
mod run;
mod solve;
mod streams;
mod system;
mod whatif;

use std::ffi::OsString;
use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};

use clap::{CommandFactory, Parser};

use args::{Cli, Command};
use failure::{Failure, Status};

/// Does what the `arguments` after the program's name say, and gives the exit status.
pub fn run_command(arguments: Vec<OsString>) -> u8 {
    let status = run(arguments).unwrap_or_else(Failure::report);
    // A host such as Python does not flush Rust's streams when it ends.
    let _ = io::stdout().flush();
    status as u8
}

fn run(arguments: Vec<OsString>) -> Result<Status, Failure> {
    #[cfg(all(windows, feature = "workbench"))]
    if let Some(args) = open::after_a_double_click(&arguments) {
        return open::run_in_own_window(&args);
    }
    let Some(first) = arguments.first().map(PathBuf::from) else {
        if io::stdin().is_terminal() {
            Cli::command().print_help().map_err(Failure::output)?;
            return Ok(Status::Done);
        }
        // A judge's call has no arguments, and need not wait for their parser to be built.
        return solve::run(&args::Solve::default());
    };
    let cli = match Cli::try_parse_from(["duely".into()].into_iter().chain(arguments)) {
        Ok(cli) => cli,
        Err(error) if error.use_stderr() && solve::is_book(&first) => {
            return Err(solve::not_for_books(&first.display().to_string()));
        }
        Err(error) => misspelt_command(&first).unwrap_or(error).exit(),
    };
    match cli.command.unwrap_or(Command::Solve(cli.solve)) {
        Command::Solve(args) => solve::run(&args),
        #[cfg(feature = "workbench")]
        Command::Open(args) => open::run(&args),
        Command::Plan(args) => plan::run(args),
        Command::Quote(args) => quote::run(args),
        Command::Whatif(args) => whatif::run(args),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "duely", &mut script);
            io::stdout().write_all(&script).map_err(Failure::output)?;
            Ok(Status::Done)
        }
    }
}

/// A misspelt command is taken for a file's name. With no file allowed, clap suggests the right one.
fn misspelt_command(first: &Path) -> Option<clap::Error> {
    if first.exists() {
        return None;
    }
    let commands =
        clap::Command::new("duely").subcommands(Cli::command().get_subcommands().cloned());
    commands
        .try_get_matches_from([Path::new("duely"), first])
        .err()
        .filter(|error| error.kind() == clap::error::ErrorKind::InvalidSubcommand)
}
