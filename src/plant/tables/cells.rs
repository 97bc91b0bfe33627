//! What the cells of a table mean, under their headers.

use super::Record;
use crate::notation::number::{self, Mark};
use crate::notation::span::{self, Span};
use crate::notation::text::{narrowed, quoted};
use crate::notation::vocabulary::{FORBIDDEN, mark};
use crate::notation::{Problem, ProblemKind};
use crate::plant::Line;
use crate::plant::rate::{self, Rate, RateUnit};

/// What the headers say that bare numbers are in.
#[derive(Clone, Debug, Default)]
pub(crate) struct Units {
    pub(super) rate: Option<RateUnit>,
    /// The seconds in one.
    pub(super) time: Option<i128>,
    /// Whether `30:00` is minutes and seconds.
    pub(super) has_clocks_in_minutes: bool,
    /// Whether they are those of a file, whose own style settles its decimal mark.
    is_of_file: bool,
}

impl Units {
    pub const NONE: Self =
        Self { rate: None, time: None, has_clocks_in_minutes: false, is_of_file: false };

    pub(super) fn new(of_rates: &str, of_times: &str) -> Self {
        let (rate, time) = (RateUnit::in_header(of_rates), span::unit_in_header(of_times));
        Self { rate, time, has_clocks_in_minutes: false, is_of_file: true }
    }
}

/// Whether a cell could be a rate or a time, and is no name.
pub(super) fn is_measure(text: &str) -> bool {
    let text = text.trim_start_matches(['-', '−']);
    let is_number =
        || [Mark::Point, Mark::Comma].iter().any(|&mark| number::parse(text, mark).is_ok());
    text.is_empty()
        || is_number()
        || FORBIDDEN.has(text)
        || Span::parse(text, None).is_some()
        || Rate::parse(text).is_some()
}

/// Whether a cell is plainly no rate and no time, not even a mistyped one.
pub(super) fn is_word(text: &str) -> bool {
    !is_measure(text) && !text.starts_with(char::is_numeric)
}

pub(super) fn line(record: &Record<'_>) -> Result<Line, Problem> {
    let [name, own_rate, shifts, closed, setup, last_product] = record.cells;
    let mut line = Line::new(name).last_product(last_product)?;
    if !own_rate.is_empty() && !own_rate.eq_ignore_ascii_case("none") {
        line.rate = Some(rate(own_rate, record.units)?.ok_or_else(|| no_rate(own_rate))?);
    }
    if !shifts.is_empty() {
        line = line.shifts(items(shifts))?;
    }
    if !setup.is_empty() {
        line.setup = Some(time(setup, record.units)?);
    }
    line.closed(items(closed))
}

/// The shifts or the closures in one cell.
fn items(cell: &str) -> impl Iterator<Item = &str> {
    cell.split([';', '\n']).filter(|item| !item.trim().is_empty())
}

/// `None` means that the product cannot run there.
pub(super) fn rate(text: &str, units: &Units) -> Result<Option<Rate>, Problem> {
    let text = &*narrowed(text);
    let is_zero =
        number::parse_typed(rate::split(text).0).is_some_and(|number| number.units() == 0);
    if is_zero || text.eq_ignore_ascii_case("none") || mark(text) == Some(false) {
        return Ok(None);
    }
    let mut rate = Rate::parse_under(text, units.rate.as_ref()).ok_or_else(|| no_rate(text))?;
    if units.is_of_file {
        rate.doubtful_number = None;
    }
    Ok(Some(rate))
}

fn no_rate(text: &str) -> Problem {
    let help = "write it like 80t/h, 500/day, 72s/pc or none; the unit may be in the header, as in \"rate (t/h)\"";
    ProblemKind::Setting.problem(format!("{} is not a rate", quoted(text)), help)
}

pub(super) fn is_capable(text: &str) -> Result<bool, Problem> {
    mark(text).ok_or_else(|| {
        ProblemKind::Setting.problem(
            format!("{} is not yes or no", quoted(text)),
            "say whether the line can make the product",
        )
    })
}

/// `None` means that it is forbidden.
pub(super) fn changeover(text: &str, units: &Units) -> Result<Option<Span>, Problem> {
    let negative = text.strip_prefix(['-', '−']).and_then(|rest| Span::parse(rest, None));
    match time(text, units) {
        Err(_) if FORBIDDEN.has(text) || negative.is_some() => Ok(None),
        time => time.map(Some),
    }
}

fn time(text: &str, units: &Units) -> Result<Span, Problem> {
    let text = &*narrowed(text);
    if units.has_clocks_in_minutes
        && text.matches(':').count() == 1
        && let Some(seconds) = number::parse_clock(text)
    {
        return Ok(Span::Seconds((seconds / 60).into()));
    }
    Span::parse(text, units.time).ok_or_else(|| {
        let help = "write it like 90s, 20min, 1.5h or 1:30, with no thousands mark";
        ProblemKind::Setting.problem(format!("{} is not a length of time", quoted(text)), help)
    })
}
