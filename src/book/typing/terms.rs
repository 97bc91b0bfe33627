//! Reads the columns that say how late an order may be, what that costs, who comes first, and how an order may be divided.

use std::collections::BTreeMap;

use super::Typed;
use super::dues::DueCells;
use super::numbers::{self, Prior};
use super::releases::{self, Model, Release};
use crate::book::findings::{Fault, Findings};
use crate::book::role::Role;
use crate::book::rows::{Column, Rows};
use crate::notation::number::{self, Mark};
use crate::notation::span::{self, Span};
use crate::notation::stamp::{DAY, Form, Stamp};
use crate::notation::terms::{Grace, LateCost};
use crate::notation::text::quoted;
use crate::notation::unit::Symbol;
use crate::notation::vocabulary::{LEVEL, key, words};
use crate::notation::{Decimal, Problem, ProblemKind, terms};
use crate::sheets::{Cell, Kind};

const MAX_PRIORITIES: usize = 20;
/// A larger number in a column of grace may be a date, such as 20270301.
const MOST_DAYS: u64 = 9999;

/// An empty cell is `None`, and leaves the order with the plant's setting.
#[derive(Default)]
pub(in crate::book) struct TermCells {
    pub graces: Option<Typed<Option<Grace>>>,
    pub late_costs: Option<Typed<Option<LateCost>>>,
    pub lead_times: Option<Typed<Option<Span>>>,
    pub priorities: Option<Typed<Option<Decimal>>>,
    pub min_lots: Option<Typed<Option<Decimal>>>,
    pub lot_unit: Option<String>,
    pub min_shares: Option<Typed<Option<Decimal>>>,
}

impl TermCells {
    pub(super) fn read(rows: &Rows, model: Model<'_>) -> Result<Self, Problem> {
        let is_dated = matches!(model.dues, DueCells::Dates(_));
        let lead_times =
            |column| Ok(spans(rows, column, model.prior, is_dated)?.optional(column, |span| span));
        let lots = rows
            .column(Role::MinLot)
            .map(|column| min_lots(rows, column, model.prior))
            .transpose()?;
        let (min_lots, lot_unit) = lots.unzip();
        Ok(Self {
            min_lots,
            lot_unit: lot_unit.flatten(),
            min_shares: rows
                .column(Role::MinShare)
                .map(|column| min_shares(rows, column, model.prior))
                .transpose()?,
            graces: rows
                .column(Role::Grace)
                .map(|column| graces(rows, column, model))
                .transpose()?,
            late_costs: rows
                .column(Role::LateCost)
                .map(|column| late_costs(rows, column, model.prior))
                .transpose()?,
            lead_times: rows.column(Role::LeadTime).map(lead_times).transpose()?,
            priorities: rows.column(Role::Priority).map(priorities),
        })
    }

    pub fn findings(&mut self) -> impl Iterator<Item = &mut Findings> {
        let graces = self.graces.iter_mut().map(|typed| &mut typed.findings);
        graces
            .chain(self.late_costs.iter_mut().map(|typed| &mut typed.findings))
            .chain(self.lead_times.iter_mut().map(|typed| &mut typed.findings))
            .chain(
                [&mut self.priorities, &mut self.min_lots, &mut self.min_shares]
                    .into_iter()
                    .flatten()
                    .map(|typed| &mut typed.findings),
            )
    }
}

