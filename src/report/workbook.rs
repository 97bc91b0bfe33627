//! A plan as an Excel workbook.

use std::io::{self, Write};

use unicode_width::UnicodeWidthStr;

use super::fields::Field;
use super::words::{self, Column};
use super::xlsx::{Cell, Font, Style, Workbook};
use crate::notation::stamp::{DAY, LAST_SECOND};
use crate::notation::text::LISTED;
use crate::planning::{Entry, Plan, Point, Time};

/// The rows of a sheet, less its header.
const ORDERS_PER_SHEET: usize = 1_048_575;
/// Excel's number for 1 January 1970.
const EPOCH: f64 = 25_569.0;
/// Column widths are judged from about this many orders.
const MEASURED: usize = 2000;

/// Writes sheets for the summary, the schedule and the rejected orders. Numbers and dates are real
/// ones, on the plant's clock, and text is never a formula. Long lists go on to further sheets.
pub fn workbook(plan: &Plan<'_>, out: impl Write + Send) -> io::Result<()> {
    write(plan, ORDERS_PER_SHEET, out)
}

fn write(plan: &Plan<'_>, per_sheet: usize, out: impl Write) -> io::Result<()> {
    let mut workbook = Workbook::new();
    write_summary(plan, &mut workbook)?;
    let accepted = plan.accepted().len();
    for (name, is_accepted, positions) in
        [("Schedule", true, 0..accepted), ("Rejected", false, accepted..plan.orders().len())]
    {
        let mut columns = words::columns(plan, is_accepted);
        columns.push(Column {
            title: "Row in the book".into(),
            is_number: true,
            field: Box::new(|entry| Field::Number(entry.row().into())),
        });
        for part in 0..positions.len().div_ceil(per_sheet).max(1) {
            let start = positions.start + part * per_sheet;
            let name = if part == 0 { name.into() } else { format!("{name} {}", part + 1) };
            let orders = plan.entries(start..positions.end.min(start + per_sheet));
            write_orders(&name, &columns, orders, &mut workbook)?;
        }
    }
    workbook.finish(out)
}

fn write_summary(plan: &Plan<'_>, workbook: &mut Workbook) -> io::Result<()> {
    const WIDTH: usize = 100;
    let height = |text: &str| Some(15 * text.width().div_ceil(WIDTH).clamp(1, 25));
    let [title, bold, alert] = [Font::Title, Font::Bold, Font::Alert]
        .map(|font| workbook.style(Style { font, ..Style::default() }));
    let wrapped = workbook.style(Style { wraps: true, ..Style::default() });
    let counted = workbook.style(Style { format: "#,##0".into(), ..Style::default() });

    let verdict = words::verdict(plan);
    workbook.start_sheet("Summary", &[24, WIDTH], false)?;
    workbook.row(Some(28), [(Cell::Text(&words::headline(plan)), title)])?;
    workbook.row(height(&verdict), [(Cell::Text(&verdict), wrapped)])?;
    for warning in plan.warnings() {
        workbook.row(
            height(warning),
            [(Cell::Text("Warning"), alert), (Cell::Text(warning), wrapped)],
        )?;
    }

    workbook.row(None, [])?;
    let counts = [
        ("Orders", plan.orders().len()),
        ("Accepted", plan.accepted().len()),
        ("Rejected", plan.rejected().len()),
    ];
    for (name, count) in counts {
        workbook.row(None, [(Cell::Text(name), bold), (Cell::Number(count as f64), counted)])?;
    }
    for (name, fact) in words::facts(plan) {
        workbook.row(height(&fact), [(Cell::Text(name), bold), (Cell::Text(&fact), wrapped)])?;
    }

    let mut notes = words::notes(plan, 100 * LISTED);
    if plan.rejected().len() > 0 {
        notes.push(("Rejected orders".into(), vec![words::REASONS.into(), words::OFFERS.into()]));
    }
    for (name, lines) in notes {
        workbook.row(None, [])?;
        for (place, line) in lines.iter().enumerate() {
            let label = if place == 0 { Cell::Text(&name) } else { Cell::Empty };
            workbook.row(height(line), [(label, bold), (Cell::Text(line), wrapped)])?;
        }
    }
    workbook.end_sheet(&["A2:B2".into()]);
    Ok(())
}

