//! The one table of settings. The flags, the plant file's keys and the workbench's labels come from
//! it, and Python's keywords are tested against it.
#![cfg_attr(not(feature = "workbench"), allow(dead_code, reason = "the faces use the rest"))]

use Section::{Book, Files, Plant, Promises, Question, Search};
use Takes::{Amount, Column, Columns, File, List, OneOf, Switch, Text};

/// What a setting is given. The text is the value's name in the help, such as `FILE`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Takes {
    Text(&'static str),
    /// It may start with a minus, which is then refused as a value and not as a flag.
    Amount(&'static str),
    OneOf(&'static str, &'static [&'static str]),
    List(&'static str),
    File(&'static str),
    Column,
    Columns,
    Switch,
}

/// What a setting is about. A plant file holds those of the plant and of the book, and the aim.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Section {
    Files,
    Plant,
    Book,
    Promises,
    Search,
    /// What a quote or a what-if asks.
    Question,
}

pub(crate) struct Row {
    pub flag: &'static str,
    pub section: Section,
    pub takes: Takes,
    /// What the workbench calls it.
    pub label: &'static str,
    pub help: &'static str,
}

macro_rules! settings {
    ($($name:ident: $flag:literal, $section:expr, $takes:expr, $label:literal, $help:literal;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub(crate) enum Setting { $($name),* }

        static TABLE: &[(Setting, Row)] = &[$(
            (Setting::$name, Row { flag: $flag, section: $section, takes: $takes, label: $label, help: $help })
        ),*];
    };
}

const OBJECTIVES: &[&str] = &["orders", "value", "quantity", "orders,value", "orders,quantity"];

settings! {
    PlantFile: "plant", Files, File("FILE"), "Plant file", "Take the settings of the plant and the book from a TOML file";
    Keep: "keep", Files, File("PLAN"), "Keep an earlier plan", "Keep the promises of an earlier .json, .csv or .xlsx plan, matched by id";

    Start: "start", Plant, Text("WHEN"), "Work starts", "When work can begin: 2027-01-04, '2027-01-04 06:00', now or next-month";
    Rate: "rate", Plant, Amount("RATE"), "Rate", "What the line makes: 120t/h, 2.5/min or 1/s; 1/h if quantities are hours";
    Zone: "zone", Plant, Text("ZONE"), "Time zone", "The time zone, such as Europe/Berlin [default: UTC]";
    Shift: "shift", Plant, List("SHIFT"), "Shifts", "A weekly shift: 'Mon-Thu 08:00-17:30', 'Sat,Sun 22:00-06:00' (repeatable) [default: round the clock]";
    Closed: "closed", Plant, List("WHEN"), "Holidays and other closed time", "Closed time: 2027-01-06, 2027-08-02..2027-08-15 or '2027-01-12 10:00..2027-01-12 14:00' (repeatable)";
    Until: "until", Plant, Text("WHEN"), "All work ends by", "End all accepted work by this date or time";
    DueTime: "due-time", Plant, Text("TIME"), "A due date with no time means", "What a due date with no time means [default: 24:00]";
    Lines: "lines", Plant, Amount("N"), "Lines that are alike", "How many identical lines there are; the plant file can name lines that differ [default: 1]";
    Setup: "setup", Plant, Amount("TIME"), "Before every order", "Working time before every order: 90s, 20min, 1.5h or 1:30";
    Changeover: "changeover", Plant, Amount("TIME"), "When the product changes", "Working time whenever the product changes, where the plant file's changeovers have no row";
    LastProduct: "last-product", Plant, Text("PRODUCT"), "At the start, set up for", "What the lines are set up for at the start";
    Freeze: "freeze", Plant, Amount("SPAN"), "Frozen window", "With --keep: the orders that start within 36h, 3d or 2w stay first on their lines";

    Grace: "grace", Plant, Amount("SPAN"), "An order may be late by", "An order may end this long after it is due, where that gains something: 36h, 3d, 2w or any";
    LateCost: "late-cost", Plant, Amount("COST"), "A day late costs", "What a day late costs: money, or a share of the order's value such as 2%";
    LeadTime: "lead-time", Plant, Amount("SPAN"), "Time after the line", "Time after the line, for cooling, finishing or transport: an order must end this long before it is due";
    MaxEarly: "max-early", Plant, Amount("SPAN"), "Start no sooner before the due date than", "An order does not start sooner than this before it is due";
    SetupAfterRelease: "setup-after-release", Plant, Switch, "A set-up needs the order's material", "A set-up or changeover cannot start before its order's release";

    MinLot: "min-lot", Plant, Amount("QUANTITY"), "Least part of an order",
        "An order may be made in parts of at least this much, on any lines, where that gains something";
    MinShare: "min-share", Plant, Amount("PERCENT"), "Least share of an order",
        "An order may be accepted short, down to this share such as 90%, and is worth that share";

    Quantity: "quantity", Book, Column, "Quantity", "The column of quantities, by its header or its number";
    Due: "due", Book, Column, "Due date", "The column of due dates";
    Id: "id", Book, Columns, "Order number", "The column of order numbers; repeat it to join columns with `/`";
    Customer: "customer", Book, Column, "Customer", "The column of customers";
    Firm: "firm", Book, Column, "Already promised", "The column in which yes, true, x or 1 marks an order as already promised";
    Value: "value", Book, Column, "Value", "The column of what each order is worth";
    Product: "product", Book, Column, "Product", "The column of products";
    Carry: "carry", Book, Columns, "Show in the plan", "Carry this column into every output (repeatable)";
    Status: "status", Book, Column, "Status", "Leave out the rows that this column shows as finished or cancelled";
    Made: "made", Book, Column, "Already made", "The column of what is already made or delivered, which comes off the quantity";
    Release: "release", Book, Column, "Earliest start", "The column of dates before which orders cannot start";
    Duration: "duration", Book, Column, "Running time", "The column of running times in hours, in place of quantity divided by rate";
    FixedLine: "fixed-line", Book, Column, "Line to run on", "The column of the lines that orders must run on";
    Together: "together", Book, Column, "Accept together", "Accept the rows with the same text in this column all or none";
    GraceColumn: "grace-column", Book, Column, "May be late by", "The column of each order's grace in days, or of its last date";
    LateCostColumn: "late-cost-column", Book, Column, "Cost of a day late", "The column of what a day late costs for each order";
    LeadTimeColumn: "lead-time-column", Book, Column, "Days after the line", "The column of each order's lead time in days";
    Priority: "priority", Book, Column, "Priority", "The column of priorities: a lower number, High or A comes first, and an empty cell last";
    MinLotColumn: "min-lot-column", Book, Column, "Least part", "The column of each order's least part";
    MinShareColumn: "min-share-column", Book, Column, "Least share", "The column of the share, in percent, down to which each order may be short";
    FillDown: "fill-down", Book, Switch, "An order's further lines take its number, customer and due date from the row above", "Give an order's further lines the id, customer, due date and firm mark of the row above";
    Sheet: "sheet", Book, Text("NAME"), "Sheet", "The sheet that holds the orders";
    Delimiter: "delimiter", Book, Text("C"), "Between cells", "The character between cells, or `tab`";
    Decimal: "decimal", Book, OneOf("MARK", &["point", "comma"]), "Decimal mark", "The decimal mark";
    Encoding: "encoding", Book, Text("NAME"), "Encoding", "The text's encoding, such as windows-1252 or cp850";
    DateFormat: "date-format", Book, Text("FORMAT"), "Dates are written", "How due dates are written: a pattern such as %d/%m/%Y, or excel, unix or seconds (from the start)";
    Where: "where", Book, List("TEST"), "Plan only the rows where", "Keep only the rows that pass: COL=TEXT, COL!=TEXT, COL~TEXT (contains) or COL!~TEXT (repeatable)";
    SkipInvalid: "skip-invalid", Book, Switch, "Plan without the rows that cannot be read", "Plan without the rows that cannot be read, and list them";

    AllowLate: "allow-late", Promises, Switch, "Let promises break", "Plan even when the promises cannot all be on time, and give each broken one a new date";
    Spread: "spread", Promises, Switch, "Share the delay", "As --allow-late, but share the delay: the longest is as short as can be, and then the total";
    Reshuffle: "reshuffle", Promises, Switch, "Let kept orders move freely", "With --keep: keep only the promises, and move orders for any gain";
    Running: "running", Promises, List("ID"), "Running", "This order is on a line now: it is promised, and runs first; ID@LINE says which (once for each line)";
    Take: "take", Promises, List("WHICH"), "Take", "Make orders firm, by an id or a test such as Customer=Acme (repeatable)";
    Prefer: "prefer", Promises, List("WHICH"), "Prefer", "Put orders before every priority, without promising them, by an id or a test (repeatable)";
    Drop: "drop", Promises, List("WHICH"), "Drop", "Reject orders even if they are promised, by an id or a test (repeatable)";
    AddShift: "add-shift", Promises, List("SHIFT"), "Add a shift", "Add a shift to every line, or SHIFT@LINE to one (repeatable)";
    AddClosed: "add-closed", Promises, List("WHEN"), "Add a breakdown", "Add closed time such as a breakdown to every line, or WHEN@LINE to one (repeatable)";

    Maximize: "maximize", Search, OneOf("WHAT", OBJECTIVES), "Aim", "What to have the most of; `orders`, the fewest rejections, is the default";
    TimeLimit: "time-limit", Search, Amount("SECONDS"), "Time to search", "How long to search; Ctrl-C also ends it with the best plan so far [default: 10, or until a search for sequences stops gaining]";
    Gap: "gap", Search, Amount("PERCENT"), "Close enough", "End a search once its plan is this close to the bound";

    By: "by", Question, Text("DUE"), "Wanted by, if you know", "Say whether it can be promised by this date, and how much fits by then";
    Of: "of", Question, Text("PRODUCT"), "Product", "The new order's product [default: whichever would take the longest]";
    Items: "items", Question, File("FILE"), "Items", "In place of QUANTITY: a small book of quantities and products, which gets one date";
    WithPlant: "with-plant", Question, File("FILE"), "Another plant", "Weigh any other change: the second plan uses this plant file";
}

impl Setting {
    pub fn all() -> impl Iterator<Item = Self> + Clone {
        TABLE.iter().map(|&(setting, _)| setting)
    }

    pub fn of_section(section: Section) -> impl Iterator<Item = Self> + Clone {
        Self::all().filter(move |setting| setting.row().section == section)
    }

    /// Those that stand outside a plant file's tables: the plant's, and the aim.
    pub fn of_plant_file() -> impl Iterator<Item = Self> + Clone {
        Self::of_section(Plant).chain([Self::Maximize])
    }

    /// The setting with this flag, keyword or key.
    pub fn called(name: &str) -> Option<Self> {
        let keyword = name.replace('-', "_");
        Self::all().find(|setting| setting.keyword() == keyword || setting.key() == keyword)
    }

    pub fn row(self) -> &'static Row {
        &TABLE[self as usize].1
    }

    /// Its name in Python.
    pub fn keyword(self) -> String {
        self.row().flag.replace('-', "_")
    }

    /// Its name in a plant file.
    pub fn key(self) -> String {
        if self == Self::Shift { "shifts".into() } else { self.keyword().replace("_column", "") }
    }

    pub fn is_list(self) -> bool {
        matches!(self.row().takes, List(_) | Columns)
    }
}

#[cfg(test)]
mod tests {
    use std::fmt::Write;

    use super::*;

    const PAGE: &str = "docs/reference/settings.md";

    fn table(heading: &str, section: Section) -> String {
        let mut text = format!(
            "\n## {heading}\n\n| flag | key | in the workbench | meaning |\n| --- | --- | --- | --- |\n"
        );
        for setting in Setting::of_section(section) {
            let Row { flag, takes, label, help, .. } = setting.row();
            let value = match *takes {
                Text(name) | Amount(name) | OneOf(name, _) | List(name) | File(name) => {
                    format!(" {name}")
                }
                Column | Columns => " COL".into(),
                Switch => String::new(),
            };
            let is_filed =
                section == Book || Setting::of_plant_file().any(|other| other == setting);
            let key = if is_filed { format!("`{}`", setting.key()) } else { String::new() };
            writeln!(text, "| `--{flag}{value}` | {key} | {label} | {help} |").unwrap();
        }
        text
    }

    /// With `UPDATE_DOCS` set, it writes the page first.
    #[test]
    fn the_manual_lists_every_setting_as_the_table_has_it() {
        let sections = [
            ("Files", Files),
            ("The plant", Plant),
            ("The book, under `[book]`", Book),
            ("Promises and changes", Promises),
            ("The search", Search),
            ("Quotes and what-ifs", Question),
        ];
        let page = std::fs::read_to_string(PAGE).unwrap();
        let opening = page.split_inclusive("-->\n").next().unwrap();
        let wanted = opening.to_owned()
            + &sections.map(|(heading, section)| table(heading, section)).concat();
        if std::env::var_os("UPDATE_DOCS").is_some() {
            std::fs::write(PAGE, &wanted).unwrap();
        }
        assert!(
            std::fs::read_to_string(PAGE).unwrap() == wanted,
            "run this test with UPDATE_DOCS=1"
        );
    }
}
