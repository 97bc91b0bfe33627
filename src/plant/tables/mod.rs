//! The plant file's tables of lines, rates, changeovers and closed time.

mod candidate;
mod cells;
mod file;
mod header;
mod keys;
mod patterns;
mod rows;

pub(crate) use cells::Units;
pub(crate) use file::table_in;
pub(crate) use patterns::{Patterns, as_code, folded};

use std::sync::Arc;

use super::{LineNames, Plant};
use crate::notation::text::{grouped, quoted};
use crate::notation::{Problem, ProblemKind};
use crate::settings::Setting;
use crate::sheets::Source;

/// The most rows in a table, or filled cells in a matrix.
const MAX_ROWS: usize = 5_000_000;

/// The place of a key in [`Table::keys`].
mod key {
    // Of the lines.
    pub const NAME: usize = 0;
    pub const SETUP: usize = 4;
    // Of the rates. The lines have their rate in the same place.
    pub const PRODUCT: usize = 0;
    pub const RATE: usize = 1;
    pub const LINE_OF_RATE: usize = 2;
    pub const CAPABLE: usize = 3;
    // Of the changeovers. Closed time has the first two as well.
    pub const FROM: usize = 0;
    pub const TO: usize = 1;
    pub const TIME: usize = 2;
    pub const LINE_OF_CHANGEOVER: usize = 3;
    // Of closed time.
    pub const LINE_OF_CLOSURE: usize = 2;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Table {
    Lines,
    Rates,
    Changeovers,
    Closed,
}

/// A row of a table. Each of its cells is in the place that its key has in [`Table::keys`].
#[derive(Clone)]
pub(crate) struct Record<'a> {
    pub number: u32,
    pub cells: [&'a str; 6],
    pub units: &'a Units,
}

/// Rows that give a rate or a time to some products. The first that matches wins.
#[derive(Clone, Debug)]
pub(crate) struct Rules<T> {
    /// The table in messages, ready for a row's number: `rates.csv, row`.
    pub source: String,
    pub products: Patterns,
    pub lines: Patterns,
    pub rows: Vec<Rule<T>>,
    /// The empty cells of a matrix, which are no rows. They may name a line that the plant lacks.
    pub blanks: Vec<Rule<()>>,
}

#[derive(Clone, Debug)]
pub(crate) struct Rule<T> {
    pub number: u32,
    /// Patterns of products. A rate has the same twice.
    pub from: u32,
    pub to: u32,
    pub line: u32,
    pub value: T,
}

impl Table {
    pub const ALL: [Self; 4] = [Self::Lines, Self::Rates, Self::Changeovers, Self::Closed];

    pub fn called(key: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|table| table.name() == key)
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Lines => "lines",
            Self::Rates => "rates",
            Self::Changeovers => "changeovers",
            Self::Closed => "closed",
        }
    }

    /// Whether the `text` that its key is given names a file, and is no count of lines and no date.
    pub fn is_file(self, text: &str) -> bool {
        match self {
            Self::Closed => text.rsplit_once('.').is_some_and(|(_, ending)| {
                ending.len() > 2 && ending.bytes().all(|letter| letter.is_ascii_alphabetic())
            }),
            _ => text.parse::<f64>().is_err(),
        }
    }

    /// The place among its keys of the line.
    fn line(self) -> usize {
        match self {
            Self::Lines => key::NAME,
            Self::Rates => key::LINE_OF_RATE,
            Self::Changeovers => key::LINE_OF_CHANGEOVER,
            Self::Closed => key::LINE_OF_CLOSURE,
        }
    }

    /// The place among its keys of the rate or the time.
    fn measure(self) -> usize {
        if self == Self::Changeovers { key::TIME } else { key::RATE }
    }

    /// Its keys, and how many of the first ones must be given.
    pub fn keys(self) -> (&'static [&'static str], usize) {
        match self {
            Self::Lines => (&["name", "rate", "shifts", "closed", "setup", "last_product"], 1),
            Self::Rates => (&["product", "rate", "line", "capable"], 2),
            Self::Closed => (&["from", "to", "line"], 1),
            Self::Changeovers => (&["from", "to", "time", "line"], 3),
        }
    }
}

