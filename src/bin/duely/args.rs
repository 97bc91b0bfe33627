//! The command line, as it is typed.

use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, Parser, Subcommand, ValueEnum};

const EXAMPLES: &str = "\
Examples:
  duely plan orders.xlsx --start 2027-03-01 --rate 120t/h    a dated plan for an order book
  duely plan orders.xlsx --plant plant.toml -o plan.html     the same, as a page to send round
  duely quote orders.xlsx 300 --plant plant.toml             when could we make 300 more?
  duely < cases.txt                                          counts, in the format of UVa 1153

Exit status: 0 done, 1 the request cannot be met, 2 bad input or usage.";

const PLAN_EXAMPLES: &str = "\
Examples:
  duely plan orders.csv --start 2027-03-01 --rate 120t/h --shift 'Mon-Fri 06:00-22:00'
  duely plan orders.xlsx --plant plant.toml -o plan.xlsx -o plan.html -o plan.json
  duely plan orders.xlsx --plant plant.toml --keep plan.json --maximize value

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

The exit status is 1 when the answer is no.";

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
#[allow(clippy::large_enum_variant, reason = "there is one in a run")]
pub enum Command {
    /// Plan an order book from a spreadsheet: which orders to accept, and when each runs
    #[command(after_help = PLAN_EXAMPLES)]
    Plan(Plan),
    /// Say when one more order could be promised, with every accepted order still on time
    #[command(after_help = QUOTE_EXAMPLES)]
    Quote(Quote),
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

#[derive(Args)]
pub struct Plan {
    /// The orders, as CSV, TSV, xlsx, xls or ods; `-` is standard input
    pub book: PathBuf,
    /// What to print, with every order [default: a table, cut to a screenful]
    #[arg(long)]
    pub format: Option<Format>,
    /// Write the plan to a .csv, .json, .xlsx or .html file (repeatable)
    #[arg(short, long, value_name = "FILE")]
    pub output: Vec<PathBuf>,
    #[command(flatten)]
    pub planning: Planning,
}

#[derive(Args)]
pub struct Quote {
    /// The orders, as CSV, TSV, xlsx, xls or ods; `-` is standard input
    pub book: PathBuf,
    /// The new order's quantity, in the book's unit
    #[arg(value_name = "QUANTITY", allow_negative_numbers = true)]
    pub wanted: String,
    /// Say whether it can be promised by this date, and how much fits by then
    #[arg(long, value_name = "DUE")]
    pub by: Option<String>,
    /// What to print
    #[arg(long, default_value = "table")]
    pub format: Format,
    #[command(flatten)]
    pub planning: Planning,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Format {
    Table,
    Csv,
    Json,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Maximize {
    Orders,
    Value,
    Quantity,
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text
        .parse()
        .ok()
        .filter(|&seconds: &f64| seconds >= 0.0)
        .ok_or("give a number of seconds, such as 60 or 0.5")?;
    Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
}

#[derive(Args)]
pub struct Planning {
    /// What to have the most of; `orders` is the fewest rejections
    #[arg(long, value_name = "WHAT", default_value = "orders")]
    pub maximize: Maximize,
    /// How long to search for the most value or quantity; Ctrl-C also ends it with the best plan so far
    #[arg(long, value_name = "SECONDS", default_value = "10", value_parser = seconds, allow_negative_numbers = true)]
    pub time_limit: Duration,
    /// Keep the orders that an earlier .csv or .json plan accepted, matched by id
    #[arg(long, value_name = "PLAN")]
    pub keep: Option<PathBuf>,
    #[command(flatten)]
    pub plant: PlantFlags,
    #[command(flatten)]
    pub reading: BookFlags,
}

#[derive(Args)]
#[command(next_help_heading = "The plant (a book with dates needs a start and a rate)")]
pub struct PlantFlags {
    /// Take the settings below from a TOML file
    #[arg(long, value_name = "FILE")]
    pub plant: Option<PathBuf>,
    /// When work can begin: 2027-01-04, '2027-01-04 06:00', now or next-month
    #[arg(long, value_name = "WHEN")]
    pub start: Option<String>,
    /// What the line makes: 120t/h, 2.5/min or 1/s; 1/h if quantities are hours
    #[arg(long, allow_hyphen_values = true)]
    pub rate: Option<String>,
    /// The time zone, such as Europe/Berlin [default: UTC]
    #[arg(long)]
    pub zone: Option<String>,
    /// A weekly shift: 'Mon-Thu 08:00-17:30', 'Sat,Sun 22:00-06:00' (repeatable) [default: round the clock]
    #[arg(long)]
    pub shift: Vec<String>,
    /// Closed time: 2027-01-06, 2027-08-02..2027-08-15 or '2027-01-12 10:00..2027-01-12 14:00' (repeatable)
    #[arg(long, value_name = "WHEN")]
    pub closed: Vec<String>,
    /// End all accepted work by this date or time
    #[arg(long, value_name = "WHEN")]
    pub until: Option<String>,
    /// What a due date with no time means [default: 24:00]
    #[arg(long, value_name = "TIME")]
    pub due_time: Option<String>,
}

#[derive(Args)]
#[command(next_help_heading = "Reading the book (all is found by itself unless an error asks)")]
pub struct BookFlags {
    /// The column of quantities, by its header or its number
    #[arg(long, value_name = "COL")]
    pub quantity: Option<String>,
    /// The column of due dates
    #[arg(long, value_name = "COL")]
    pub due: Option<String>,
    /// The column of order numbers; repeat it to join columns with `/`
    #[arg(long, value_name = "COL")]
    pub id: Vec<String>,
    /// The column of customers
    #[arg(long, value_name = "COL")]
    pub customer: Option<String>,
    /// The column in which yes, true, x or 1 marks an order as already promised
    #[arg(long, value_name = "COL")]
    pub firm: Option<String>,
    /// The column of what each order is worth
    #[arg(long, value_name = "COL")]
    pub value: Option<String>,
    /// The sheet that holds the orders
    #[arg(long, value_name = "NAME")]
    pub sheet: Option<String>,
    /// The character between cells, or `tab`
    #[arg(long, value_name = "C")]
    pub delimiter: Option<String>,
    /// The decimal mark
    #[arg(long, value_name = "MARK", value_parser = ["point", "comma"])]
    pub decimal: Option<String>,
    /// The text's encoding, such as windows-1252
    #[arg(long, value_name = "NAME")]
    pub encoding: Option<String>,
    /// How due dates are written: a pattern such as %d/%m/%Y, or excel, unix or seconds (from the start)
    #[arg(long, value_name = "FORMAT")]
    pub date_format: Option<String>,
    /// Keep only the rows in which a column holds this text (repeatable)
    #[arg(long = "where", value_name = "COL=TEXT")]
    pub filters: Vec<String>,
    /// Plan without the rows that cannot be read, and list them
    #[arg(long)]
    pub skip_invalid: bool,
}
