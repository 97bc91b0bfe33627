//! Finds a sheet's header. The rows under a candidate say whether its columns hold what it claims.

use std::cmp::Reverse;

use super::header::Header;
use crate::book::options::Options;
use crate::book::role::{Holds, Role};
use crate::notation::date::Spelled;
use crate::notation::number::{self, Mark};
use crate::notation::period::Period;
use crate::notation::text::quoted;
use crate::notation::unit::{self, Symbol};
use crate::notation::vocabulary::{LAST_RELEASED, words};
use crate::notation::{Choice, Part, Phrase, Problem, ProblemKind, Remedy};
use crate::sheets::{Cell, Kind, Preview, Row};

/// The header is among this many of a sheet's first rows that are not blank.
const TITLE_ROWS: usize = 100;
/// This many rows under it are looked at.
const SAMPLE: usize = 50;

/// How surely a header has a quantity and a due date. The least sure comes first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Certainty {
    #[default]
    Lacking,
    /// Their names stand among other words.
    Wrapped,
    /// By names that were added since the first release.
    NewName,
    /// Named by an option, or as the first release knew them.
    Named,
}

/// A header, and the first rows under it.
pub(crate) struct FoundHeader<'a> {
    pub header: Header,
    pub sample: Vec<Row<'a>>,
    pub certainty: Certainty,
}

impl<'a> FoundHeader<'a> {
    /// A row that is plainly an order is no header, though the options call its figures by name.
    pub fn find(preview: &'a Preview, options: &Options) -> Option<Self> {
        let likeliest = Self::likeliest(preview, options)?;
        let header = &likeliest.header;
        let mut named = options.quantity.iter().flat_map(|name| header.called(name));
        let is_worded = named.any(|at| header.cells[at].starts_with(char::is_alphabetic));
        if is_worded || !preview.rows().any(|row| row.number == header.row && is_order(row)) {
            return Some(likeliest);
        }
        let sample: Vec<Row<'_>> =
            preview.rows().skip_while(|&row| !is_order(row)).take(SAMPLE).collect();
        Some(Self::new(Header::above(sample[0]), sample, options))
    }

    fn new(header: Header, sample: Vec<Row<'a>>, options: &Options) -> Self {
        let found = Self { header, sample, certainty: Certainty::Lacking };
        let certainty =
            found.certainty_of(Role::Quantity, options).min(found.certainty_of(Role::Due, options));
        Self { certainty, ..found }
    }

    /// The first of the surest rows, or failing any the one that looks most like a header.
    fn likeliest(preview: &'a Preview, options: &Options) -> Option<Self> {
        let mut best: Option<(_, Self)> = None;
        for (place, row) in preview.rows().take(TITLE_ROWS).enumerate() {
            let sample = preview.rows().skip(place + 1).take(SAMPLE).collect();
            let found = Self::new(Header::new(row), sample, options);
            let likeness = match found.certainty {
                Certainty::Named => return Some(found),
                Certainty::Lacking => {
                    (found.figures_headed(row), found.header.score(options), found.header.filled())
                }
                _ => (0, 0, 0),
            };
            let standing = (found.certainty, likeness, Reverse(place));
            if best.as_ref().is_none_or(|(best, _)| standing > *best) {
                best = Some((standing, found));
            }
        }
        best.map(|(_, found)| found)
    }

    fn certainty_of(&self, role: Role, options: &Options) -> Certainty {
        let header = &self.header;
        match (role.named(options).first(), header.candidates(role).first()) {
            (Some(name), _) if header.filled() >= 2 && !header.called(name).is_empty() => {
                Certainty::Named
            }
            (None, Some(&at)) if header.rank(at, role) <= Some(LAST_RELEASED) => Certainty::Named,
            (None, Some(_)) => Certainty::NewName,
            (None, None) if self.wrapping(role).len() == 1 => Certainty::Wrapped,
            _ => Certainty::Lacking,
        }
    }

    /// How many of its words have a number or a date right under them. A row with figures of its own
    /// has none.
    fn figures_headed(&self, row: Row<'_>) -> usize {
        let is_figure = |cell: Cell<'_>| is_number(cell) || is_date(cell);
        let Some(below) = self.sample.first() else { return 0 };
        if row.cells().any(is_figure) {
            return 0;
        }
        self.header.matching(|at| is_figure(below.cell(at))).len()
    }

    /// The columns that wrap a name for `role`, and whose cells agree.
    pub fn wrapping(&self, role: Role) -> Vec<usize> {
        let mut columns = self.header.wrapping(role);
        columns.retain(|&at| self.holds(at, role.holds()));
        columns
    }

    /// Whether most of a column's filled cells are of that kind.
    pub fn holds(&self, column: usize, holds: Holds) -> bool {
        match holds {
            Holds::Numbers => self.mostly(column, |cell| is_number(cell) && !is_date(cell)),
            Holds::Dates => self.mostly(column, is_date),
            Holds::Text | Holds::Marks | Holds::Terms => {
                self.mostly(column, |cell| cell.kind != Kind::Date)
            }
        }
    }