impl Plant {
    /// One more row of the rates: what `line` makes of `product`, or `none` if it cannot. In either
    /// name `*` matches any text, and the first row that matches wins.
    pub fn add_rate(self, product: &str, line: &str, rate: &str) -> Result<Self, Problem> {
        let number = self.rates.rows.len() + 1;
        self.with_row(Table::Rates, number, [product, rate, line, "", "", ""])
    }

    /// The same for the changeovers: the `time` that `line` needs between two products.
    pub fn add_changeover(
        self,
        from: &str,
        to: &str,
        line: &str,
        time: &str,
    ) -> Result<Self, Problem> {
        let number = self.changeovers.rows.len() + 1;
        self.with_row(Table::Changeovers, number, [from, to, time, line, "", ""])
    }

    fn with_row(mut self, table: Table, number: usize, cells: [&str; 6]) -> Result<Self, Problem> {
        if number == 1 {
            self.start_table(table, format!("the plant's {}, row", table.name()));
        }
        let record =
            Record { number: number as u32, cells: cells.map(str::trim), units: &Units::NONE };
        self.add_row(table, &record)?;
        Ok(self)
    }

    /// Empties a table, whose rows will come from `source`.
    pub(crate) fn start_table(&mut self, table: Table, source: String) {
        match table {
            Table::Lines => self.lines.clear(),
            Table::Closed => self.closed.clear(),
            Table::Rates => self.rates = Rules { source, ..Rules::default() }.into(),
            Table::Changeovers => self.changeovers = Rules { source, ..Rules::default() }.into(),
        }
    }

    /// Reads a table from a CSV file or a workbook, as a list or a matrix.
    pub(crate) fn read_table(
        &mut self,
        table: Table,
        source: impl Source,
        name: &str,
    ) -> Result<(), Problem> {
        file::read(self, table, source, name)
    }

    pub(crate) fn add_row(&mut self, table: Table, record: &Record<'_>) -> Result<(), Problem> {
        record.check_required(table)?;
        match table {
            Table::Lines => self.push_line(cells::line(record)?),
            Table::Rates => {
                let [_, rate, _, capable, ..] = record.cells;
                let rate = if !capable.is_empty() && !cells::is_capable(capable)? {
                    None
                } else if rate.is_empty() {
                    return Ok(());
                } else {
                    cells::rate(rate, record.units)?
                };
                Arc::make_mut(&mut self.rates).push(record.number, record.names(table), rate)
            }
            Table::Changeovers => {
                let time = cells::changeover(record.cells[key::TIME], record.units)?;
                Arc::make_mut(&mut self.changeovers).push(record.number, record.names(table), time)
            }
            Table::Closed => {
                let [from, to, line, ..] = record.cells;
                let to = if to.is_empty() { String::new() } else { format!("..{to}") };
                let line =
                    if matches!(line, "" | "*") { String::new() } else { format!("@{line}") };
                self.push_closure(&format!("{from}{to}{line}"), Setting::Closed)
            }
        }
    }

    /// Notes an empty cell of a matrix.
    fn add_blank(&mut self, table: Table, record: &Record<'_>) -> Result<(), Problem> {
        let names = record.names(table);
        match table {
            Table::Rates => Arc::make_mut(&mut self.rates).push_blank(record.number, names),
            _ => Arc::make_mut(&mut self.changeovers).push_blank(record.number, names),
        }
    }
}

