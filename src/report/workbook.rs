//! A plan as an Excel workbook.

use std::io::{self, Write};

use rust_xlsxwriter::{
    Color, DocProperties, ExcelDateTime, Format, FormatAlign, IgnoreError, Workbook, Worksheet,
    XlsxError,
};
use unicode_width::UnicodeWidthStr;

use super::fields::Field;
use super::words::{self, Column};
use crate::notation::stamp::{DAY, LAST_SECOND};
use crate::notation::text::{LISTED, shortened};
use crate::planning::{Entry, Plan, Point, Time};

/// The rows of a sheet, less its header.
const ORDERS_PER_SHEET: usize = 1_048_575;
/// Excel's number for 1 January 1970.
const EPOCH: f64 = 25_569.0;
/// Column widths are judged from about this many orders.
const MEASURED: usize = 2000;
const NAVY: Color = Color::RGB(0x1F_3A5F);

/// Writes sheets for the summary, the schedule and the rejected orders. Numbers and dates are real
/// ones, on the plant's clock, and text is never a formula. Long lists go on to further sheets.
pub fn workbook(plan: &Plan<'_>, out: impl Write + Send) -> io::Result<()> {
    write(plan, ORDERS_PER_SHEET, out).map_err(|error| match error {
        XlsxError::IoError(error) => error,
        error => io::Error::other(error),
    })
}

fn write(plan: &Plan<'_>, per_sheet: usize, out: impl Write + Send) -> Result<(), XlsxError> {
    let mut workbook = Workbook::new();
    // A fixed date, so that the same plan gives the same bytes.
    workbook.set_properties(
        &DocProperties::new()
            .set_title("Production plan")
            .set_creation_datetime(&ExcelDateTime::from_ymd(2000, 1, 1)?),
    );
    write_summary(plan, workbook.add_worksheet())?;
    let accepted = plan.accepted().len();
    for (name, is_accepted, positions) in
        [("Schedule", true, 0..accepted), ("Rejected", false, accepted..plan.orders().len())]
    {
        let mut columns = words::columns(plan, is_accepted);
        columns.push(Column {
            title: "Row in the book".into(),
            is_number: true,
            field: |entry| Field::Number(entry.row().into()),
        });
        for part in 0..positions.len().div_ceil(per_sheet).max(1) {
            let start = positions.start + part * per_sheet;
            let sheet = workbook.add_worksheet_with_constant_memory()?;
            sheet.set_name(if part == 0 { name.into() } else { format!("{name} {}", part + 1) })?;
            write_orders(
                &columns,
                plan.entries(start..positions.end.min(start + per_sheet)),
                sheet,
            )?;
        }
    }
    workbook.save_to_writer(out)
}

fn write_summary(plan: &Plan<'_>, sheet: &mut Worksheet) -> Result<(), XlsxError> {
    const WIDTH: usize = 100;
    sheet
        .set_name("Summary")?
        .set_screen_gridlines(false)
        .set_landscape()
        .set_print_fit_to_pages(1, 0);
    sheet.set_column_width(0, 24)?.set_column_width(1, WIDTH as f64)?.set_row_height(0, 28)?;
    sheet.write_string_with_format(
        0,
        0,
        words::headline(plan),
        &Format::new().set_bold().set_font_size(18).set_font_color(NAVY),
    )?;
    let verdict = words::verdict(plan);
    sheet.set_row_height(1, 15 * verdict.width().div_ceil(WIDTH) as u32)?;
    sheet.merge_range(
        1,
        0,
        1,
        1,
        &verdict,
        &Format::new().set_text_wrap().set_align(FormatAlign::Top),
    )?;

    let top = Format::new().set_align(FormatAlign::Top);
    let (label, wrapped) = (top.clone().set_bold(), top.clone().set_text_wrap());
    let (accepted, all) = (plan.accepted_totals(), plan.book_totals());
    let mut row = 3;
    for (name, count) in [
        ("Orders", all.orders),
        ("Accepted", accepted.orders),
        ("Rejected", all.orders - accepted.orders),
    ] {
        sheet.write_string_with_format(row, 0, name, &label)?;
        sheet.write_number_with_format(
            row,
            1,
            count as f64,
            &top.clone().set_align(FormatAlign::Left).set_num_format("#,##0"),
        )?;
        row += 1;
    }
    let mut sections: Vec<(String, Vec<String>)> =
        words::facts(plan).into_iter().map(|(name, fact)| (name.into(), vec![fact])).collect();
    let facts = sections.len();
    sections.extend(words::notes(plan, 100 * LISTED));
    if plan.rejected().len() > 0 {
        sections
            .push(("Rejected orders".into(), vec![words::REASONS.into(), words::OFFERS.into()]));
    }
    for (place, (name, lines)) in sections.into_iter().enumerate() {
        row += u32::from(place >= facts);
        sheet.write_string_with_format(row, 0, name, &label)?;
        for line in lines {
            sheet.set_row_height(row, 15 * line.width().div_ceil(WIDTH).clamp(1, 25) as u32)?;
            sheet.write_string_with_format(row, 1, storable(&line), &wrapped)?;
            row += 1;
        }
    }
    Ok(())
}

