//! Finds a table's header, and tells a list from a matrix by the cells under it.

use std::cmp::Reverse;
use std::collections::HashSet;

use super::cells::{is_measure, is_word};
use super::header::{Certainty, Header, Matrix};
use super::key::{
    CAPABLE, FROM, LINE_OF_CHANGEOVER, LINE_OF_CLOSURE, LINE_OF_RATE, PRODUCT, RATE, TIME, TO,
};
use super::patterns::compared;
use super::{Table, keys};
use crate::notation::date::Spelled;
use crate::notation::vocabulary::split_remark;
use crate::plant::LineNames;
use crate::sheets::{Preview, Row};

/// The header is among this many rows.
const TITLE_ROWS: usize = 30;
/// So many columns on the left may hold keys, or describe the products of a matrix.
const KEY_COLUMNS: usize = 60;
/// No header is longer.
const LONGEST: usize = 200;

/// A row that may be the header, and the rows under it.
struct Candidate<'a> {
    table: Table,
    /// The plant's, if they have been given.
    lines: Option<&'a LineNames>,
    row: u32,
    cells: Vec<String>,
    sample: Vec<Row<'a>>,
}

/// The first of the surest rows.
pub(super) fn find_header(
    preview: &Preview,
    table: Table,
    lines: Option<&LineNames>,
) -> Option<Header> {
    let mut best: Option<Header> = None;
    for (place, row) in preview.rows().enumerate() {
        let sample = preview.rows().skip(place + 1).collect();
        let candidate = Candidate { table, lines, row: row.number, cells: texts(row), sample };
        let mut found = candidate.named_list();
        if found.is_none() && place < TITLE_ROWS {
            found = candidate.by_cells();
        }
        if let Some(found) = found
            && best.as_ref().is_none_or(|best| found.certainty > best.certainty)
        {
            best = Some(found);
        }
        if best.as_ref().is_some_and(|best| best.is_sure()) {
            break;
        }
    }
    best.map(|header| header.with_units(preview))
}

/// How much a row looks like a header, whatever is under it.
pub(super) fn score(row: Row<'_>, table: Table) -> usize {
    let cells = texts(row);
    let known = keys::columns(&cells[..cells.len().min(KEY_COLUMNS)], table, |_, _| true);
    // With the wrong delimiter, the one cell wraps a name too.
    if cells.len() > 1 { 1 + known.iter().flatten().count() } else { 0 }
}

/// With plain brackets in place of full-width ones.
fn texts(row: Row<'_>) -> Vec<String> {
    let narrowed = |text: &str| text.replace('（', "(").replace('）', ")");
    row.cells().map(|cell| narrowed(cell.text)).collect()
}

fn is_past_corner(column: Option<usize>) -> bool {
    column.is_some_and(|at| at > 0)
}