fn write_orders<'a>(
    name: &str,
    columns: &[Column],
    orders: impl ExactSizeIterator<Item = Entry<'a>> + Clone,
    workbook: &mut Workbook,
) -> io::Result<()> {
    let (mut widths, mut titles, mut styles) = (Vec::new(), Vec::new(), Vec::new());
    for column in columns {
        let sample = orders.clone().step_by(orders.len() / MEASURED + 1);
        let (mut width, mut decimals) = (0, 0);
        for cell in sample.map(|entry| words::readable((column.field)(&entry))) {
            let fraction =
                cell.split_once('.').filter(|_| column.is_number).map(|(_, digits)| digits.len());
            width = width.max(cell.width());
            decimals = decimals.max(fraction.unwrap_or(0));
        }
        // The filter's button takes room beside a title.
        widths.push((width + decimals + 3).max(column.title.width() + 5).min(50));

        let indent = if column.is_number { 2 } else { 0 };
        let aligned = Style { is_right: column.is_number, indent, ..Style::default() };
        titles.push((
            Cell::Text(&column.title),
            workbook.style(Style { font: Font::Header, ..aligned.clone() }),
        ));
        let format = format!("#,##0.{}", "0".repeat(decimals)).trim_end_matches('.').into();
        styles.push(workbook.style(Style { format, ..aligned }));
    }
    let has_seconds = orders.clone().take(MEASURED).any(|entry| {
        [entry.end(), entry.offer()].into_iter().flatten().any(|time| time.readable().len() > 16)
    });
    let formats =
        ["", "yyyy-mm-dd", if has_seconds { "yyyy-mm-dd hh:mm:ss" } else { "yyyy-mm-dd hh:mm" }];
    let [plain, day, moment] =
        formats.map(|format| workbook.style(Style { format: format.into(), ..Style::default() }));

    workbook.start_sheet(name, &widths, true)?;
    workbook.row(Some(20), titles)?;
    for entry in orders {
        let cells =
            columns.iter().zip(&styles).map(|(column, &number)| match (column.field)(&entry) {
                Field::Absent | Field::Truth(_) => (Cell::Empty, plain),
                Field::Text(text) | Field::Word(text) => (Cell::Text(text), plain),
                Field::Number(decimal) | Field::Time(Time(Point::Number(decimal))) => {
                    (Cell::Number(decimal.to_f64()), number)
                }
                // Excel has no dates before March 1900.
                Field::Time(Time(Point::Clock { wall, .. })) if serial(wall) <= 62.0 => {
                    (Cell::Text("before 1900"), plain)
                }
                Field::Time(Time(Point::Clock { wall, ends_day: true, .. })) => {
                    (Cell::Number(serial(wall - DAY)), day)
                }
                Field::Time(Time(Point::Clock { wall, .. })) => {
                    (Cell::Number(serial(wall)), moment)
                }
            });
        workbook.row(None, cells)?;
    }
    workbook.end_sheet(&[]);
    Ok(())
}

fn serial(wall: i64) -> f64 {
    EPOCH + wall.min(LAST_SECOND) as f64 / DAY as f64
}

#[cfg(test)]
mod tests {
    use std::io::Cursor;

    use calamine::{Reader, Xlsx};

    #[test]
    fn more_rows_than_a_sheet_holds_go_on_to_further_sheets() {
        let book = crate::book::Book::read(
            Cursor::new(format!("q,d\n{}", "1,5\n".repeat(7))),
            "",
            &Default::default(),
        )
        .unwrap();
        let plan = crate::planning::plan(&book, &Default::default(), Default::default()).unwrap();
        let mut file = Vec::new();
        super::write(&plan, 2, &mut file).unwrap();
        let sheets = Xlsx::new(Cursor::new(file)).unwrap().worksheets();
        let ids = sheets[1..].iter().map(|(name, cells)| {
            format!(
                "{name}: {}",
                cells.rows().map(|row| row[0].to_string()).collect::<Vec<_>>().join(" ")
            )
        });
        assert_eq!(
            ids.collect::<Vec<_>>(),
            [
                "Schedule: Order 2 3",
                "Schedule 2: Order 4 5",
                "Schedule 3: Order 6",
                "Rejected: Order 7 8"
            ]
        );
    }
}
