//! An earlier plan's orders, as its file has them.

use std::collections::HashMap;

use crate::notation::number::{self, Mark};
use crate::notation::stamp::{Form, Stamp};
use crate::notation::text::quoted;
use crate::notation::{Decimal, Phrase, Problem, ProblemKind, date, phrase};
use crate::planning::model::Clock;
use crate::planning::units::Instant;
use crate::sheets::Texts;
use crate::solver::sequencing::parts::MAX_PARTS;

#[derive(Debug, Default)]
pub(super) struct Record {
    pub ids: Texts,
    /// Each order's line, or nothing where the plan names none.
    pub lines: Texts,
    pub orders: Vec<EarlierOrder>,
    /// Those of each order, up to the last that has any.
    pub terms: Vec<EarlierTerms>,
    /// Those of the orders that were made in parts or short, by their places.
    pub parts: HashMap<usize, EarlierParts>,
    /// The place of each order with several parts, by its id and its row.
    pub places: HashMap<(String, Option<u32>), usize>,
    /// Whether a spreadsheet may have taken its ids for numbers or dates.
    pub may_be_retyped: bool,
    /// Whether its times have no offset and its starts are rounded up to the minute, as a workbook's are.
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
    /// If it was rejected, the earliest date that it was offered.
    pub end: When,
}

#[derive(Debug)]
pub(super) struct EarlierParts {
    /// As they start. A short order may have only one.
    pub parts: Vec<EarlierPart>,
    /// The order's quantity, and how much of it was accepted if it was short.
    pub whole: Option<Decimal>,
    pub accepted: Option<Decimal>,
}

#[derive(Debug)]
pub(super) struct EarlierPart {
    pub line: String,
    pub start: When,
    pub end: When,
    pub quantity: Option<Decimal>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct EarlierTerms {
    pub deadline: When,
    pub late_rate: Option<Decimal>,
    pub priority: String,
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) enum When {
    #[default]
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
    pub due: &'a str,
    pub start: &'a str,
    pub end: &'a str,
    /// The end's seconds ahead of UTC, if its own cell leaves that in doubt.
    pub end_offset: &'a str,
    pub earliest: &'a str,
    pub deadline: &'a str,
    /// What a day late costs.
    pub late_rate: &'a str,
    pub priority: &'a str,
    /// If it is a part, its order's quantity.
    pub part_of: Option<&'a str>,
    pub accepted_quantity: &'a str,
}

impl Record {
    pub fn push(&mut self, cells: Cells<'_>) -> Result<(), Problem> {
        let is = |status: &str| cells.status.eq_ignore_ascii_case(status);
        let is_promised = is("accepted") || is("late");
        if !is_promised && !is("rejected") {
            let message =
                format!("the status {} is not accepted, late or rejected", quoted(cells.status));
            return Err(ProblemKind::Unreadable.problem(message, help()));
        }
        if !self.ids.has_room_for(cells.id) || !self.lines.has_room_for(cells.line) {
            return Err(ProblemKind::Limit.problem("its ids are past the limit of 4 GiB", help()));
        }

        let has_group = matches!(cells.quantity.as_bytes(), [.., b',' | b'.', _, _, _]);
        let due = When::parse(cells.due);
        let start = When::parse(cells.start);
        let mut end = When::parse(if is_promised { cells.end } else { cells.earliest });
        if let (When::Date(stamp), Some(offset)) = (&mut end, figure(cells.end_offset)) {
            stamp.form = Form::Offset(offset.to_f64().clamp(-86_400.0, 86_400.0) as i32);
        }
        if is_promised && (cells.part_of.is_some() || !cells.accepted_quantity.is_empty()) {
            let at = self.add_part(cells, start, end)?;
            // An earlier part has recorded the order already.
            if at < self.orders.len() {
                return Ok(());
            }
        }
        self.ids.push(cells.id);
        self.lines.push(cells.line);
        let Cells { deadline, late_rate, priority, .. } = cells;
        if [deadline, late_rate, priority] != [""; 3] {
            self.terms.resize(self.orders.len(), EarlierTerms::default());
            self.terms.push(EarlierTerms {
                deadline: When::parse(deadline),
                late_rate: figure(late_rate),
                priority: priority.into(),
            });
        }
        self.orders.push(EarlierOrder {
            is_promised,
            may_be_grouped: has_group && self.may_be_retyped,
            row: cells.row.parse().ok(),
            quantity: figure(cells.part_of.unwrap_or(cells.quantity)),
            due,
            start,
            end,
        });
        Ok(())
    }

    /// Gives the place of the part's order, which is the next one unless it has another part already.
    fn add_part(&mut self, cells: Cells<'_>, start: When, end: When) -> Result<usize, Problem> {
        let next = self.orders.len();
        let accepted = figure(cells.accepted_quantity);
        let (at, quantity) = match cells.part_of {
            Some(_) => (
                *self.places.entry((cells.id.into(), cells.row.parse().ok())).or_insert(next),
                figure(cells.quantity),
            ),
            None => (next, accepted),
        };
        let whole = figure(cells.part_of.unwrap_or(cells.quantity));
        let parts = &mut self
            .parts
            .entry(at)
            .or_insert(EarlierParts { parts: Vec::new(), whole, accepted })
            .parts;
        if quantity.is_none_or(|quantity| quantity.units() < 0) {
            return Err(not_a_plan("a part or a short order has no quantity that can be read"));
        }
        if parts.len() == MAX_PARTS {
            let finding =
                format!("order {} has more than the limit of {MAX_PARTS} parts", quoted(cells.id));
            return Err(ProblemKind::Limit.problem(finding, help()));
        }
        let place = parts.partition_point(|part| part.start.rank() <= start.rank());
        parts.insert(place, EarlierPart { line: cells.line.into(), start, end, quantity });
        if let Some(order) = self.orders.get_mut(at) {
            order.start = parts[0].start;
            if end.rank() > order.end.rank() {
                order.end = end;
            }
        }
        Ok(at)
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

    /// By which two of one plan compare.
    fn rank(self) -> Option<Decimal> {
        match self {
            Self::Unknown => None,
            Self::Number(number) => Some(number),
            Self::Date(Stamp { wall, form: Form::Offset(offset) }) => {
                Some(Decimal::new(wall - i64::from(offset), 0))
            }
            Self::Date(stamp) => Some(Decimal::new(stamp.wall, 0)),
        }
    }

    /// The instant that it is, if it is of the clock's kind.
    pub fn on(self, clock: &Clock) -> Option<Instant> {
        match (self, &clock.calendar) {
            (Self::Number(number), None) => Some(Instant(number)),
            (Self::Date(stamp), Some(calendar)) => {
                Some(Instant::from_seconds(calendar.due(stamp).0))
            }
            _ => None,
        }
    }
}

/// A plan is written with no thousands marks, so one comma is decimal.
fn figure(text: &str) -> Option<Decimal> {
    if text.is_empty() {
        return None;
    }
    let (likelier, other) =
        if text.contains(',') { (Mark::Comma, Mark::Point) } else { (Mark::Point, Mark::Comma) };
    number::parse(text, likelier).or_else(|_| number::parse(text, other)).ok()
}

fn help() -> Phrase {
    phrase!("give " Keep " a .json, .csv or .xlsx file that `duely plan` wrote")
}

pub(super) fn not_a_plan(why: &str) -> Problem {
    ProblemKind::Unreadable.problem(format!("it is not a plan: {why}"), help())
}