/// The number that a cell starts with, which is not negative.
fn amount(cell: Cell<'_>, digits: &str, mark: Mark) -> Result<Decimal, &'static str> {
    let amount = match cell.kind {
        Kind::Text => number::parse(digits, mark)?,
        Kind::Number(_) => number::parse(digits, Mark::Point)?,
        _ => return Err(number::NOT_A_NUMBER),
    };
    if amount.units() < 0 { Err("is negative") } else { Ok(amount) }
}

/// In a dated book a bare number is days, unless the header has a unit.
fn spans(
    rows: &Rows,
    column: &Column,
    prior: Prior,
    is_dated: bool,
) -> Result<Typed<Span>, Problem> {
    const NOT_A_SPAN: &str = "is not a length of time, such as 2, 36h, 3d or 2w";
    refuse_header(
        column,
        &["month", "months", "working", "work", "workdays", "business", "shifts"],
        "calendar time in hours, days or weeks",
    )?;
    let (mark, assumption) = numbers::mark(rows, column, prior)?;
    let usual = span::calendar_unit_in_header(&words(&column.header))
        .or(Some(DAY.into()))
        .filter(|_| is_dated);
    let mut typed = Typed::new(column, |cell| {
        if let Some(seconds) = number::parse_clock(cell.text) {
            return Ok(Span::Seconds(seconds.into()));
        }
        let (digits, word) = span::split(cell.text);
        let amount = amount(cell, digits, mark)
            .map_err(|why| if why == number::NOT_A_NUMBER { NOT_A_SPAN } else { why })?;
        let unit = match (cell.kind, word) {
            (Kind::Number(Some(shown)), _) if shown.name() == "h" => Some(3600),
            (_, "") => usual,
            _ => Some(span::calendar_seconds_in(word).ok_or(NOT_A_SPAN)?),
        };
        Span::new(amount, unit).ok_or("has too many digits")
    });
    assumption.into_iter().for_each(|sentence| typed.findings.notes.assume(sentence));
    Ok(typed)
}

fn graces(rows: &Rows, column: &Column, model: Model<'_>) -> Result<Typed<Option<Grace>>, Problem> {
    let dues = if let DueCells::Dates(dues) = model.dues { Some(&dues.cells) } else { None };
    let Typed { cells, mut findings } = spans(rows, column, model.prior, dues.is_some())?;
    let mut graces: Vec<Option<Grace>> =
        cells.into_iter().map(|span| span.map(Grace::For)).collect();
    let mut dates = dues.map(|_| releases::dates(rows, column, model)).transpose()?;
    let mut too_early = Vec::new();
    for (entry, text) in column.texts.iter().enumerate() {
        let is_short =
            graces[entry].is_some() && text.parse::<u64>().is_ok_and(|days| days <= MOST_DAYS);
        let is_span = is_short || graces[entry].is_some() && text.parse::<u64>().is_err();
        match dates.as_ref().and_then(|dates| dates.cells[entry]?) {
            Some(Release::Date(last)) if !is_span => {
                graces[entry] = Some(Grace::Until(last));
                let due = dues.and_then(|dues| dues[entry]);
                too_early.extend(due.filter(|&due| is_before(last, due)).map(|_| entry));
            }
            _ if Grace::parse(text) == Some(Grace::Any) => graces[entry] = Some(Grace::Any),
            _ => {}
        }
    }
    findings.faults.retain(|fault| graces[fault.entry].is_none());
    let role = Some(Role::Grace);
    findings.faults.extend(too_early.into_iter().map(|entry| Fault {
        entry,
        role,
        why: "is before the due date",
    }));
    dates.iter_mut().for_each(|dates| findings.notes.append(&mut dates.findings.notes));
    Ok(Typed { cells: graces, findings }.optional(column, |grace| grace))
}

fn is_before(last: Stamp, due: Stamp) -> bool {
    match (last.form, due.form) {
        (Form::Day, _) | (_, Form::Day) => last.wall.div_euclid(DAY) < due.wall.div_euclid(DAY),
        (Form::Offset(own), Form::Offset(other)) => {
            last.wall - i64::from(own) < due.wall - i64::from(other)
        }
        _ => last.wall < due.wall,
    }
}

fn late_costs(
    rows: &Rows,
    column: &Column,
    prior: Prior,
) -> Result<Typed<Option<LateCost>>, Problem> {
    refuse_header(
        column,
        &["h", "hr", "hour", "hourly", "week", "weekly", "wk", "month", "monthly"],
        "what one day late costs",
    )?;
    let (mark, assumption) = numbers::mark(rows, column, prior)?;
    let is_in_percent = column.header.contains('%') || key(&column.header).contains("percent");
    let mut typed = Typed::new(column, |cell| {
        let (digits, sign) = LateCost::split(cell.text);
        let amount = amount(cell, digits, mark)?;
        Ok(match (cell.kind, sign) {
            // A workbook holds 2% as 0.02.
            (Kind::Number(Some(Symbol::PERCENT)), _) => {
                LateCost::Percent(amount.times(100).ok_or("has too many digits")?)
            }
            (_, "%") => LateCost::Percent(amount),
            (_, "") if is_in_percent => LateCost::Percent(amount),
            _ => LateCost::Money(amount),
        })
    });
    assumption.into_iter().for_each(|sentence| typed.findings.notes.assume(sentence));
    Ok(typed.optional(column, |cost| cost))
}

/// The lots, and the unit that they are written with.
fn min_lots(
    rows: &Rows,
    column: &Column,
    prior: Prior,
) -> Result<(Typed<Option<Decimal>>, Option<String>), Problem> {
    let numbers::Numbers { mut typed, unit, .. } = numbers::read(rows, column, prior)?;
    for (entry, cell) in typed.cells.iter_mut().enumerate() {
        if cell.take_if(|lot| lot.units() == 0).is_some() {
            let why = "is no least lot: leave the cell empty if the order has none of its own";
            typed.findings.faults.push(Fault { entry, role: Some(Role::MinLot), why });
        }
    }
    Ok((typed.optional(column, |lot| lot), unit))
}

fn min_shares(
    rows: &Rows,
    column: &Column,
    prior: Prior,
) -> Result<Typed<Option<Decimal>>, Problem> {
    let (mark, assumption) = numbers::mark(rows, column, prior)?;
    let is_in_percent = column.header.contains('%') || key(&column.header).contains("percent");
    let mut typed = Typed::new(column, |cell| {
        let (digits, sign) = LateCost::split(cell.text);
        let amount = amount(cell, digits, mark)?;
        match cell.kind {
            Kind::Number(Some(Symbol::PERCENT)) => {
                terms::share(amount.times(100).ok_or("has too many digits")?, true)
            }
            _ => terms::share(amount, is_in_percent || sign == "%"),
        }
    });
    assumption.into_iter().for_each(|sentence| typed.findings.notes.assume(sentence));
    Ok(typed.optional(column, |share| share))
}

/// Refuses a header that has one of the `unread` words, since its numbers are not what is `wanted`.
fn refuse_header(column: &Column, unread: &[&str], wanted: &str) -> Result<(), Problem> {
    if !words(&column.header).iter().any(|word| unread.contains(&&word[..])) {
        return Ok(());
    }
    let finding =
        format!("the header {} shows a unit of time that is not read", quoted(&column.header));
    Err(ProblemKind::Setting.problem(finding, format!("give {wanted}")))
}

fn priorities(column: &Column) -> Typed<Option<Decimal>> {
    let why = "is not a priority: a number, High, Medium, Low, or a letter from A to E";
    let read = |cell: Cell<'_>| {
        priority(cell.text).filter(|_| matches!(cell.kind, Kind::Text | Kind::Number(_))).ok_or(why)
    };
    Typed::new(column, read).optional(column, |priority| priority)
}

