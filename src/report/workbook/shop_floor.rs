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
/// The columns that name the order follow the day and the two times.
const NAMED_AT: usize = 3;
const SETUP: &str = "set up for it";

/// A stretch of work on one order within one day.
struct Piece<'a> {
    entry: Entry<'a>,
    /// The first second of its day, on the wall clock.
    day: i64,
    /// Its start and end, in seconds from then.
    seconds: [i64; 2],
    quantity: Decimal,
    note: &'static str,
}

pub(super) fn write(plan: &Plan<'_>, workbook: &mut Workbook) -> io::Result<()> {
    if !plan.is_dated() {
        return Ok(());
    }
    let (pieces, is_cut) = pieces(plan);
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
            NAMED_AT..NAMED_AT,
            named.iter().map(|column| Look::of(column, entries(), is_ruled, plan, workbook)),
        );
        looks
    });
    let mut titles: Vec<&str> = own.iter().map(|&(title, ..)| title).collect();
    titles.splice(NAMED_AT..NAMED_AT, named.iter().map(|column| &column.title[..]));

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
        if line != last_line {
            workbook.break_page();
            last_line = line;
        }
        for (place, piece) in same_day.iter().enumerate() {
            let looks = if place == 0 { &ruled } else { &plain };
            let cells = piece.values(&named).zip(looks).map(|(value, look)| look.cell(value));
            workbook.row(None, cells)?;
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

/// Each line's pieces in turn, and whether any line has more than its share of the rows.
fn pieces<'a>(plan: &'a Plan<'_>) -> (Vec<Piece<'a>>, bool) {
    let most = MOST_ROWS / plan.model.lines.len();
    let mut pieces = Vec::new();
    let mut is_cut = false;
    for line in &plan.model.lines {
        let Some(calendar) = &line.calendar else { continue };
        let entries = plan.on_line(line);
        let mut own = entries.flat_map(|entry| setup(entry, calendar).chain(run(entry, calendar)));
        pieces.extend(own.by_ref().take(most));
        is_cut |= own.next().is_some();
    }
    (pieces, is_cut)
}

/// A time as Excel has it, as a share of a day: at the next whole minute, and a hair more.
fn time_of_day(seconds: i64) -> Value<'static> {
    let minutes = i128::from(seconds + 59) / 60;
    Value::Number(Decimal::new(minutes * 10i128.pow(12) / (24 * 60) + 1, 12))
}

/// What is made of an order, or of a part.
fn made(entry: &Entry<'_>) -> Decimal {
    match entry.part() {
        Some(_) => entry.quantity(),
        None => entry.accepted_quantity().unwrap_or(entry.quantity()),
    }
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
        let day = wall.div_euclid(DAY) * DAY;
        let last = stretch.end + calendar.offset(stretch.end - 1);
        Self { entry, day, seconds: [wall - day, last - day], quantity, note }
    }

    /// Its row: when, the `named` columns of its order, and how much.
    fn values(&self, named: &[Column]) -> impl Iterator<Item = Value<'a>> {
        let [from, to] = self.seconds.map(time_of_day);
        let what = named.iter().map(|column| (column.value)(&self.entry));
        let [make, of] = if self.note == SETUP {
            [Value::Absent; 2]
        } else {
            [self.quantity, made(&self.entry)].map(Value::Number)
        };
        [Value::Date(self.day), from, to].into_iter().chain(what).chain([
            make,
            of,
            Value::Word(self.note),
        ])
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
    let made_by = move |instant: i64| match worked(end) {
        0 if instant == end => whole,
        0 => 0,
        all => whole * worked(instant) / all,
    };

    // An order that takes under a second has no stretch, but is made all the same.
    let instant = (worked(end) == 0 && whole > 0).then_some(start..end);
    calendar.stretches(start..end).chain(instant).map(move |stretch| {
        let before = if stretch.is_empty() { 0 } else { made_by(stretch.start) };
        let after = made_by(stretch.end);
        let note = match (worked(stretch.start) == 0, worked(stretch.end) == worked(end)) {
            (true, true) => "",
            (true, false) => "starts",
            (false, false) => "goes on",
            (false, true) => "ends",
        };
        Piece::new(entry, &stretch, calendar, Decimal::new(after - before, scale), note)
    })
}
