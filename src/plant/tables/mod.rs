//! The plant file's tables of lines, rates and changeovers.

mod file;
mod patterns;

pub(crate) use patterns::{Patterns, folded};

use super::line::Line;
use super::rate::Rate;
use super::{LineNames, Plant};
use crate::notation::span::{self, Span};
use crate::notation::text::{grouped, quoted};
use crate::notation::{Problem, ProblemKind};
use crate::sheets::Source;

/// The most rows in a table, or filled cells in a matrix.
const MAX_ROWS: usize = 5_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Table {
    Lines,
    Rates,
    Changeovers,
}

/// A row of a table. Each of its cells is in the place that its key has in [`Table::keys`].
#[derive(Clone, Default)]
pub(crate) struct Record<'a> {
    pub number: u32,
    pub cells: [&'a str; 6],
    /// The header over its rate or time, which may have their unit.
    pub header: &'a str,
}

/// Rows that give a rate or a time to some products. The first that matches wins.
#[derive(Clone, Debug)]
pub(crate) struct Rules<T> {
    /// The table in messages, ready for a row's number: `rates.csv, row`.
    pub source: String,
    pub products: Patterns,
    pub lines: Patterns,
    pub rows: Vec<Rule<T>>,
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
    pub const ALL: [Self; 3] = [Self::Lines, Self::Rates, Self::Changeovers];

    pub fn called(key: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|table| table.name() == key)
    }

    pub fn name(self) -> &'static str {
        ["lines", "rates", "changeovers"][self as usize]
    }

    /// The place among its keys of the rate or the time.
    fn measure(self) -> usize {
        if self == Self::Changeovers { 2 } else { 1 }
    }

    /// Its keys, of which so many must be given and come first.
    pub fn keys(self) -> (&'static [&'static str], usize) {
        match self {
            Self::Lines => (&["name", "rate", "shifts", "closed", "setup", "last_product"], 1),
            Self::Rates => (&["product", "rate", "line"], 2),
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
        let record = Record { number: number as u32, cells: cells.map(str::trim), header: "" };
        self.add_row(table, &record).map(|()| self)
    }
    /// Empties a table, whose rows will come from `source`.
    pub(crate) fn start_table(&mut self, table: Table, source: String) {
        match table {
            Table::Lines => self.lines.clear(),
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
        let (keys, required) = table.keys();
        if let Some(at) = record.cells[..required].iter().position(|cell| cell.is_empty()) {
            let help = format!(
                "give each row of {} its {}; * is any product",
                table.name(),
                keys[..required].join(", ")
            );
            return Err(
                ProblemKind::Setting.problem(format!("{} is missing", quoted(keys[at])), help)
            );
        }
        let [first, second, third, fourth, ..] = record.cells;
        match table {
            Table::Lines => self.push_line(line(record)?),
            Table::Rates => {
                let rate = rate(second, record.header)?;
                std::sync::Arc::make_mut(&mut self.rates).push(
                    record.number,
                    [first, first, third],
                    rate,
                )
            }
            Table::Changeovers => {
                let time = time(third, record.header)?;
                std::sync::Arc::make_mut(&mut self.changeovers).push(
                    record.number,
                    [first, second, fourth],
                    time,
                )
            }
        }
    }
}

fn line(record: &Record<'_>) -> Result<Line, Problem> {
    let [name, own_rate, shifts, closed, setup, last_product] = record.cells;
    let mut line = Line::new(name).last_product(last_product)?;
    if !own_rate.is_empty() {
        line.rate = rate(own_rate, record.header)?;
    }
    if !shifts.is_empty() {
        line = line.shifts(items(shifts))?;
    }
    if !setup.is_empty() {
        line.setup = Some(time(setup, "")?);
    }
    line.closed(items(closed))
}

/// The shifts or the closures in one cell.
fn items(cell: &str) -> impl Iterator<Item = &str> {
    cell.split([';', '\n']).filter(|item| !item.trim().is_empty())
}

/// `None` means that the product cannot run there.
fn rate(text: &str, header: &str) -> Result<Option<Rate>, Problem> {
    if text.eq_ignore_ascii_case("none") {
        return Ok(None);
    }
    let unit =
        header.rsplit(['(', '[', ' ', '_']).next().unwrap_or_default().trim_end_matches([')', ']']);
    let rate = Rate::parse(text).or_else(|| {
        Rate::parse(&format!("{text}{unit}")).filter(|_| !text.ends_with(char::is_alphabetic))
    });
    rate.map(Some).ok_or_else(|| {
        let help =
            "give it per hour, minute or second, like 80t/h, or none; the unit may be in the header, as in \"rate (t/h)\"";
        ProblemKind::Setting.problem(format!("{} is not a rate", quoted(text)), help)
    })
}

fn time(text: &str, header: &str) -> Result<Span, Problem> {
    Span::parse(text, span::unit_in_header(header)).ok_or_else(|| {
        let help = "write it like 90s, 20min, 1.5h or 1:30, with no thousands mark";
        ProblemKind::Setting.problem(format!("{} is not a length of time", quoted(text)), help)
    })
}

impl<T> Default for Rules<T> {
    fn default() -> Self {
        Self {
            source: String::new(),
            products: Patterns::default(),
            lines: Patterns::default(),
            rows: Vec::new(),
        }
    }
}

impl<T> Rules<T> {
    fn push(&mut self, number: u32, [from, to, line]: [&str; 3], value: T) -> Result<(), Problem> {
        if self.rows.len() == MAX_ROWS {
            let message =
                format!("the table has more than the limit of {} rows", grouped(MAX_ROWS));
            return Err(ProblemKind::Limit
                .problem(message, "give alike products one row, with * in their names"));
        }
        let (from, to) = (self.products.add(from)?, self.products.add(to)?);
        let line = self.lines.add(if line.is_empty() { "*" } else { line })?;
        self.rows.push(Rule { number, from, to, line, value });
        Ok(())
    }

    /// A problem with one of its rows.
    pub fn locate(&self, rule: &Rule<T>, problem: Problem) -> Problem {
        problem.within(format!("{} {}", self.source, rule.number))
    }

    /// For each of its patterns of lines, whether it matches each line. One that matches none is an error.
    pub fn lines_of(&self, names: &LineNames) -> Result<Vec<Vec<bool>>, Problem> {
        let mut lines = vec![vec![false; names.0.len()]; self.lines.len()];
        for (line, name) in names.0.iter().enumerate() {
            self.lines
                .matching(&folded(name))
                .for_each(|pattern| lines[pattern as usize][line] = true);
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
