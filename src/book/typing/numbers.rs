//! Reads a column of numbers, with one spelling for all its cells.

use super::Typed;
use crate::book::findings::EMPTY;
use crate::book::role::Role;
use crate::book::rows::{Column, Rows};
use crate::notation::number::{self, Mark, NOT_A_NUMBER};
use crate::notation::terms::LateCost;
use crate::notation::text::quoted;
use crate::notation::unit::{self, Symbol};
use crate::notation::{Choice, Decimal, Problem, phrase, span};
use crate::settings::Setting;
use crate::sheets::{Cell, Kind};

/// What is known of the decimal mark before a column is looked at.
#[derive(Clone, Copy)]
pub(super) enum Prior {
    Given(Mark),
    /// The file is in the style of countries with a decimal point, so `1.250` is taken to have one.
    LikelyPoint,
    Unknown,
}

pub(in crate::book) struct Numbers {
    pub typed: Typed<Decimal>,
    /// The unit or currency that the cells are written with.
    pub unit: Option<String>,
    pub mark: Mark,
}

/// A column's decimal mark, and a sentence on it unless it is given or plain to see.
pub(super) fn mark(
    rows: &Rows,
    column: &Column,
    prior: Prior,
) -> Result<(Mark, Option<String>), Problem> {
    match prior {
        Prior::Given(mark) => Ok((mark, None)),
        _ => infer_mark(rows, column, prior),
    }
}

pub(super) fn read(rows: &Rows, column: &Column, prior: Prior) -> Result<Numbers, Problem> {
    let (mark, assumption) = mark(rows, column, prior)?;
    let role = column.role;
    let mut first_unit = None;
    let parse = |cell: Cell<'_>| {
        let (number, unit) = read_cell(cell, role, mark)?;
        if !unit.is_empty()
            && !unit::are_same(first_unit.get_or_insert_with(|| unit.to_owned()), unit)
        {
            return Err("is not in the same unit as the cells above");
        }
        if !matches!(role, Role::Due | Role::Release) && number.units() < 0 {
            Err("is negative")
        } else {
            Ok(number)
        }
    };
    let typed = Typed::new(column, parse).assuming(assumption);
    Ok(Numbers { typed, unit: first_unit, mark })
}