/// The number that a priority is ranked by: that of `2`, `P2`, `2 - Medium`, `Medium` or `B`.
pub(in crate::book) fn priority(text: &str) -> Option<Decimal> {
    let digits = text
        .trim_start_matches(['P', 'p'])
        .trim_end_matches(|letter: char| letter.is_alphabetic() || " -–:()".contains(letter));
    number::parse_typed(digits).or_else(|| Some(u64::from(LEVEL.rank(&key(text))?).into()))
}

/// Each order's place among the priorities, and how the book writes each of those. An empty cell comes last.
pub(in crate::book) fn ranked<'a>(
    cells: impl Iterator<Item = (Option<Decimal>, &'a str)> + Clone,
    column: &Column,
) -> Result<(Vec<u8>, Vec<String>), Problem> {
    let mut names = BTreeMap::new();
    for (priority, text) in cells.clone() {
        names.entry((priority.is_none(), priority)).or_insert(text);
        if names.keys().filter(|(is_empty, _)| !is_empty).count() > MAX_PRIORITIES {
            let finding = format!(
                "column {} has more than the limit of {MAX_PRIORITIES} priorities",
                quoted(&column.header)
            );
            return Err(ProblemKind::Limit.problem(finding, "put the orders in a few classes, and let their values tell them apart within those"));
        }
    }
    let rank = |(priority, _): (Option<Decimal>, &str)| {
        names.range(..(priority.is_none(), priority)).count() as u8
    };
    Ok((cells.map(rank).collect(), names.values().map(|&name| name.into()).collect()))
}
