//! The sheet for the shop floor: for each line and day, what runs, from when to when, and how much of it. Each
//! line starts a page.

use std::io;
use std::ops::Range;

use super::orders::{Look, number_format};
use super::xlsx::{Cell, Workbook};
use crate::notation::Decimal;
use crate::notation::stamp::DAY;
use crate::planning::fields::{Field, Kind, Value};
use crate::planning::{Entry, Plan};
use crate::plant::Calendar;
use crate::report::columns::{self, Column, List};

/// No floor works from more rows than this, and a plan may run for thousands of years.
const MOST_ROWS: usize = 100_000;
const SETUP: &str = "set up for it";

/// A stretch of work on one order within one day.
struct Piece<'a> {
    entry: Entry<'a>,
    /// The first second of its day, on the wall clock.
    day: i64,
    /// Seconds from then.
    hours: [i64; 2],
    quantity: Decimal,
    note: &'static str,
}

pub(super) fn write(plan: &Plan<'_>, workbook: &mut Workbook) -> io::Result<()> {
    if !plan.is_dated() {
        return Ok(());
    }
    let (mut pieces, mut is_cut, most) = (Vec::new(), false, MOST_ROWS / plan.model.lines.len());
    for line in &plan.model.lines {
        let Some(calendar) = &line.calendar else { continue };
        let entries = plan.on_line(line);
        let mut own = entries.flat_map(|entry| setup(entry, calendar).chain(run(entry, calendar)));
        pieces.extend(own.by_ref().take(most));
        is_cut |= own.next().is_some();
    }

    let mut named: Vec<Column> = columns::columns(plan, List::Schedule);
    named.retain(|column| {
        column.kind == Kind::Text && column.field != Some(Field::Priority)
            || matches!(column.field, Some(Field::Line | Field::Id | Field::Part))
    });
    let (make, whole) = (columns::in_unit("Make", plan), columns::in_unit("Of", plan));
    let decimals = pieces.iter().map(|piece| {
        piece.quantity.to_string().split_once('.').map_or(0, |(_, digits)| digits.len())
    });
    let amount = number_format(decimals.max().unwrap_or(0));
    let amount_width = plan.book_totals().quantity.to_string().len().min(12) + amount.len()
        - number_format(0).len();
    let own = [
        ("Day", Kind::Time, 14, "ddd yyyy-mm-dd"),
        ("From", Kind::Time, 5, "[hh]:mm"),
        ("To", Kind::Time, 5, "[hh]:mm"),
        (&make[..], Kind::Number, amount_width, &amount[..]),
        (&whole, Kind::Number, amount_width, &amount),
        ("Note", Kind::Name, 11, ""),
    ];
    // A rule stands above each day's first row.
    let [plain, ruled] = [false, true].map(|is_ruled| {
        let mut looks: Vec<Look> = own
            .iter()
            .map(|&(title, kind, width, format)| {
                Look::new(title, kind, width, format.into(), is_ruled, workbook)
            })
            .collect();
        let entries = || pieces.iter().map(|piece| piece.entry);
        looks.splice(
            3..3,
            named.iter().map(|column| Look::of(column, entries(), is_ruled, plan, workbook)),
        );
        looks
    });
    let mut titles: Vec<&str> = own.iter().map(|column| column.0).collect();
    titles.splice(3..3, named.iter().map(|column| &column.title[..]));

    let widths: Vec<usize> = plain.iter().map(|look| look.width).collect();
    workbook.start_sheet("Shop floor", &widths, true)?;
    workbook.row(
        Some(20),
        titles.iter().zip(&plain).map(|(title, look)| (Cell::Text(title), look.title)),
    )?;
    let mut last_line = pieces.first().and_then(|piece| piece.entry.line());
    for same_day in pieces.chunk_by(|first, second| {
        (first.entry.line(), first.day) == (second.entry.line(), second.day)
    }) {
        let line = same_day[0].entry.line();
        if std::mem::replace(&mut last_line, line) != line {
            workbook.break_page();
        }
        for (place, Piece { entry, day, hours, quantity, note }) in same_day.iter().enumerate() {
            // As a part of a day, at the next whole minute and a hair more.
            let time = |seconds: i64| {
                Value::Number(Decimal::new(
                    i128::from(seconds + 59) / 60 * 10i128.pow(12) / 1440 + 1,
                    12,
                ))
            };
            let when = [Value::Date(*day), time(hours[0]), time(hours[1])];
            let what = named.iter().map(|column| (column.value)(entry));
            let amount = |amount: Decimal| {
                if *note == SETUP { Value::Absent } else { Value::Number(amount) }
            };
            let how_much = [amount(*quantity), amount(made(entry)), Value::Word(note)];
            let looks = if place == 0 { &ruled } else { &plain };
            workbook.row(
                None,
                when.into_iter()
                    .chain(what)
                    .chain(how_much)
                    .zip(looks)
                    .map(|(field, look)| look.cell(field)),
            )?;
        }
    }
    if is_cut {
        workbook.row(
            None,
            [plain[1].cell(Value::Word("This sheet is cut here. The schedule has every order."))],
        )?;
    }
    workbook.end_sheet(&[]);
    Ok(())
}

