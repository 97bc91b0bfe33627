//! The sheet with a row for each line and week.

use std::io;

use super::orders::{Look, number_format};
use super::xlsx::{Cell, Workbook};
use crate::planning::Plan;
use crate::planning::fields::{Kind, Value};

pub(super) fn write(plan: &Plan<'_>, workbook: &mut Workbook) -> io::Result<()> {
    let loads = plan.load();
    let Some(longest_name) = loads.iter().map(|load| load.line.len()).max() else { return Ok(()) };
    let worth = format!("One more hour ({})", plan.merit().objective);
    let columns = [
        ("Line", Kind::Name, longest_name),
        ("From", Kind::Time, 16),
        ("To", Kind::Time, 16),
        ("Open (h)", Kind::Number, 9),
        ("Running (h)", Kind::Number, 9),
        ("Changeover (h)", Kind::Number, 9),
        (&worth, Kind::Number, 15),
    ];
    let looks = columns.map(|(title, kind, width)| {
        let format = if kind == Kind::Number { number_format(2) } else { String::new() };
        Look::new(title, kind, width, format, false, workbook)
    });

    workbook.start_sheet("Load", &looks.each_ref().map(|look| look.width), true)?;
    workbook.row(
        Some(20),
        columns.iter().zip(&looks).map(|((title, ..), look)| (Cell::Text(title), look.title)),
    )?;
    for load in &loads {
        let when = [Value::Text(&load.line), Value::Time(load.from), Value::Time(load.to)];
        let figures =
            [load.open, load.running, load.changeover, load.hour_value].map(Value::Number);
        workbook.row(
            None,
            when.into_iter().chain(figures).zip(&looks).map(|(value, look)| look.cell(value)),
        )?;
    }
    workbook.end_sheet(&[]);
    Ok(())
}
