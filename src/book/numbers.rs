//! Reads a column of numbers, with one spelling for all its cells.

use super::faults::{EMPTY, Faults};
use super::header::Role;
use super::sheets::{Cell, Kind};
use super::table::Table;
use crate::notation::number::{self, Mark, NOT_A_NUMBER};
use crate::notation::text::quoted;
use crate::notation::{Decimal, Problem, ProblemKind, unit};

/// What is known of the decimal mark before a column is looked at.
#[derive(Clone, Copy)]
pub(super) enum Prior {
    Given(Mark),
    /// The file is in the style of countries with a decimal point, so `1.250` is taken to have one.
    LikelyPoint,
    Unknown,
}

pub(super) struct Numbers {
    /// For each entry, unless it has a fault.
    pub values: Vec<Option<Decimal>>,
    /// The unit or currency that the cells are written with.
    pub unit: Option<String>,
    pub assumption: Option<String>,
}

/// Reads the cells of `role`, and notes those that are no numbers in `faults`.
pub(super) fn read(
    table: &Table,
    role: Role,
    prior: Prior,
    faults: &mut Faults,
) -> Result<Numbers, Problem> {
    let column = &table.columns[role as usize];
    let (mark, assumption) = match prior {
        Prior::Given(mark) => (mark, None),
        _ => infer_mark(table, role, prior, faults)?,
    };
    let mut first_unit = None;
    let mut parse = |cell: Cell<'_>| {
        let (digits, unit) = split(cell.text, role);
        let number = match cell.kind {
            Kind::Text if cell.text.is_empty() => Err(EMPTY),
            Kind::Text => number::parse(digits, mark),
            Kind::Number => number::parse(digits, Mark::Point),
            Kind::Date | Kind::Error => Err(NOT_A_NUMBER),
        }?;
        if !unit.is_empty()
            && !unit::are_same(first_unit.get_or_insert_with(|| unit.to_owned()), unit)
        {
            return Err("is not in the same unit as the cells above");
        }
        if role != Role::Due && number.units() < 0 { Err("is negative") } else { Ok(number) }
    };
    let read =
        |(entry, cell)| parse(cell).inspect_err(|why| faults.add(entry, Some(role), why)).ok();
    let values = column.cells().enumerate().map(read).collect();
    Ok(Numbers { values, unit: first_unit, assumption })
}

/// A cell's number, and any unit or currency beside it.
fn split(text: &str, role: Role) -> (&str, &str) {
    // The apostrophe is how Excel users force a cell to be text.
    let text = text.strip_prefix('\'').unwrap_or(text);
    match role {
        Role::Quantity => unit::split(text, unit::is_quantity),
        Role::Value => unit::split(text, unit::is_currency),
        _ => (text, ""),
    }
}

fn infer_mark(
    table: &Table,
    role: Role,
    prior: Prior,
    faults: &Faults,
) -> Result<(Mark, Option<String>), Problem> {
    let column = &table.columns[role as usize];
    // The first cell that only a point suits, that only a comma suits, and that both suit.
    let (mut point, mut comma, mut either): (Option<usize>, Option<usize>, _) = (None, None, None);
    for (entry, cell) in column.cells().enumerate() {
        // Once a mark has its witness, only the other mark or a doubt can be news.
        let is_news = |(at, byte): (usize, u8)| {
            let is_witnessed = byte == b'.' && point.is_some() || byte == b',' && comma.is_some();
            matches!(byte, b'.' | b',') && !(is_witnessed && at + 4 > cell.text.len())
        };
        if cell.kind != Kind::Text
            || !cell.text.bytes().enumerate().any(is_news)
            || faults.is_shifted(entry)
        {
            continue;
        }
        let digits = split(cell.text, role).0;
        match (number::parse(digits, Mark::Point), number::parse(digits, Mark::Comma)) {
            (Ok(_), Err(_)) => point = point.or(Some(entry)),
            (Err(_), Ok(_)) => comma = comma.or(Some(entry)),
            // A comma is the stronger doubt, so it is the one to remember.
            (Ok(first), Ok(second))
                if first != second && either.is_none_or(|(_, first, second)| first < second) =>
            {
                either = either.filter(|_| first < second).or(Some((entry, first, second)));
            }
            _ => {}
        }
    }
    let (name, text) = (quoted(&column.header), |entry| quoted(column.texts.get(entry)));
    let refuse = |entry: usize, doubt: String| {
        let message = format!("row {}, column {name}: {} {doubt}", table.rows[entry], text(entry));
        Err(ProblemKind::Ambiguous.problem(message, "pass --decimal point or --decimal comma"))
    };
    let inferred = |mark: &str, entry: usize| {
        Some(format!(
            "Column {name} has a decimal {mark}, going by {} in row {}.",
            text(entry),
            table.rows[entry]
        ))
    };
    match (point, comma, either) {
        (Some(point), Some(comma), _) => refuse(
            comma,
            format!(
                "needs a decimal comma, but {} in row {} needs a point",
                text(point),
                table.rows[point]
            ),
        ),
        (None, Some(comma), _) => Ok((Mark::Comma, inferred("comma", comma))),
        (Some(point), None, _) => Ok((Mark::Point, either.and_then(|_| inferred("point", point)))),
        (None, None, Some((entry, first, second)))
            if first < second && matches!(prior, Prior::LikelyPoint) =>
        {
            let sentence = format!(
                "Column {name} has a decimal point, as is usual with commas between cells: {} is {first}.",
                text(entry)
            );
            Ok((Mark::Point, Some(sentence)))
        }
        (None, None, Some((entry, first, second))) => {
            refuse(entry, format!("could be {first} or {second}"))
        }
        (None, None, None) => Ok((Mark::Point, None)),
    }
}