impl Candidate<'_> {
    fn column(&self, at: usize) -> impl Iterator<Item = &str> + Clone {
        self.sample.iter().map(move |row| row.cell(at).text).filter(|text| !text.is_empty())
    }

    fn names_in(&self, at: usize) -> HashSet<String> {
        self.column(at).map(compared).collect()
    }

    fn mostly(&self, at: usize, test: impl Fn(&str) -> bool) -> bool {
        2 * self.column(at).filter(|text| test(text)).count() > self.column(at).count()
    }

    fn holds_text(&self, at: usize) -> bool {
        self.mostly(at, |text| !is_measure(text))
    }

    /// Whether a column mostly names lines that the plant has been given.
    fn holds_lines(&self, at: usize) -> bool {
        self.lines.is_some() && self.mostly(at, |name| self.is_line(name))
    }

    /// Lines that are only counted have numbers for names.
    fn is_line(&self, name: &str) -> bool {
        match self.lines {
            Some(lines) => lines.find(name).is_some() || lines.find(split_remark(name).0).is_some(),
            None => name.parse::<u8>().is_ok(),
        }
    }

    /// The column of each key, if this row is the header of a list.
    fn places(&self) -> Vec<Option<usize>> {
        let suits = |at: usize, key: &str| match key {
            "rate" | "time" | "setup" => !self.holds_text(at) && !self.is_line(&self.cells[at]),
            "line" => {
                !self.is_line(&self.cells[at])
                    && (self.holds_text(at) || self.mostly(at, |name| self.is_line(name)))
            }
            "name" => {
                self.cells.len() == 1
                    || self.cells.iter().filter(|cell| !cell.is_empty()).count() > 1
            }
            _ => true,
        };
        let headers =
            self.cells.iter().take(KEY_COLUMNS).map(|cell| cell.chars().take(LONGEST).collect());
        keys::columns(&headers.collect::<Vec<String>>(), self.table, suits)
    }

    fn header(
        &self,
        places: Vec<Option<usize>>,
        matrix: Option<Matrix>,
        certainty: Certainty,
    ) -> Header {
        Header { row: self.row, cells: self.cells.clone(), places, matrix, certainty }
    }

    /// This row as the header of a list, if it names the keys that are needed.
    fn named_list(&self) -> Option<Header> {
        let places = self.places();
        let (keys, required) = self.table.keys();
        let is_of_rates = self.table == Table::Rates;
        let is_whole = places[..required].iter().all(Option::is_some)
            || is_of_rates && places[PRODUCT].is_some() && places[CAPABLE].is_some();
        // A title, or a product across a matrix, may wrap a key's name.
        let is_sure = places.iter().zip(keys).any(|(place, key)| {
            place.is_some_and(|at| keys::is_name_of(&self.cells[at], self.table, key))
        });
        let is_alone = places.iter().flatten().count() == 1;
        let certainty = if is_alone && !is_sure { Certainty::Guessed } else { Certainty::Named };
        let is_corner = is_of_rates
            && places[RATE] == Some(0)
            && is_past_corner(places[PRODUCT])
            && self.cells.iter().any(|cell| self.is_line(cell));
        let has_products_for_times =
            self.table == Table::Changeovers && places[TIME] == Some(0) && self.holds_text(0);
        (is_whole && !is_corner && !has_products_for_times)
            .then(|| self.header(places, None, certainty))
    }

    /// This row as a header, going by the cells under it.
    fn by_cells(&self) -> Option<Header> {
        match self.table {
            Table::Rates => self.of_rates(),
            Table::Changeovers => self.of_changeovers(),
            Table::Closed => self.of_closures(),
            Table::Lines => None,
        }
    }

    /// A list, which has no header if this row's cell for the `key` is `like_data`.
    fn guessed(
        &self,
        places: Vec<Option<usize>>,
        key: usize,
        like_data: impl Fn(&str) -> bool,
    ) -> Header {
        let is_data =
            places[key].is_some_and(|at| !self.cells[at].is_empty() && like_data(&self.cells[at]));
        let header = self.header(places, None, Certainty::Guessed);
        if !is_data {
            return header;
        }
        let cells = (1..=self.cells.len()).map(|number| format!("Column {number}")).collect();
        Header { row: self.row - 1, cells, ..header }
    }

    /// The columns among the first that have a header and no key.
    fn free(&self, places: &[Option<usize>]) -> Vec<usize> {
        let first = 0..self.cells.len().min(KEY_COLUMNS);
        first.filter(|&at| !self.cells[at].is_empty() && !places.contains(&Some(at))).collect()
    }

    /// Whether a column past the corner is headed by the name of a `key`, so that the row tops no matrix.
    fn is_headed(&self, at: Option<usize>, key: &str) -> bool {
        at.is_some_and(|at| at > 0 && keys::is_name_of(&self.cells[at], self.table, key))
    }

    fn of_closures(&self) -> Option<Header> {
        let is_date = |text: &str| Spelled::parse(text).is_some();
        let mut dates = (0..self.cells.len().min(KEY_COLUMNS))
            .filter(|&at| self.mostly(at, is_date) || is_date(&self.cells[at]));
        let places = vec![Some(dates.next()?), dates.next(), self.places()[LINE_OF_CLOSURE]];
        Some(self.guessed(places, FROM, is_date))
    }

    fn of_rates(&self) -> Option<Header> {
        const LINES_ACROSS: [usize; 3] = [PRODUCT, LINE_OF_RATE, RATE];
        const LINES_DOWN: [usize; 3] = [LINE_OF_RATE, PRODUCT, RATE];
        let places = self.places();
        let is_line = |name: &str| self.is_line(name);
        let has_lines_across = self.cells.iter().skip(1).any(|cell| is_line(cell));
        let has_lines_down = self.holds_lines(0);
        let is_labelled = places[PRODUCT].is_some();
        let side = places[PRODUCT].filter(|&at| !is_line(&self.cells[at])).unwrap_or(0);
        let free = self.free(&places);
        let rates: Vec<usize> =
            free.iter().copied().filter(|&at| at > 0 && !self.holds_text(at)).collect();
        let is_list = is_past_corner(places[RATE]) && rates.is_empty()
            || is_past_corner(places[LINE_OF_RATE]) && rates.len() == 1;

        if has_lines_across && self.lines.is_some() {
            self.matrix(LINES_ACROSS, side, None, Certainty::Matching, is_line)
        } else if is_list && !has_lines_across {
            let rate = places[RATE].or(rates.first().copied());
            let mut others = free.into_iter().filter(|&at| Some(at) != rate);
            let line = places[LINE_OF_RATE].or(others.clone().find(|&at| self.holds_lines(at)));
            let product = places[PRODUCT].or(others.find(|&at| Some(at) != line))?;
            let places = vec![Some(product), rate, line, places[CAPABLE]];
            Some(self.header(places, None, Certainty::Guessed))
        } else if places[LINE_OF_RATE] == Some(0) || has_lines_down && !is_labelled {
            let certainty = if has_lines_down { Certainty::Labelled } else { Certainty::Possible };
            self.matrix(LINES_DOWN, 0, None, certainty, |_| false)
        } else if self.is_headed(places[RATE], "rate") || places[LINE_OF_RATE].is_some() {
            None
        } else {
            let certainty = if is_labelled { Certainty::Labelled } else { Certainty::Possible };
            self.matrix(LINES_ACROSS, side, None, certainty, is_line)
        }
    }

    fn of_changeovers(&self) -> Option<Header> {
        let places = self.places();
        let line = places[LINE_OF_CHANGEOVER].filter(|&at| {
            keys::is_name_of(&self.cells[at], self.table, "line") || self.holds_text(at)
        });
        let (mut side, is_square) = self.side_of_changeovers(line)?;
        let certainty = if is_square {
            Certainty::Matching
        } else if let Some(list) = self.list_of_changeovers(&places, line) {
            return Some(list);
        } else if self.is_headed(places[TO], "to") || self.is_headed(places[TIME], "time") {
            return None;
        } else if let Some(from) = places[FROM]
            && (from <= side.max(1) || self.is_headed(Some(from), "from"))
        {
            side = from;
            Certainty::Labelled
        } else {
            Certainty::Possible
        };
        let down = self.names_in(side);
        self.matrix([FROM, TO, TIME], side, line, certainty, |name| down.contains(&compared(name)))
    }

    /// The first column that shares the most names with this row, and whether they are enough for
    /// a square matrix.
    fn side_of_changeovers(&self, line: Option<usize>) -> Option<(usize, bool)> {
        let top: Vec<String> = self.cells.iter().map(|cell| compared(cell)).collect();
        let across = |side: usize| (0..top.len()).filter(move |&at| at != side);
        let shared = |side: usize| {
            let names = self.names_in(side);
            across(side).filter(|&at| names.contains(&top[at]) && !self.holds_text(at)).count()
        };
        // Codes down the side are numbers too, but no times stand before them.
        let may_be_side = |&at: &usize| {
            self.holds_text(at)
                || (0..at).all(|before| Some(before) == line || self.holds_text(before))
        };
        let sides =
            (0..top.len().min(KEY_COLUMNS)).filter(|&at| Some(at) != line).filter(may_be_side);
        let (matching, Reverse(side)) = sides.map(|at| (shared(at), Reverse(at))).max()?;
        let width = across(side).filter(|&at| !top[at].is_empty()).count();
        let height = self.names_in(side).len();
        Some((side, 2 * matching > width.min(height).max(1)))
    }

    /// Two columns of the same products, and one of times.
    fn list_of_changeovers(&self, places: &[Option<usize>], line: Option<usize>) -> Option<Header> {
        let is_of_lines = |&at: &usize| self.holds_lines(at) && self.holds_text(at);
        let line = line.or(self.free(places).into_iter().find(is_of_lines));
        let mut free = self.free(&[places[FROM], places[TO], places[TIME], line]).into_iter();
        let from = places[FROM].or_else(|| free.next())?;
        let products = self.names_in(from);
        let holds_products = |&at: &usize| {
            self.mostly(at, |name| products.contains(&compared(name)))
                || self.holds_text(at) && !keys::only_describes(&self.cells[at])
        };
        let to = places[TO].filter(holds_products).or_else(|| free.find(holds_products))?;
        let times: Vec<usize> = free.filter(|&at| self.mostly(at, is_measure)).collect();
        let only_time = if let [only] = times[..] { Some(only) } else { None };
        let time = places[TIME].or(only_time)?;
        Some(self.guessed(vec![Some(from), Some(to), Some(time), line], TIME, is_measure))
    }

    /// A column that holds words only describes the products, unless its header `belongs` across the top.
    fn matrix(
        &self,
        [down, across, within]: [usize; 3],
        side: usize,
        line: Option<usize>,
        certainty: Certainty,
        belongs: impl Fn(&str) -> bool,
    ) -> Option<Header> {
        let mut places = vec![None; self.table.keys().0.len()];
        places[down] = Some(side);
        if line.is_some() {
            places[self.table.line()] = line;
        }
        let others = (0..self.cells.len())
            .filter(|&at| !self.cells[at].is_empty() && !places.contains(&Some(at)));
        let describes = |at: usize| {
            !belongs(&self.cells[at])
                && (self.mostly(at, is_word) || keys::only_describes(&self.cells[at]))
        };
        let columns: Vec<usize> = others.clone().filter(|&at| !describes(at)).collect();
        // With no measures at all, the first bad cell is the best thing to show.
        let columns = if columns.is_empty() { others.collect() } else { columns };
        (!columns.is_empty())
            .then(|| self.header(places, Some(Matrix { down, across, within, columns }), certainty))
    }
}
