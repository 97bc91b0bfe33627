//! The flags that every planning command takes. The library gives them their meaning.

use std::path::PathBuf;

use clap::{Arg, ArgAction, ArgMatches, Args, Command, FromArgMatches, value_parser};

#[rustfmt::skip]
fn usual() -> Vec<Arg> {
    vec![
        file("plant", "FILE", "Take the settings of the plant and the book from a TOML file"),
        one("start", "WHEN", "When work can begin: 2027-01-04, '2027-01-04 06:00', now or next-month"),
        one("rate", "RATE", "What the line makes: 120t/h, 2.5/min or 1/s; 1/h if quantities are hours").allow_hyphen_values(true),
        many("shift", "SHIFT", "A weekly shift: 'Mon-Thu 08:00-17:30', 'Sat,Sun 22:00-06:00' (repeatable) [default: round the clock]"),
        one("maximize", "WHAT", "What to have the most of; `orders`, the fewest rejections, is the default").value_parser(["orders", "value", "quantity", "orders,value", "orders,quantity"]),
        file("keep", "PLAN", "Keep the promises of an earlier .json, .csv or .xlsx plan, matched by id"),
    ]
}

#[rustfmt::skip]
fn search() -> Vec<Arg> {
    vec![
        one("time-limit", "SECONDS", "How long to search; Ctrl-C also ends it with the best plan so far [default: 10, or until a search for sequences stops gaining]").allow_negative_numbers(true),
        one("gap", "PERCENT", "End a search once its plan is this close to the bound").allow_negative_numbers(true),
    ]
}

#[rustfmt::skip]
fn week() -> Vec<Arg> {
    vec![
        switch("allow-late", "Plan even when the promises cannot all be on time, and give each broken one a new date"),
        many("running", "ID", "This order is on a line now: it is promised, and runs first; ID@LINE says which (once for each line)"),
        many("take", "WHICH", "Make orders firm, by an id or a test such as Customer=Acme (repeatable)"),
        many("drop", "WHICH", "Reject orders even if they are promised, by an id or a test (repeatable)"),
        many("add-shift", "SHIFT", "Add a shift to every line, or SHIFT@LINE to one (repeatable)"),
        many("add-closed", "WHEN", "Add closed time such as a breakdown to every line, or WHEN@LINE to one (repeatable)"),
    ]
}

#[rustfmt::skip]
fn plant() -> Vec<Arg> {
    vec![
        one("zone", "ZONE", "The time zone, such as Europe/Berlin [default: UTC]"),
        many("closed", "WHEN", "Closed time: 2027-01-06, 2027-08-02..2027-08-15 or '2027-01-12 10:00..2027-01-12 14:00' (repeatable)"),
        one("until", "WHEN", "End all accepted work by this date or time"),
        one("due-time", "TIME", "What a due date with no time means [default: 24:00]"),
        one("lines", "N", "How many identical lines there are; the plant file can name lines that differ [default: 1]").allow_negative_numbers(true),
        one("setup", "TIME", "Working time before every order: 90s, 20min, 1.5h or 1:30").allow_hyphen_values(true),
        one("changeover", "TIME", "Working time whenever the product changes, where the plant file's changeovers have no row").allow_hyphen_values(true),
        one("last-product", "PRODUCT", "What the lines are set up for at the start"),
    ]
}

#[rustfmt::skip]
fn book() -> Vec<Arg> {
    vec![
        one("quantity", "COL", "The column of quantities, by its header or its number"),
        one("due", "COL", "The column of due dates"),
        many("id", "COL", "The column of order numbers; repeat it to join columns with `/`"),
        one("customer", "COL", "The column of customers"),
        one("firm", "COL", "The column in which yes, true, x or 1 marks an order as already promised"),
        one("value", "COL", "The column of what each order is worth"),
        one("product", "COL", "The column of products"),
        many("carry", "COL", "Carry this column into every output (repeatable)"),
        one("status", "COL", "Leave out the rows that this column shows as finished or cancelled"),
        one("made", "COL", "The column of what is already made or delivered, which comes off the quantity"),
        one("release", "COL", "The column of dates before which orders cannot start"),
        one("duration", "COL", "The column of running times in hours, in place of quantity divided by rate"),
        one("fixed-line", "COL", "The column of the lines that orders must run on"),
        one("together", "COL", "Accept the rows with the same text in this column all or none"),
        switch("fill-down", "Give an order's further lines the id, customer, due date and firm mark of the row above"),
        one("sheet", "NAME", "The sheet that holds the orders"),
        one("delimiter", "C", "The character between cells, or `tab`"),
        one("decimal", "MARK", "The decimal mark").value_parser(["point", "comma"]),
        one("encoding", "NAME", "The text's encoding, such as windows-1252 or cp850"),
        one("date-format", "FORMAT", "How due dates are written: a pattern such as %d/%m/%Y, or excel, unix or seconds (from the start)"),
        many("where", "TEST", "Keep only the rows that pass: COL=TEXT, COL!=TEXT, COL~TEXT (contains) or COL!~TEXT (repeatable)"),
        switch("skip-invalid", "Plan without the rows that cannot be read, and list them"),
    ]
}

fn one(name: &'static str, value: &'static str, help: &'static str) -> Arg {
    Arg::new(name).long(name).value_name(value).help(help)
}

fn many(name: &'static str, value: &'static str, help: &'static str) -> Arg {
    one(name, value, help).action(ArgAction::Append)
}

fn file(name: &'static str, value: &'static str, help: &'static str) -> Arg {
    one(name, value, help).value_parser(value_parser!(PathBuf))
}

fn switch(name: &'static str, help: &'static str) -> Arg {
    Arg::new(name).long(name).help(help).action(ArgAction::SetTrue)
}

fn all() -> impl Iterator<Item = Arg> {
    let groups = [
        ("Promises and changes", week()),
        ("More of the plant", plant()),
        ("Reading the book (all is found by itself unless an error asks)", book()),
        ("Searching", search()),
    ];
    let headed = |(heading, flags): (&'static str, Vec<Arg>)| {
        flags.into_iter().map(move |flag| flag.help_heading(heading))
    };
    usual().into_iter().chain(groups.into_iter().flat_map(headed))
}

pub struct Flags {
    pub plant: Option<PathBuf>,
    pub keep: Option<PathBuf>,
    /// Each other flag that was given, and its text.
    pub texts: Vec<(String, String)>,
}

impl Args for Flags {
    fn augment_args(command: Command) -> Command {
        command.args(all())
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl FromArgMatches for Flags {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let mut texts = Vec::new();
        for name in all().map(|flag| flag.get_id().to_string()) {
            if let Ok(Some(given)) = matches.try_get_many::<String>(&name) {
                texts.extend(given.map(|text| (name.clone(), text.clone())));
            } else if let Ok(Some(true)) = matches.try_get_one::<bool>(&name) {
                texts.push((name, "true".into()));
            }
        }
        let path = |name| matches.get_one::<PathBuf>(name).cloned();
        Ok(Self { plant: path("plant"), keep: path("keep"), texts })
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|flags| *self = flags)
    }
}
