//! An earlier plan's orders, as its file has them.

use crate::notation::number::{self, Mark};
use crate::notation::stamp::Stamp;
use crate::notation::text::quoted;
use crate::notation::{Decimal, Problem, ProblemKind, date};
use crate::planning::Clock;
use crate::sheets::Texts;

const HELP: &str = "give --keep a .json, .csv or .xlsx file that `duely plan` wrote";

#[derive(Debug, Default)]
pub(super) struct Record {
    pub ids: Texts,
    /// Each order's line, or nothing where the plan names none.
    pub lines: Texts,
    pub orders: Vec<EarlierOrder>,
    /// Whether a spreadsheet may have taken its ids for numbers or dates.
    pub may_be_retyped: bool,
    /// Whether its starts are rounded up to the minute, as a workbook's are.
    pub is_rounded: bool,
}

/// What cannot be read is `None`. It only serves to tell orders apart and to see what changed.
#[derive(Clone, Copy, Debug)]
pub(super) struct EarlierOrder {
    /// Whether it was accepted or late.
    pub is_promised: bool,
    /// Whether the quantity's three decimals may be thousands, as in `1,250`.
    may_be_grouped: bool,
    pub row: Option<u32>,
    pub quantity: Option<Decimal>,
    pub due: When,
    pub start: When,
    pub end: When,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum When {
    Unknown,
    Number(Decimal),
    Date(Stamp),
}

/// An order's cells.
#[derive(Clone, Copy)]
pub(super) struct Cells<'a> {
    pub id: &'a str,
    pub status: &'a str,
    pub line: &'a str,
    pub row: &'a str,
    pub quantity: &'a str,
    /// Its due date, start and end.
    pub times: [&'a str; 3],
}

impl Record {
    pub fn push(&mut self, cells: Cells<'_>) -> Result<(), Problem> {
        let is = |status: &str| cells.status.eq_ignore_ascii_case(status);
        let is_promised = is("accepted") || is("late");
        if !is_promised && !is("rejected") {
            let message =
                format!("the status {} is not accepted, late or rejected", quoted(cells.status));
            return Err(ProblemKind::Unreadable.problem(message, HELP));
        } else if !self.ids.has_room_for(cells.id) || !self.lines.has_room_for(cells.line) {
            return Err(ProblemKind::Limit.problem("its ids are past the limit of 4 GiB", HELP));
        }
        self.ids.push(cells.id);
        self.lines.push(cells.line);

        let has_group = matches!(cells.quantity.as_bytes(), [.., b',' | b'.', _, _, _]);
        let [due, start, end] = cells.times.map(When::parse);
        self.orders.push(EarlierOrder {
            is_promised,
            may_be_grouped: has_group && self.may_be_retyped,
            row: cells.row.parse().ok(),
            quantity: figure(cells.quantity),
            due,
            start,
            end,
        });
        Ok(())
    }

    /// Brings these orders into the cache, each from its first field to its last.
    pub fn prefetch(&self, indices: impl Iterator<Item = u32>) {
        let orders = indices.map(|at| &self.orders[at as usize]);
        let is_whole = |order: &EarlierOrder| {
            order.is_promised & order.quantity.is_some() & matches!(order.end, When::Date(_))
        };
        std::hint::black_box(orders.map(is_whole).fold(true, |all, is_whole| all & is_whole));
    }

    pub fn has_only_row_numbers(&self) -> bool {
        self.ids
            .iter()
            .zip(&self.orders)
            .all(|(id, order)| order.row.is_some() && id.parse().ok() == order.row)
    }
}

impl EarlierOrder {
    /// Whether it is known to have had another quantity.
    pub fn differs_from(&self, quantity: Decimal) -> bool {
        let thousandth = Decimal::new(quantity.units(), quantity.scale() + 3);
        self.quantity
            .is_some_and(|own| own != quantity && !(self.may_be_grouped && own == thousandth))
    }
}

impl When {
    fn parse(text: &str) -> Self {
        let is_date = text.contains(':') || text.as_bytes().get(4) == Some(&b'-');
        let when = if is_date {
            date::parse(text).map(Self::Date)
        } else {
            figure(text).map(Self::Number)
        };
        when.unwrap_or(Self::Unknown)
    }

    /// The deadline that it is, if it is of the clock's kind.
    pub fn on(self, clock: &Clock) -> Option<Decimal> {
        match (self, &clock.calendar) {
            (Self::Number(number), None) => Some(number),
            (Self::Date(stamp), Some(calendar)) => Some(Decimal::new(calendar.due(stamp).0, 0)),
            _ => None,
        }
    }
}

/// A plan is written with no thousands marks, so one comma is decimal.
fn figure(text: &str) -> Option<Decimal> {
    let (likelier, other) =
        if text.contains(',') { (Mark::Comma, Mark::Point) } else { (Mark::Point, Mark::Comma) };
    (!text.is_empty())
        .then(|| number::parse(text, likelier).or_else(|_| number::parse(text, other)).ok())?
}

pub(super) fn not_a_plan(why: &str) -> Problem {
    ProblemKind::Unreadable.problem(format!("it is not a plan: {why}"), HELP)
}