    pub fn mostly(&self, column: usize, test: impl Fn(Cell<'_>) -> bool) -> bool {
        let filled =
            self.sample.iter().map(|row| row.cell(column)).filter(|cell| !cell.text.is_empty());
        2 * filled.clone().filter(|&cell| test(cell)).count() > filled.count()
    }

    /// Whether each of a column's numbers is one more than the last, as ids often are.
    fn counts_rows(&self, column: usize) -> bool {
        let numbers: Vec<Option<u64>> =
            self.sample.iter().map(|row| row.cell(column).text.parse().ok()).collect();
        numbers.len() > 2
            && numbers
                .windows(2)
                .all(|pair| pair[0].is_some_and(|last| last.checked_add(1) == pair[1]))
    }

    /// Says that `roles` have no column, which columns might be theirs, and how to name those.
    pub fn refuse(&self, roles: &[Role]) -> Problem {
        let header = &self.header;
        let lacking: Vec<String> =
            roles.iter().map(|role| format!("{} column", role.name())).collect();
        let mut message = header.lacks(&lacking.join(" and no "));
        let [numbers, dates] =
            [Holds::Numbers, Holds::Dates].map(|holds| header.matching(|at| self.holds(at, holds)));
        for (what, columns) in [("numbers", &numbers), ("dates", &dates)] {
            if !columns.is_empty() {
                message += &format!("\n  {what} are in {}", header.describe(columns));
            }
        }

        let mut numbers = self.likely_amounts(numbers).into_iter();
        let has_names = !header.is_made_up
            && header.cells.iter().filter(|cell| cell.starts_with(char::is_alphabetic)).count() > 1;
        let first = if has_names { "" } else { "add a header row, or " };
        let mut advice = Phrase::from(format!("{first}say which is meant, as in "));
        let mut remedies = Vec::new();
        for (role, setting) in roles.iter().filter_map(|&role| Some((role, role.setting()?))) {
            let likely = self.wrapping(role).first().copied().or_else(|| match role {
                // An order's other dates mostly stand before its due date.
                Role::Due if !dates.is_empty() => {
                    dates.iter().copied().rfind(|&at| self.is_unknown(at))
                }
                _ => numbers.next(),
            });
            let (label, choice) = match likely {
                Some(at) => (format!("{} is the", quoted(&header.cells[at])), Choice::Column(at)),
                None => ("Choose the".into(), Choice::Ask),
            };
            remedies.push(Remedy {
                label: format!("{label} {} column", role.name()),
                setting,
                choice,
            });
            advice = advice.then(Part::Given(
                setting,
                likely.map_or("COLUMN".into(), |at| header.argument(at)),
            ));
        }
        let mut problem = ProblemKind::Setting.problem(message, advice);
        problem.diagnostic.remedies = remedies;
        problem
    }

    /// Those `columns` of numbers that may be quantities or values, and first any with a unit.
    fn likely_amounts(&self, mut columns: Vec<usize>) -> Vec<usize> {
        let header = &self.header;
        columns.retain(|&at| self.is_unknown(at) && !header.is_of_ids(at) && !self.counts_rows(at));
        let has_unit =
            |at: usize| words(&header.cells[at]).iter().any(|word| unit::is_quantity(word));
        columns.sort_by_key(|&at| !has_unit(at));
        columns
    }

    /// Whether a column's header neither rules it out nor gives it a role. A duration may be a quantity.
    fn is_unknown(&self, column: usize) -> bool {
        let is_known =
            |role: Role| role != Role::Duration && self.header.rank(column, role).is_some();
        !self.header.is_ruled_out(column) && !Role::all().any(is_known)
    }
}

/// Whether a row has a number and another figure, and no name of a quantity or a due date. A data frame's
/// columns may be called 0, 1, 2.
fn is_order(row: Row<'_>) -> bool {
    let figures = row.cells().filter(|&cell| is_number(cell) || is_date(cell)).count();
    let is_counted = row.cells().zip(0..).all(|(cell, number)| cell.text.parse() == Ok(number));
    let is_named = || {
        let header = Header::new(row);
        let is_name = |at: usize| {
            header.cells[at].len() > 1 && Role::all().any(|role| header.rank(at, role).is_some())
        };
        !header.matching(is_name).is_empty()
            || [Role::Quantity, Role::Due].iter().all(|&role| !header.candidates(role).is_empty())
    };
    figures >= 2 && row.cells().any(is_number) && !is_counted && !is_named()
}

fn is_number(cell: Cell<'_>) -> bool {
    let digits = unit::split(cell.text, |unit| Symbol::parse(unit).is_some()).0;
    let reads = |mark| number::parse(digits, mark).is_ok();
    reads(Mark::Point) || reads(Mark::Comma) || number::parse_clock(digits).is_some()
}

fn is_date(cell: Cell<'_>) -> bool {
    // Eight digits are taken for `YYYYMMDD` only if they start with a 2.
    let is_plain_number = cell.text.len() == 8 && !cell.text.starts_with('2') && is_number(cell);
    cell.kind == Kind::Date
        || Spelled::parse(cell.text).is_some_and(|date| date.has_reading()) && !is_plain_number
        || Period::Week.parse(cell.text).is_some()
}