#[inline]
fn read_cell<'a>(
    cell: Cell<'a>,
    role: Role,
    mark: Mark,
) -> Result<(Decimal, &'a str), &'static str> {
    let (digits, unit) = split(cell.text, role);
    let is_quantity = matches!(role, Role::Quantity | Role::Made | Role::MinLot | Role::Duration);
    match cell.kind {
        Kind::Text if role == Role::Made && matches!(digits, "" | "-") => {
            Ok((Decimal::default(), ""))
        }
        Kind::Text if digits.is_empty() => Err(EMPTY),
        Kind::Text => match number::parse(digits, mark) {
            Ok(number) => Ok((number, unit)),
            Err(why) if is_quantity => {
                Ok((number::hours(number::parse_clock(digits).ok_or(why)?), "h"))
            }
            Err(why) => Err(why),
        },
        Kind::Number(shown) => {
            let suits = |unit: &Symbol| {
                if unit.is_currency() {
                    role == Role::Value
                } else {
                    is_quantity && *unit != Symbol::PERCENT
                }
            };
            Ok((number::parse(digits, Mark::Point)?, shown.filter(suits).map_or("", Symbol::name)))
        }
        Kind::Uncalculated if role != Role::Due => Ok((number::parse(digits, Mark::Point)?, "")),
        Kind::Date | Kind::Error | Kind::Uncalculated => Err(NOT_A_NUMBER),
    }
}

/// What a quantity could be, under a decimal point and then under a comma.
pub(in crate::book) fn readings(text: &str) -> impl Iterator<Item = Decimal> {
    let read = |mark| read_cell(Cell { text, kind: Kind::Text }, Role::Quantity, mark).ok();
    [Mark::Point, Mark::Comma].into_iter().filter_map(read).map(|(number, _)| number)
}

/// A cell's number, and any unit or currency beside it.
fn split(text: &str, role: Role) -> (&str, &str) {
    // The apostrophe is how Excel users force a cell to be text.
    let text = text.strip_prefix('\'').unwrap_or(text);
    match role {
        Role::Quantity | Role::Made | Role::MinLot => unit::split(text, unit::is_quantity),
        Role::Duration => unit::split(text, |unit| unit::usual(unit) == Some("h")),
        Role::Value => unit::split(text, unit::is_currency),
        Role::Grace | Role::LeadTime => span::split(text),
        Role::LateCost | Role::MinShare => LateCost::split(text),
        _ => (text, ""),
    }
}

/// The cells that bear on a column's decimal mark.
#[derive(Default)]
struct Witnesses {
    /// The first that only a point suits.
    point: Option<usize>,
    /// The first that only a comma suits.
    comma: Option<usize>,
    /// The first that both suit. A comma is the stronger doubt, and is preferred.
    either: Option<TwoReadings>,
}

/// A cell such as `1,250`, which is another number under each mark.
#[derive(Clone, Copy)]
struct TwoReadings {
    entry: usize,
    by_point: Decimal,
    by_comma: Decimal,
}

impl TwoReadings {
    /// Under a decimal point a comma groups thousands, which makes the number further from 0.
    fn has_comma(self) -> bool {
        self.by_point.to_f64().abs() > self.by_comma.to_f64().abs()
    }
}

impl Witnesses {
    fn find(column: &Column) -> Self {
        let mut found = Self::default();
        for (entry, cell) in column.cells().enumerate() {
            if cell.kind != Kind::Text || !found.may_tell_more(cell.text) {
                continue;
            }
            let digits = split(cell.text, column.role).0;
            match (number::parse(digits, Mark::Point), number::parse(digits, Mark::Comma)) {
                (Ok(_), Err(_)) => found.point = found.point.or(Some(entry)),
                (Err(_), Ok(_)) => found.comma = found.comma.or(Some(entry)),
                (Ok(by_point), Ok(by_comma)) if by_point != by_comma => {
                    let new = TwoReadings { entry, by_point, by_comma };
                    if found.either.is_none_or(|known| new.has_comma() && !known.has_comma()) {
                        found.either = Some(new);
                    }
                }
                _ => {}
            }
        }
        found
    }

    /// A mark that has its witness matters again only before three more bytes, where it may group thousands.
    fn may_tell_more(&self, text: &str) -> bool {
        text.bytes().enumerate().any(|(at, byte)| match byte {
            b'.' => self.point.is_none() || at + 4 <= text.len(),
            b',' => self.comma.is_none() || at + 4 <= text.len(),
            _ => false,
        })
    }
}

/// The mark, and a sentence on it unless it is plain to see.
fn infer_mark(
    rows: &Rows,
    column: &Column,
    prior: Prior,
) -> Result<(Mark, Option<String>), Problem> {
    let name = quoted(&column.header);
    let refuse = |entry: usize, doubt: String| {
        let marks = phrase!((Decimal = "point") " or " (Decimal = "comma"));
        let mut problem = rows.ambiguous(column, entry, &doubt, marks);
        for (name, mark) in [("point", Mark::Point), ("comma", Mark::Comma)] {
            let label = match number::parse(split(column.texts.get(entry), column.role).0, mark) {
                Ok(number) => format!("{number} (decimal {name})"),
                Err(_) => format!("A decimal {name}"),
            };
            problem.diagnostic.offer(label, Setting::Decimal, Choice::Text(name.into()));
        }
        Err(problem)
    };
    let inferred = |mark: &str, entry: usize| {
        format!("Column {name} has a decimal {mark}, going by {}.", rows.cite(column, entry))
    };
    let Witnesses { point, comma, either } = Witnesses::find(column);
    match (point, comma, either) {
        (Some(point), Some(comma), _) => {
            let other = rows.cite(column, point);
            refuse(comma, format!("needs a decimal comma, but {other} needs a point"))
        }
        (None, Some(comma), _) => Ok((Mark::Comma, Some(inferred("comma", comma)))),
        (Some(point), None, _) => Ok((Mark::Point, either.map(|_| inferred("point", point)))),
        (None, None, Some(either)) => {
            let TwoReadings { entry, by_point, by_comma } = either;
            if either.has_comma() || !matches!(prior, Prior::LikelyPoint) {
                return refuse(entry, format!("could be {by_point} or {by_comma}"));
            }
            let text = column.quoted(entry);
            let sentence = format!(
                "Column {name} has a decimal point, as is usual with commas between cells: {text} is {by_point}."
            );
            Ok((Mark::Point, Some(sentence)))
        }
        (None, None, None) => Ok((Mark::Point, None)),
    }
}
