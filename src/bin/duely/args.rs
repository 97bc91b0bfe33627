//! The command line, as it is typed.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand};

const EXAMPLES: &str = "\
Examples:
  duely < cases.txt                 the count for each case, in the format of UVa 1153
  duely solve cases.txt --schedule  the same, with each accepted order's start and end

Exit status: 0 done, 2 bad input or usage.";

const SOLVE_EXAMPLES: &str = "\
The input is a count of cases. Each case is a count of orders, then a line `QUANTITY DUE` for each.
Numbers go up to 10^18, and a case to 250,000,000 orders.

Examples:
  printf '1\\n3\\n5 5\\n2 6\\n2 6\\n' | duely solve    prints 2
  duely solve cases.txt --schedule";

/// Says which orders one production line should accept, and when each runs. The answer is optimal.
#[derive(Parser)]
#[command(name = "duely", version, after_help = EXAMPLES, args_conflicts_with_subcommands = true, max_term_width = 110)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Option<Command>,
    #[command(flatten)]
    pub solve: Solve,
}

#[derive(Subcommand)]
pub enum Command {
    /// Count the orders that can be on time, from text in the contest format (the default)
    #[command(after_help = SOLVE_EXAMPLES)]
    Solve(Solve),
    /// Print a script that completes duely's commands and flags in a shell
    #[command(
        after_help = "Example:\n  duely completions bash > ~/.local/share/bash-completion/completions/duely"
    )]
    Completions {
        /// The shell to write it for
        shell: clap_complete::Shell,
    },
}

#[derive(Args, Default)]
pub struct Solve {
    /// Cases in the contest format; `-` or none is standard input
    pub file: Option<PathBuf>,
    /// Follow each count with a line `ORDER START END` for each accepted order
    #[arg(long)]
    pub schedule: bool,
}
