//! A sheet with a row for each order.

use std::io;

use unicode_width::UnicodeWidthStr;

use super::xlsx::{Cell, Font, Style, StyleId, Workbook};
use crate::notation::stamp::{DAY, LAST_SECOND};
use crate::planning::fields::{Field, Kind, Value};
use crate::planning::time::Point;
use crate::planning::{Entry, Plan, Time};
use crate::report::columns::Column;
use crate::report::names;

/// Excel's number for 1 January 1970.
const EPOCH: f64 = 25_569.0;
/// Column widths are judged from about this many orders.
const MEASURED: usize = 2000;
/// Longer text wraps.
const WIDEST: usize = 50;

/// How a column's cells look.
pub(super) struct Look {
    pub width: usize,
    pub title: StyleId,
    usual: StyleId,
    day: StyleId,
    minute: StyleId,
    second: StyleId,
}

impl Look {
    /// Every cell is set in from its edges, so that a number never meets the text beside it.
    pub fn new(
        title: &str,
        kind: Kind,
        widest: usize,
        format: String,
        is_ruled: bool,
        workbook: &mut Workbook,
    ) -> Self {
        let is_right = matches!(kind, Kind::Number | Kind::Money);
        let aligned = Style { is_right, indent: u8::from(!is_right), ..Style::default() };
        let mut style = |format: &str| {
            workbook.style(Style {
                format: format.into(),
                is_ruled,
                wraps: widest > WIDEST,
                ..aligned.clone()
            })
        };
        Self {
            // Capitals are wider than the digits that widths count, and the filter's button takes room.
            width: (widest.min(WIDEST) * 9 / 8 + 4).max(title.width() + 6),
            usual: style(&format),
            day: style("yyyy-mm-dd"),
            minute: style("yyyy-mm-dd hh:mm"),
            second: style("yyyy-mm-dd hh:mm:ss"),
            title: workbook.style(Style {
                font: Font::Header,
                indent: if is_right { 2 } else { 1 },
                ..aligned
            }),
        }
    }

    /// The look of `column` that suits a sample of its `orders`.
    pub fn of<'a>(
        column: &Column,
        orders: impl ExactSizeIterator<Item = Entry<'a>>,
        is_ruled: bool,
        plan: &Plan<'_>,
        workbook: &mut Workbook,
    ) -> Self {
        let step = orders.len() / MEASURED + 1;
        let (mut whole, mut decimals) = (0, 0);
        for cell in orders.step_by(step).map(|entry| column.readable(&entry, plan)) {
            let fraction = match cell.split_once('.') {
                Some((_, digits)) if column.is_number() => digits.len(),
                _ => 0,
            };
            whole = whole.max(cell.width() - fraction);
            decimals = decimals.max(fraction);
        }
        let format = match column.kind {
            Kind::Money => number_format(if names::has_cents(plan) { 2 } else { 0 }),
            Kind::Number => number_format(decimals),
            _ => String::new(),
        };
        // An order that was not sampled may have a longer number, which would show as "###".
        let spare = if step > 1 && column.is_number() { 4 } else { 0 };
        let look = Self::new(
            &column.title,
            column.kind,
            whole + decimals + spare,
            format,
            is_ruled,
            workbook,
        );
        let is_hidden = matches!(
            column.field,
            Some(Field::ExactEnd | Field::EndOffset | Field::Deadline | Field::LateRate)
        );
        if is_hidden { Self { width: 0, ..look } } else { look }
    }

    pub fn cell<'a>(&self, field: Value<'a>) -> (Cell<'a>, StyleId) {
        match field {
            Value::Absent | Value::Truth(_) => (Cell::Empty, self.usual),
            Value::Text(text) | Value::Word(text) => (Cell::Text(text), self.usual),
            Value::Number(number) | Value::Time(Time(Point::Number(number))) => {
                (Cell::Number(number.to_f64()), self.usual)
            }
            Value::Date(day) => (date(day), self.usual),
            Value::Time(Time(Point::Clock { wall, ends_day: true, .. })) => {
                (date(wall - DAY), self.day)
            }
            Value::Time(Time(Point::Clock { wall, .. })) => {
                (date(wall), if wall % 60 == 0 { self.minute } else { self.second })
            }
        }
    }
}

/// The room after the number is in its format, since LibreOffice often drops an indent on the right.
pub(super) fn number_format(decimals: usize) -> String {
    format!("#,##0.{}", "0".repeat(decimals)).trim_end_matches('.').to_owned() + "_W_W"
}

fn date(wall: i64) -> Cell<'static> {
    // Excel has no dates before March 1900.
    match EPOCH + wall.min(LAST_SECOND) as f64 / DAY as f64 {
        ..61.0 => Cell::Text("before March 1900"),
        // A program that cuts off seconds would show a time that is a hair early as the minute before.
        serial => Cell::Number(if wall % DAY == 0 { serial } else { serial.next_up() }),
    }
}

pub(super) fn write<'a>(
    name: &str,
    columns: &[Column],
    orders: impl ExactSizeIterator<Item = Entry<'a>> + Clone,
    plan: &Plan<'_>,
    workbook: &mut Workbook,
) -> io::Result<()> {
    let looks: Vec<Look> = columns
        .iter()
        .map(|column| Look::of(column, orders.clone(), false, plan, workbook))
        .collect();
    let widths: Vec<usize> = looks.iter().map(|look| look.width).collect();

    workbook.start_sheet(name, &widths, true)?;
    workbook.row(
        Some(20),
        columns.iter().zip(&looks).map(|(column, look)| (Cell::Text(&column.title), look.title)),
    )?;
    for entry in plan.prefetching(orders) {
        workbook.row(
            None,
            columns.iter().zip(&looks).map(|(column, look)| look.cell((column.value)(&entry))),
        )?;
    }
    workbook.end_sheet(&[]);
    Ok(())
}
