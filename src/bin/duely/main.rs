//! The `duely` command.

mod args;
mod failure;
mod flags;
#[cfg(target_os = "linux")]
mod huge_pages;
mod interrupt;
mod outputs;
mod plan;
mod progress;
mod quote;
mod run;
mod solve;
mod streams;
mod whatif;

use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use args::{Cli, Command};
use failure::Failure;

#[cfg(target_os = "linux")]
#[global_allocator]
static ALLOCATOR: huge_pages::HugePages = huge_pages::HugePages::new();

fn main() -> ExitCode {
    run().unwrap_or_else(Failure::report)
}

fn run() -> Result<ExitCode, Failure> {
    if std::env::args_os().len() == 1 {
        if io::stdin().is_terminal() {
            Cli::command().print_help().map_err(Failure::output)?;
            return Ok(ExitCode::SUCCESS);
        }
        // A judge's call has no arguments, and need not wait for their parser to be built.
        return solve::run(&args::Solve::default());
    }
    let first = std::env::args_os().nth(1).map(PathBuf::from).unwrap_or_default();
    let cli = match Cli::try_parse() {
        Ok(cli) => cli,
        Err(error) if error.use_stderr() && solve::is_book(&first) => {
            return Err(solve::not_for_books(&first.display().to_string()));
        }
        Err(error) => misspelt_command(&first).unwrap_or(error).exit(),
    };
    match cli.command.unwrap_or(Command::Solve(cli.solve)) {
        Command::Solve(args) => solve::run(&args),
        Command::Plan(args) => plan::run(args),
        Command::Quote(args) => quote::run(args),
        Command::Whatif(args) => whatif::run(args),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "duely", &mut script);
            io::stdout().write_all(&script).map_err(Failure::output)?;
            Ok(ExitCode::SUCCESS)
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
