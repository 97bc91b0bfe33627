//! The command line, as it is typed.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueEnum};

use super::flags::Flags;
use crate::settings::Setting;

const EXAMPLES: &str = "\
Examples:
  duely open                                                 plan in a browser, with no flags
  duely plan orders.xlsx --start 2027-03-01 --rate 120t/h    a dated plan for an order book
  duely plan orders.xlsx --plant plant.toml -o plan.html     the same, as a page to send round
  duely quote orders.xlsx 300 --plant plant.toml             when could we make 300 more?
  duely whatif orders.xlsx --take SO-7 --plant plant.toml    what would taking this one cost?
  duely < cases.txt                                          counts, in the format of UVa 1153

Exit status: 0 done, 1 the request cannot be met, 2 bad input or usage.";

const PLAN_EXAMPLES: &str = "\
Examples:
  duely plan orders.csv --start 2027-03-01 --rate 120t/h --shift 'Mon-Fri 06:00-22:00'
  duely plan orders.xlsx --plant plant.toml -o plan.xlsx -o plan.html -o plan.json
  duely plan orders.xlsx --plant plant.toml --keep plan.xlsx --allow-late --running SO-7

A book needs a header row with a quantity and a due column, under any of their usual names:
  Order,Customer,Tons,Due date
  A-1001,Acme,450,2027-03-05

A plant file holds the same settings as the flags, and flags win:
  start = \"next-month\"
  rate = \"120t/h\"
  zone = \"Europe/Berlin\"
  shifts = [\"Mon-Fri 06:00-22:00\", \"Sat 06:00-14:00\"]
  closed = [\"2027-03-26..2027-03-29\"]
  due_time = \"17:00\"
  [book]
  where = [\"Status=open\"]";

const QUOTE_EXAMPLES: &str = "\
Examples:
  duely quote orders.xlsx 300 --plant plant.toml
  duely quote orders.xlsx 300 --by 2027-03-19 --plant plant.toml --keep plan.json
  duely quote orders.xlsx --items enquiry.csv --plant plant.toml

The exit status is 1 when the answer is no.";

const WHATIF_EXAMPLES: &str = "\
It plans without its --take, --drop, --add-shift, --add-closed and --with-plant, and repairs that plan with them.

Examples:
  duely whatif orders.xlsx --plant plant.toml --take 'Customer=Acme'
  duely whatif orders.xlsx --plant plant.toml --add-shift 'Sun 06:00-14:00'
  duely whatif orders.xlsx --plant plant.toml --with-plant faster.toml";

const SOLVE_EXAMPLES: &str = "\
The input is a count of cases. Each case is a count of orders, then a line `QUANTITY DUE` for each.
Numbers go up to 10^18, and a case to 250,000,000 orders.

Examples:
  printf '1\\n3\\n5 5\\n2 6\\n2 6\\n' | duely solve    prints 2
  duely solve cases.txt --schedule";

/// Says which orders a plant should accept, and when each runs
#[derive(Parser)]
#[command(name = "duely", version, after_help = EXAMPLES, args_conflicts_with_subcommands = true, max_term_width = 110)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Option<Command>,
    #[command(flatten)]
    pub solve: Solve,
}

#[derive(Subcommand)]
#[allow(clippy::large_enum_variant, reason = "there is one in a run")]
pub enum Command {
    /// Open the workbench in a browser: drop a spreadsheet on it, and leave with a plan
    #[cfg(feature = "workbench")]
    Open(Open),
    /// Plan an order book from a spreadsheet: which orders to accept, and when each runs
    #[command(after_help = PLAN_EXAMPLES)]
    Plan(PlanArgs),
    /// Say when one more order could be promised, with every accepted order still on time
    #[command(after_help = QUOTE_EXAMPLES)]
    Quote(QuoteArgs),
    /// Say what a change gains and costs, and which orders
    #[command(after_help = WHATIF_EXAMPLES)]
    Whatif(WhatIfArgs),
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

#[cfg(feature = "workbench")]
#[derive(Args, Default)]
pub struct Open {
    /// The orders to start with, as CSV, TSV, xlsx, xlsb, xls or ods
    pub book: Option<PathBuf>,
    /// The plant file to start with
    #[arg(long, value_name = "FILE")]
    pub plant: Option<PathBuf>,
    /// The folder that the work is saved in [default: duely/workspace in your data folder]
    #[arg(long, value_name = "DIR")]
    pub workspace: Option<PathBuf>,
    /// The port to listen on, at the loopback address [default: any that is free]
    #[arg(long, value_name = "N")]
    pub port: Option<u16>,
    /// Only print the address
    #[arg(long)]
    pub no_browser: bool,
}

#[derive(Args)]
pub struct PlanArgs {
    /// The orders, as CSV, TSV, xlsx, xlsb, xls or ods; `-` is standard input
    pub book: PathBuf,
    /// What to print, with every order [default: a table, cut to a screenful]
    #[arg(long)]
    pub format: Option<Format>,
    /// Write the plan to a .csv, .json, .xlsx or .html file (repeatable)
    #[arg(short, long, value_name = "FILE")]
    pub output: Vec<PathBuf>,
    #[command(flatten)]
    pub flags: Flags,
}

#[derive(Args)]
pub struct QuoteArgs {
    /// The orders, as CSV, TSV, xlsx, xlsb, xls or ods; `-` is standard input
    pub book: PathBuf,
    /// The new order's quantity, in the book's unit: 600 or 600t
    #[arg(
        value_name = "QUANTITY",
        allow_negative_numbers = true,
        required_unless_present = "items"
    )]
    pub wanted: Option<String>,
    #[arg(long, value_name = "FILE", help = Setting::Items.row().help, conflicts_with_all = ["wanted", "of"])]
    pub items: Option<PathBuf>,
    #[arg(long, value_name = "DUE", help = Setting::By.row().help)]
    pub by: Option<String>,
    #[arg(long, value_name = "PRODUCT", help = Setting::Of.row().help)]
    pub of: Option<String>,
    /// What to print
    #[arg(long, default_value = "table")]
    pub format: Format,
    #[command(flatten)]
    pub flags: Flags,
}

#[derive(Args)]
pub struct WhatIfArgs {
    /// The orders, as CSV, TSV, xlsx, xlsb, xls or ods; `-` is standard input
    pub book: PathBuf,
    #[arg(long, value_name = "FILE", help = Setting::WithPlant.row().help)]
    pub with_plant: Option<PathBuf>,
    /// What to print, with every order that changes [default: a table, cut to a screenful]
    #[arg(long)]
    pub format: Option<Format>,
    #[command(flatten)]
    pub flags: Flags,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Format {
    Table,
    Csv,
    Json,
}