/// What is made of an order, or of a part.
fn made(entry: &Entry<'_>) -> Decimal {
    entry.accepted_quantity().filter(|_| entry.part().is_none()).unwrap_or(entry.quantity())
}

/// The set-up and the changeover before an order, cut as its run is.
fn setup<'a>(entry: Entry<'a>, calendar: &'a Calendar) -> impl Iterator<Item = Piece<'a>> {
    let [start, end] = entry
        .setup_times()
        .map_or([0; 2], |times| times.map(|time| time.unix_seconds().unwrap_or(0)));
    calendar
        .stretches(start..end)
        .map(move |stretch| Piece::new(entry, &stretch, calendar, Decimal::default(), SETUP))
}

impl<'a> Piece<'a> {
    fn new(
        entry: Entry<'a>,
        stretch: &Range<i64>,
        calendar: &Calendar,
        quantity: Decimal,
        note: &'static str,
    ) -> Self {
        let wall = stretch.start + calendar.offset(stretch.start);
        let (day, last) =
            (wall.div_euclid(DAY) * DAY, stretch.end + calendar.offset(stretch.end - 1));
        Self { entry, day, hours: [wall - day, last - day], quantity, note }
    }
}

/// An order's run, cut wherever the line stops or a day ends. The quantities add up to its own.
fn run<'a>(entry: Entry<'a>, calendar: &'a Calendar) -> impl Iterator<Item = Piece<'a>> {
    let [start, end] = [entry.start(), entry.end()]
        .map(|time| time.and_then(|time| time.unix_seconds()).unwrap_or(0));
    let scale = made(&entry).scale().max(1);
    let whole = made(&entry).floor_at(scale).unwrap_or(0);
    let worked =
        move |instant: i64| i128::from(calendar.worked_by(instant) - calendar.worked_by(start));
    let made_by = move |instant: i64| {
        if worked(end) == 0 {
            whole * i128::from(instant == end)
        } else {
            whole * worked(instant) / worked(end)
        }
    };

    // An order that takes under a second has no stretch, but is made all the same.
    let instant = (worked(end) == 0 && whole > 0).then_some(start..end);
    calendar.stretches(start..end).chain(instant).map(move |stretch| {
        let (before, after) =
            (if stretch.is_empty() { 0 } else { made_by(stretch.start) }, made_by(stretch.end));
        let note = match (worked(stretch.start) == 0, worked(stretch.end) == worked(end)) {
            (true, true) => "",
            (true, false) => "starts",
            (false, false) => "goes on",
            (false, true) => "ends",
        };
        Piece::new(entry, &stretch, calendar, Decimal::new(after - before, scale), note)
    })
}