impl Record<'_> {
    fn check_required(&self, table: Table) -> Result<(), Problem> {
        let (keys, required) = table.keys();
        // Such a row needs no rate.
        let says_if_capable = table == Table::Rates && !self.cells[key::CAPABLE].is_empty();
        let required = if says_if_capable { 1 } else { required };
        let Some(at) = self.cells[..required].iter().position(|cell| cell.is_empty()) else {
            return Ok(());
        };
        let any = if table == Table::Closed { "" } else { "; * is any product" };
        let help =
            format!("give each row of {} its {}{any}", table.name(), keys[..required].join(", "));
        Err(ProblemKind::Setting.problem(format!("{} is missing", quoted(keys[at])), help))
    }

    /// The `from`, `to` and `line` of the [`Rule`] for a rate or a changeover.
    fn names(&self, table: Table) -> [&str; 3] {
        let keys = match table {
            Table::Rates => [key::PRODUCT, key::PRODUCT, key::LINE_OF_RATE],
            _ => [key::FROM, key::TO, key::LINE_OF_CHANGEOVER],
        };
        keys.map(|key| self.cells[key])
    }
}

#[cfg(feature = "workbench")]
impl Plant {
    /// Whether a file is plainly a `table` of this plant, by its header.
    pub(crate) fn recognizes(&self, table: Table, source: impl Source) -> bool {
        file::is_of(self, table, source)
    }

    /// Refuses a rate or a changeover for a line that it does not have.
    pub(crate) fn check_lines(&self) -> Result<(), Problem> {
        let names = self.line_names();
        self.rates.lines_of(&names).map_err(|problem| problem.about("rates"))?;
        self.changeovers.lines_of(&names).map(drop).map_err(|problem| problem.about("changeovers"))
    }
}

impl<T> Default for Rules<T> {
    fn default() -> Self {
        Self {
            source: String::new(),
            products: Patterns::default(),
            lines: Patterns::default(),
            rows: Vec::new(),
            blanks: Vec::new(),
        }
    }
}

impl<T> Rules<T> {
    fn push(&mut self, number: u32, names: [&str; 3], value: T) -> Result<(), Problem> {
        if self.rows.len() == MAX_ROWS {
            let message =
                format!("the table has more than the limit of {} rows", grouped(MAX_ROWS));
            return Err(ProblemKind::Limit
                .problem(message, "give alike products one row, with * in their names"));
        }
        let rule = self.rule(number, names, value)?;
        self.rows.push(rule);
        Ok(())
    }

    /// Blanks serve only for a warning, so those past the limit are dropped.
    fn push_blank(&mut self, number: u32, names: [&str; 3]) -> Result<(), Problem> {
        if self.blanks.len() < MAX_ROWS {
            let blank = self.rule(number, names, ())?;
            self.blanks.push(blank);
        }
        Ok(())
    }

    fn rule<U>(
        &mut self,
        number: u32,
        [from, to, line]: [&str; 3],
        value: U,
    ) -> Result<Rule<U>, Problem> {
        let (from, to) = (self.products.add(from)?, self.products.add(to)?);
        let line = self.lines.add(if line.is_empty() { "*" } else { line })?;
        Ok(Rule { number, from, to, line, value })
    }

    /// A problem with one of its rows.
    pub fn locate(&self, rule: &Rule<T>, problem: Problem) -> Problem {
        problem.within(format!("{} {}", self.source, rule.number))
    }

    /// For each of its patterns of lines, whether it matches each line. One that matches none is an error.
    pub fn lines_of(&self, names: &LineNames) -> Result<Vec<Vec<bool>>, Problem> {
        let mut lines = vec![vec![false; names.0.len()]; self.lines.len()];
        for (line, name) in names.0.iter().enumerate() {
            for pattern in self.lines.matching(&folded(name)) {
                lines[pattern as usize][line] = true;
            }
        }
        let is_known: Vec<bool> = lines.iter().map(|matches| matches.contains(&true)).collect();
        if let Some(rule) = self.rows.iter().find(|rule| !is_known[rule.line as usize]) {
            names
                .expect(self.lines.text(rule.line))
                .map_err(|problem| self.locate(rule, problem))?;
        }
        Ok(lines)
    }
}