fn write_orders<'a>(
    columns: &[Column],
    orders: impl ExactSizeIterator<Item = Entry<'a>> + Clone,
    sheet: &mut Worksheet,
) -> Result<(), XlsxError> {
    let (last_row, last_column) = (orders.len() as u32, columns.len() as u16 - 1);
    sheet
        .set_freeze_panes(1, 1)?
        .autofilter(0, 0, last_row, last_column)?
        .set_repeat_rows(0, 0)?
        .set_row_height(0, 20)?;
    sheet.set_landscape().set_print_fit_to_pages(1, 0).set_header("&L&A&RPage &P of &N");
    // Ids such as "007" are text on purpose.
    sheet.ignore_error_range(0, 0, last_row, 0, IgnoreError::NumberStoredAsText)?;

    let header = Format::new()
        .set_bold()
        .set_font_color(Color::White)
        .set_background_color(NAVY)
        .set_align(FormatAlign::VerticalCenter);
    let mut formats = Vec::new();
    for (at, column) in (0..).zip(columns) {
        let sample = orders
            .clone()
            .step_by(orders.len() / MEASURED + 1)
            .map(|entry| words::readable((column.field)(&entry)));
        let decimals = |cell: &str| {
            cell.split_once('.')
                .filter(|_| column.is_number)
                .map_or(0, |(_, decimals)| decimals.len())
        };
        let (width, decimals) = sample.fold((0, 0), |(width, most), cell| {
            (cell.width().max(width), decimals(&cell).max(most))
        });
        // The filter's button takes room beside a title.
        sheet.set_column_width(
            at,
            (width + decimals + 3).max(column.title.width() + 5).min(50) as f64,
        )?;
        let align = if column.is_number { FormatAlign::Right } else { FormatAlign::Left };
        let aligned = |indent: u8| Format::new().set_align(align).set_indent(indent);
        sheet.write_string_with_format(
            0,
            at,
            &column.title,
            &header.clone().set_align(align).set_indent(if column.is_number { 2 } else { 0 }),
        )?;
        formats.push(
            aligned(2)
                .set_num_format(format!("#,##0.{}", "0".repeat(decimals)).trim_end_matches('.')),
        );
    }
    let dated = |pattern: &str| Format::new().set_align(FormatAlign::Left).set_num_format(pattern);
    let has_seconds = orders.clone().take(MEASURED).any(|entry| {
        [entry.end(), entry.offer()].into_iter().flatten().any(|time| time.readable().len() > 16)
    });
    let (day, moment) = (
        dated("yyyy-mm-dd"),
        dated(if has_seconds { "yyyy-mm-dd hh:mm:ss" } else { "yyyy-mm-dd hh:mm" }),
    );

    for (row, entry) in (1..).zip(orders) {
        for ((at, column), number) in (0..).zip(columns).zip(&formats) {
            match (column.field)(&entry) {
                Field::Absent => continue,
                Field::Number(decimal) | Field::Time(Time(Point::Number(decimal))) => {
                    sheet.write_number_with_format(row, at, decimal.to_f64(), number)?
                }
                // Excel has no dates before March 1900.
                Field::Time(Time(Point::Clock { wall, ends_day, .. })) if serial(wall) > 62.0 => {
                    match ends_day {
                        true => {
                            sheet.write_number_with_format(row, at, serial(wall - DAY), &day)?
                        }
                        false => sheet.write_number_with_format(row, at, serial(wall), &moment)?,
                    }
                }
                field => sheet.write_string(row, at, storable(&words::readable(field)))?,
            };
        }
    }
    Ok(())
}

fn serial(wall: i64) -> f64 {
    EPOCH + wall.min(LAST_SECOND) as f64 / DAY as f64
}

/// `text` within a cell's length, and without the two characters that XML cannot hold.
fn storable(text: &str) -> String {
    shortened(text, 16_000).replace(['\u{FFFE}', '\u{FFFF}'], "\u{FFFD}")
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
