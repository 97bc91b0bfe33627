//! A plan as an Excel workbook.

mod load;
mod orders;
mod shop_floor;
mod summary;
mod xlsx;

use std::io::{self, Write};

use super::columns::{Column, List, columns};
use crate::planning::fields::Field;
use crate::planning::{Entry, Plan};
use xlsx::Workbook;

/// The rows of a sheet, less its header.
const ORDERS_PER_SHEET: usize = 1_048_575;

/// Writes sheets for any broken promises, the summary, any orders in their grace, the schedule, the rejected orders, the
/// shop floor, any resequenced orders and the load. Numbers and dates are real ones, on the plant's clock, and text is never a formula.
/// Long lists go on to further sheets.
pub fn workbook(plan: &Plan<'_>, out: impl Write + Send) -> io::Result<()> {
    write(plan, ORDERS_PER_SHEET, out)
}

fn write(plan: &Plan<'_>, per_sheet: usize, out: impl Write) -> io::Result<()> {
    let mut workbook = Workbook::new();
    if plan.late().len() > 0 {
        write_list(
            "To phone",
            &columns(plan, List::Broken),
            plan.late(),
            per_sheet,
            plan,
            &mut workbook,
        )?;
    }
    summary::write(plan, &mut workbook)?;
    if plan.in_grace().len() > 0 {
        write_list(
            "To tell",
            &columns(plan, List::InGrace),
            plan.in_grace(),
            per_sheet,
            plan,
            &mut workbook,
        )?;
    }

    // With these, `--keep` can tell orders with one id apart, and knows ends to the second.
    let (mut schedule, mut rejected) =
        (columns(plan, List::Schedule), columns(plan, List::Rejected));
    let has_repeated_hour = plan.scheduled().any(|entry| entry.offset_in_repeated_hour().is_some());
    for (field, is_needed) in [
        (Field::Row, true),
        (Field::ExactEnd, plan.is_dated()),
        (Field::EndOffset, has_repeated_hour),
    ] {
        schedule.extend(is_needed.then(|| Column::new(field, 0, plan)));
    }
    rejected.push(Column::new(Field::Row, 0, plan));
    for (field, is_needed) in
        [(Field::Deadline, plan.model.has_grace()), (Field::LateRate, plan.model.has_late_costs())]
    {
        for columns in [&mut schedule, &mut rejected] {
            columns.extend(is_needed.then(|| Column::new(field, 0, plan)));
        }
    }
    write_list("Schedule", &schedule, plan.scheduled(), per_sheet, plan, &mut workbook)?;
    write_list("Rejected", &rejected, plan.rejected(), per_sheet, plan, &mut workbook)?;

    shop_floor::write(plan, &mut workbook)?;
    if plan.resequenced().len() > 0 {
        write_list(
            "Resequenced",
            &columns(plan, List::Moved),
            plan.resequenced(),
            per_sheet,
            plan,
            &mut workbook,
        )?;
    }
    load::write(plan, &mut workbook)?;
    workbook.finish(out)
}

fn write_list<'a>(
    name: &str,
    columns: &[Column],
    entries: impl ExactSizeIterator<Item = Entry<'a>> + Clone,
    per_sheet: usize,
    plan: &Plan<'_>,
    workbook: &mut Workbook,
) -> io::Result<()> {
    for part in 0..entries.len().div_ceil(per_sheet).max(1) {
        let name = if part == 0 { name.into() } else { format!("{name} {}", part + 1) };
        orders::write(
            &name,
            columns,
            entries.clone().skip(part * per_sheet).take(per_sheet),
            plan,
            workbook,
        )?;
    }
    Ok(())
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
