//! Reads the columns that say how late an order may be, what that costs, who comes first, and how an order may be divided.

use std::collections::BTreeMap;

use super::Typed;
use super::dues::DueCells;
use super::numbers::{self, Prior};
use super::releases::{self, DueStyle, Release};
use crate::book::findings::{Fault, Findings};
use crate::book::role::Role;
use crate::book::rows::{Column, Rows};
use crate::notation::number::{self, Mark};
use crate::notation::span::{self, Span};
use crate::notation::stamp::{DAY, Form, Stamp};
use crate::notation::terms::{Grace, LateCost};
use crate::notation::text::{count, quoted};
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
    pub(super) fn read(rows: &Rows, style: DueStyle<'_>) -> Result<Self, Problem> {
        let is_dated = matches!(style.dues, DueCells::Dates(_));
        let mut cells = Self::default();
        if let Some(column) = rows.column(Role::MinLot) {
            let (lots, unit) = min_lots(rows, column, style.prior)?;
            cells.min_lots = Some(lots);
            cells.lot_unit = unit;
        }
        if let Some(column) = rows.column(Role::MinShare) {
            cells.min_shares = Some(min_shares(rows, column, style.prior)?);
        }
        if let Some(column) = rows.column(Role::Grace) {
            cells.graces = Some(graces(rows, column, style)?);
        }
        if let Some(column) = rows.column(Role::LateCost) {
            cells.late_costs = Some(late_costs(rows, column, style.prior, is_dated)?);
        }
        if let Some(column) = rows.column(Role::LeadTime) {
            let spans = spans(rows, column, style.prior, is_dated)?;
            cells.lead_times = Some(spans.optional(column, |span| span));
        }
        cells.priorities = rows.column(Role::Priority).map(priorities);
        Ok(cells)
    }

    pub fn findings(&mut self) -> impl Iterator<Item = &mut Findings> {
        let each = [
            self.graces.as_mut().map(|typed| &mut typed.findings),
            self.late_costs.as_mut().map(|typed| &mut typed.findings),
            self.lead_times.as_mut().map(|typed| &mut typed.findings),
            self.priorities.as_mut().map(|typed| &mut typed.findings),
            self.min_lots.as_mut().map(|typed| &mut typed.findings),
            self.min_shares.as_mut().map(|typed| &mut typed.findings),
        ];
        each.into_iter().flatten()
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
    let in_header = span::calendar_unit_in_header(&words(&column.header));
    let usual = is_dated.then_some(in_header.unwrap_or(DAY.into()));
    let typed = Typed::new(column, |cell| {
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
    Ok(typed.assuming(assumption))
}

/// Each cell is a length of time, a last date, or "any".
fn graces(
    rows: &Rows,
    column: &Column,
    style: DueStyle<'_>,
) -> Result<Typed<Option<Grace>>, Problem> {
    let dues = if let DueCells::Dates(dues) = style.dues { Some(&dues.cells) } else { None };
    let Typed { cells, mut findings } = spans(rows, column, style.prior, dues.is_some())?;
    let mut graces: Vec<Option<Grace>> =
        cells.into_iter().map(|span| span.map(Grace::For)).collect();
    let dates = if dues.is_some() { Some(releases::dates(rows, column, style)?) } else { None };
    let mut too_early = Vec::new();
    for (entry, text) in column.texts.iter().enumerate() {
        let is_long_number = text.parse::<u64>().is_ok_and(|days| days > MOST_DAYS);
        let is_span = graces[entry].is_some() && !is_long_number;
        match dates.as_ref().and_then(|dates| dates.cells[entry]?) {
            Some(Release::Date(last)) if !is_span => {
                graces[entry] = Some(Grace::Until(last));
                let due = dues.and_then(|dues| dues[entry]);
                if due.is_some_and(|due| is_before(last, due)) {
                    let why = "is before the due date";
                    too_early.push(Fault { entry, role: Some(Role::Grace), why });
                }
            }
            _ if Grace::parse(text) == Some(Grace::Any) => graces[entry] = Some(Grace::Any),
            _ => {}
        }
    }
    findings.faults.retain(|fault| graces[fault.entry].is_none());
    findings.faults.append(&mut too_early);
    if let Some(mut dates) = dates {
        findings.notes.append(&mut dates.findings.notes);
    }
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
    is_dated: bool,
) -> Result<Typed<Option<LateCost>>, Problem> {
    refuse_header(
        column,
        &["h", "hr", "hour", "hourly", "week", "weekly", "wk", "month", "monthly"],
        "what one day late costs",
    )?;
    let (mark, assumption) = numbers::mark(rows, column, prior)?;
    let is_in_percent = shows_percent(&column.header);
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
    warn_of_fractions(rows, column, &mut typed, is_dated);
    Ok(typed.assuming(assumption).optional(column, |cost| cost))
}

/// A bare cost below 1 is likely a share if it stands beside percentages, or if a dated book has no other kind.
fn warn_of_fractions(rows: &Rows, column: &Column, typed: &mut Typed<LateCost>, is_dated: bool) {
    let mut fractions = Vec::new();
    let (mut has_shares, mut has_money) = (false, false);
    for (entry, (cell, cost)) in column.cells().zip(&typed.cells).enumerate() {
        let has_currency = !LateCost::split(cell.text).1.is_empty()
            || matches!(cell.kind, Kind::Number(Some(shown)) if shown.is_currency());
        match *cost {
            Some(LateCost::Percent(_)) => has_shares = true,
            Some(LateCost::Money(money)) if money.units() == 0 => {}
            Some(LateCost::Money(money)) if money < 1.into() && !has_currency => {
                fractions.push(entry)
            }
            Some(LateCost::Money(_)) => has_money = true,
            None => {}
        }
    }
    let is_likely = has_shares || is_dated && !has_money;
    let Some(&first) = fractions.first().filter(|_| is_likely) else { return };
    let finding = format!(
        "Column {} has {} below 1, such as {}, which is read as money but may be a share of the order's value.",
        quoted(&column.header),
        count(fractions.len(), "cost"),
        rows.cite(column, first)
    );
    let advice = "Write a share like 2%, or money with its currency.";
    let numbers: Vec<u32> = fractions.iter().map(|&entry| rows.numbers[entry]).collect();
    typed.findings.notes.warn(finding, advice).at_rows(&numbers, Some(column.place));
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
    let is_in_percent = shows_percent(&column.header);
    let typed = Typed::new(column, |cell| {
        let (digits, sign) = LateCost::split(cell.text);
        let amount = amount(cell, digits, mark)?;
        match cell.kind {
            Kind::Number(Some(Symbol::PERCENT)) => {
                terms::share(amount.times(100).ok_or("has too many digits")?, true)
            }
            _ => terms::share(amount, is_in_percent || sign == "%"),
        }
    });
    Ok(typed.assuming(assumption).optional(column, |share| share))
}

fn shows_percent(header: &str) -> bool {
    header.contains('%') || key(header).contains("percent")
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
    let read = |cell: Cell<'_>| match cell.kind {
        Kind::Text | Kind::Number(_) => priority(cell.text).ok_or(why),
        _ => Err(why),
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
            let help = "put the orders in a few classes, and let their values tell them apart within those";
            return Err(ProblemKind::Limit.problem(finding, help));
        }
    }
    let rank = |(priority, _): (Option<Decimal>, &str)| {
        names.range(..(priority.is_none(), priority)).count() as u8
    };
    Ok((cells.map(rank).collect(), names.values().map(|&name| name.into()).collect()))
}
